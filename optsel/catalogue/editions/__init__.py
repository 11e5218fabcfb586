"""The editions of the built-in catalogue."""
