"""The HTML page, with its figures and drawings."""
