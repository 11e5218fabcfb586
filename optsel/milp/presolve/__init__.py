"""Exact reductions of a program, in numpy. Often they alone prove the optimum."""
