"""Exact reductions of a program. They keep the optimum, and the set that wins a tie."""

from optsel.milp.presolve import bounds, dominance
from optsel.milp.program import Program


def presolved(program: Program) -> Program | None:
    """Return a smaller program with the same answer; None if there is none."""
    reduce = dominance.undominated_parts if program.stocks else dominance.undominated
    current = bounds.whole_layouts(program)
    for step in (bounds.within_matches, bounds.within_caps, reduce, bounds.within_caps):
        if current is None:
            return None
        current = bounds.whole_layouts(step(current))
    return current
