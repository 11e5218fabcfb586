"""A shaft as a beam: the loads along it, its shape, and how it bends."""
