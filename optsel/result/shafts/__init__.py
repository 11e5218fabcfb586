"""Shafts, meshes and planetary stages as the result's records."""
