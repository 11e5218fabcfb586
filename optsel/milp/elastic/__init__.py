"""Cutting off the sets that fail the elastic check. Imported only with `analysis: elastic`."""
