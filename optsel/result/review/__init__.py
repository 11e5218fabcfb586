"""The design review: what a set that passes may still suffer from, and how badly."""
