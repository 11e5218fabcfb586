"""Completing a fresh result with the elastic analysis."""

from optsel.result.answers import Result
from optsel.result.elastic import review
from optsel.result.elastic.headroom import narrowed
from optsel.result.elastic.records import add_to_position
from optsel.result.elastic.shafts import add_to_shaft
from optsel.selection.verdict import Verdict


def add_to(result: Result, verdict: Verdict, with_curves: bool) -> None:
    """Fill in the elastic keys, the classes to order, the headroom and the assumptions."""
    for assembly in verdict.assemblies:
        for name in assembly.rows:
            add_to_position(result.positions[name], name, assembly)
        if assembly.shaft:
            add_to_shaft(result.shafts[assembly.shaft], assembly, with_curves)
    for what, known in result.headroom.items():
        result.headroom[what] = narrowed(verdict, what, known)
    result.assumptions.extend(review.of_set(verdict))
