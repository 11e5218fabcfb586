"""Planetary stages: their geometry, and the loads on their planets and members."""
