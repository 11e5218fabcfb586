"""The version number, which any layer may read."""

VERSION = "1.1.0"
