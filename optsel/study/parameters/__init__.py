"""A study's `parameters`, and the arithmetic on them that may stand for any number."""
