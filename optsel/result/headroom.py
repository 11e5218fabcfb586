"""How far load and speed may rise before a chosen set first fails a requirement."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from optsel.physics.arrays import Array, Num
from optsel.rating.blocks import BLOCK_CELLS
from optsel.rating.figures import PRACTICE_FIGURES, over_cycle
from optsel.rating.running import Running
from optsel.result import other_makers
from optsel.result.keys import Headroom
from optsel.selection import second_source, set_limits
from optsel.selection.position_checks import TOLERANCE
from optsel.selection.practice.placed import Placed
from optsel.selection.practice.rules import RULES, Rule
from optsel.selection.practice.waivers import is_strict
from optsel.selection.rated import slot_loads
from optsel.selection.rated.slot_rating import checks_in
from optsel.selection.verdict import Runs, Verdict

MOST_FACTOR = 100.0
PRECISION = 1e-4
Failure: TypeAlias = tuple[Array, Headroom]  # at which factors, and what fails


def headroom(verdict: Verdict, runs: Runs) -> dict[str, Headroom]:
    """Return, for load and for speed, the largest factor that passes and what fails above it."""
    trials = int(np.clip(BLOCK_CELLS // max(len(case.duty) for case in verdict.job.cases), 1, 128))
    return {what: _first_failure(verdict, runs, what, trials) for what in ("load", "speed")}


def _first_failure(verdict: Verdict, runs: Runs, what: str, trials: int) -> Headroom:
    """Narrow in on the first failure, rating many factors at once."""
    low, high = 1.0, MOST_FACTOR
    found = _what(None, None, None, None)
    while high / low > 1 + PRECISION:
        factors = np.geomspace(low, high, trials + 2)[1:-1]
        failures = [
            (int(f.argmax()), info)
            for f, info in _failures(verdict, runs, what, factors)
            if f.any()
        ]
        first, info = min(failures, key=lambda failure: failure[0], default=(trials, found))
        low = [low, *factors][first]
        high = [*factors, high][first]
        found = info
    if found["key"]:
        found["factor"] = float(np.floor(low * 1e4) / 1e4)
    return found


def _failures(verdict: Verdict, runs: Runs, what: str, factors: Array) -> Iterator[Failure]:
    job = verdict.job
    column = factors[:, None]
    scale = (column, 1.0) if what == "load" else (1.0, column)
    budgets = [
        r
        for r in set_limits.limits_of(job)
        if isinstance(r, set_limits.Budget) and r.column in ("hazard", "power_loss_w")
    ]
    yield from _lost_sources(verdict, *scale)
    for one in verdict.practice if what == "load" else ():
        if one.strict and one.reading.load_power:
            failing = one.reading.margin.item() < factors**one.reading.load_power
            yield failing, _what(one.rule.name, one.rule.key, one.at.position, job.cases[0].name)
    for number, case in enumerate(job.cases):
        own = [budget for budget in budgets if budget.case == number]
        used = [np.zeros(len(factors)) for _ in own]
        for slot in verdict.pick.slots:
            raised = slot_loads.scaled(
                case, slot, [runs[number][p] for p in slot.positions], *scale
            )
            for position, run in zip(slot.positions, raised, strict=True):
                for check in checks_in(case, slot, position):
                    failing = np.broadcast_to(
                        ~check.passes(over_cycle(run, check.figure)), len(factors)
                    )
                    yield failing, _what(check.name, case.key(check.key), position, case.name)
                for rule, failing in _strict_rules(
                    verdict.placed(slot, position), run, len(factors)
                ):
                    yield failing, _what(rule.name, rule.key, position, case.name)
                figures = {
                    name: over_cycle(run, name) for name in ("life_h", "power_loss_w") if own
                }
                row = np.array([verdict.pick.rows[position]])
                for total, budget in zip(used, own, strict=True):
                    total += budget.weights[position] * set_limits.values(job, budget, row, figures)
        for total, budget in zip(used, own, strict=True):
            name = budget.key.rsplit(".", 1)[-1]
            yield total > budget.bound * (1 + TOLERANCE), _what(name, budget.key, None, case.name)


def _lost_sources(verdict: Verdict, load: Num, speed: Num) -> Iterator[Failure]:
    job = verdict.job
    for slot in verdict.pick.slots:
        for position in slot.positions:
            for key in second_source.keys_of(job, position):
                lost = other_makers.lost(
                    job, slot, position, verdict.pick.rows_of(slot), load, speed
                )
                yield lost, _what(second_source.NAME, key, position, job.cases[0].name)


def _strict_rules(at: Placed, run: Running, count: int) -> Iterator[tuple[Rule, Array]]:
    """Yield the factors at which each strict rule on a rated figure is broken."""
    for rule in RULES:
        if "rated" in rule.tests and is_strict(at.job.study, rule):
            figures = {name: over_cycle(run, name) for name in PRACTICE_FIGURES}
            if reading := rule.tests["rated"](at._replace(figures=[figures])):
                yield rule, np.broadcast_to(reading.broken, count)


def _what(
    requirement: str | None, key: str | None, position: str | None, scenario: str | None
) -> Headroom:
    return {
        "factor": None,
        "requirement": requirement,
        "key": key,
        "position": position,
        "scenario": scenario,
    }
