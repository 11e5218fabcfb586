"""How far load and speed may rise before a reference life falls short."""

import math
from collections.abc import Callable
from functools import partial

from optsel.result.headroom import MOST_FACTOR, PRECISION
from optsel.result.keys import Headroom
from optsel.selection.elastic.assembly import Assembly
from optsel.selection.elastic.inspection import NAME, Tested, tested
from optsel.selection.verdict import Verdict


def narrowed(verdict: Verdict, what: str, known: Headroom) -> Headroom:
    """Return the headroom for `load` or `speed`, given that which all other requirements leave."""
    for assembly in verdict.assemblies:
        for number, case in enumerate(verdict.job.cases):
            if not any(tested(verdict.job, number, assembly.rated[number])):
                continue
            tightest, high = (
                partial(_tightest, assembly, number, what),
                known["factor"] or MOST_FACTOR,
            )
            if not tightest(high).passed:
                factor, failed = _first_failure(tightest, high)
                known = {
                    "factor": math.floor(factor * 1e4) / 1e4,
                    "requirement": NAME,
                    "key": failed.check.key,
                    "position": failed.position,
                    "scenario": case.name,
                }
    return known


def _tightest(assembly: Assembly, case: int, what: str, factor: float) -> Tested:
    load, speed = (factor, 1.0) if what == "load" else (1.0, factor)
    rated = assembly.under(case, load, speed)
    return min(tested(assembly.job, case, rated), key=lambda one: one.margin)


def _first_failure(tightest: Callable[[float], Tested], high: float) -> tuple[float, Tested]:
    """Life is nearly a power of the factor, so use false position (Illinois) on logarithms."""

    def log_margin(one: Tested) -> float:
        return math.log(min(max(one.margin, 1e-9), 1e9))

    failed, ends, last = tightest(high), [0.0, math.log(high)], None
    margins = [max(log_margin(tightest(1.0)), 0.0), log_margin(failed)]
    while (width := ends[1] - ends[0]) > PRECISION:
        into = width * margins[0] / (margins[0] - margins[1])
        trial = ends[0] + min(max(into, PRECISION / 2), width - PRECISION / 2)
        found = tightest(math.exp(trial))
        side = int(not found.passed)
        ends[side], margins[side] = trial, log_margin(found)
        if side == last:
            margins[1 - side] /= 2
        if side:
            failed = found
        last = side
    return math.exp(ends[0]), failed
