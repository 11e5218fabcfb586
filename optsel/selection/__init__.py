"""The decision: what may sit where, and whether a set passes."""
