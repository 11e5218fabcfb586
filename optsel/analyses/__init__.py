"""Questions to a study: solve, check, alternatives, fronts, families and sweeps."""
