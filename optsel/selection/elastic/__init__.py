"""The elastic check of a group's bearings. It is imported only with `analysis: elastic`."""
