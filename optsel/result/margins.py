"""How a set stands against each requirement, as the result's `checks`."""

import math

from optsel.catalogue.table import Catalogue
from optsel.inputs.words import telling_digits, with_unit
from optsel.rating.figures import SIDES, over_cycle, steps_of, worst_step
from optsel.rating.running import Running
from optsel.result.answers import finite
from optsel.result.keys import CheckEntry, Scenario
from optsel.selection import set_limits
from optsel.selection.job import Case
from optsel.selection.position_checks import Check
from optsel.selection.practice.collisions import clashes
from optsel.selection.practice.rules import ROOM
from optsel.selection.practice.waivers import Applied
from optsel.selection.row_filters import Filter
from optsel.selection.set_limits import Budget, SetLimit
from optsel.selection.verdict import Verdict

_UNITS = {"mass_kg": "kg", "power_loss_w": "W", "hazard": "h", "width_mm": "mm", "outside_mm": "mm"}
_STEP_WITH = dict.fromkeys(("life", "basic_life", "reference_life"), "most damage")
_STEP_WITH["stiffness"] = "heaviest load"


def _entry(
    name: str,
    key: str,
    passed: bool,
    text: str,
    *,
    value: float | None = None,
    limit: float | None = None,
    margin: float | None = None,
    step: str | None = None,
    scenario: str | None = None,
    unit: str = "",
) -> CheckEntry:
    return {
        "requirement": name,
        "key": key,
        "passed": passed,
        "value": value,
        "limit": limit,
        "margin": margin,
        "step": step,
        "scenario": scenario,
        "unit": unit,
        "text": text,
    }


def _against(value: float, limit: float, unit: str, at_least: bool) -> str:
    digits = telling_digits(value, limit)
    bound = "at least" if at_least else "at most"
    shown = "unknown" if math.isnan(value) else with_unit(value, unit, digits)
    return f"{shown}, where {bound} {with_unit(limit, unit, digits)} is asked"


def of_check(case: Case, check: Check, run: Running) -> CheckEntry:
    """Return one bearing's standing under a check, with the step that counts most."""
    step, sides = worst_step(run, check.figure), None
    if check.figure in SIDES:
        both, unit = SIDES[check.figure]
        value, limit = (float(steps_of(run, side)[step]) for side in both(run))
        sides = value, limit, unit
    return of_figure(case, check, float(over_cycle(run, check.figure)[0]), step, sides)


def of_figure(
    case: Case,
    check: Check,
    figure: float,
    step: int,
    sides: tuple[float, float, str] | None = None,
) -> CheckEntry:
    """Return a figure's standing. `sides` are the demand, capacity and unit behind a ratio."""
    value = figure * check.scale
    limit = check.limit
    unit = check.unit
    at_least = check.at_least
    if sides:
        value, limit, unit = sides
        at_least = False
    margin = float(check.margin(figure))
    name = case.duty.name(step)
    where = f"{_STEP_WITH.get(check.name, 'worst')} in step {name}"
    remarks = [f"margin {with_unit(margin, '')}"]
    if len(case.duty) > 1:
        remarks.append(where)
    if case.changed:
        remarks.append(f"scenario {case.name}")
    amounts = _against(value, limit, unit, at_least)
    text = f"{check.name.replace('_', ' ')} {amounts} ({', '.join(remarks)})"
    passed = bool(check.passes(figure))
    return _entry(
        check.name,
        case.key(check.key),
        passed,
        text,
        value=finite(value),
        limit=finite(limit),
        margin=finite(margin),
        unit=unit,
        step=name,
        scenario=case.name,
    )


def of_reference_lives(verdict: Verdict, position: str) -> list[CheckEntry]:
    """Return a bearing's standings under `require.life` by the elastic analysis, in each case."""
    entries = []
    for one in (one for one in verdict.reference_lives if one.position == position):
        case = verdict.job.cases[one.case]
        entries.append(of_figure(case, one.check, one.figure, one.rated.worst_step))
    return entries


def of_filter(catalogue: Catalogue, row: int, failed: Filter) -> CheckEntry:
    """Return a bearing's standing under a filter that it fails."""
    name = failed.key.rsplit(".", 1)[-1]
    asked = f"{failed.key} asks for {failed.text}"
    if not failed.column.endswith("_mm"):
        own = (
            f"its {failed.column} is {catalogue[failed.column][row]}, and " if failed.column else ""
        )
        return _entry(
            name,
            failed.key,
            False,
            own + (f"{failed.key} names it" if name == "exclude" else asked),
        )
    size_mm = float(catalogue[failed.column][row])
    limits_mm = failed.limit
    limit_mm = (
        min(limits_mm, key=lambda x: abs(x - size_mm))
        if isinstance(limits_mm, tuple)
        else limits_mm
    )
    size = failed.column.removesuffix("_mm")
    miss_mm = abs(size_mm - limit_mm)
    text = f"{size} {size_mm:g} mm misses {failed.key} ({failed.text}) by {miss_mm:.4g} mm"
    return _entry(size, failed.key, False, text, value=size_mm, limit=limit_mm, unit="mm")


def of_limit(verdict: Verdict, rule: SetLimit) -> CheckEntry:
    """Return a set's standing under a limit, link or wall."""
    passed, value, limit, margin = verdict.standing(rule)
    column, case = (rule.column, rule.case) if isinstance(rule, Budget) else ("", 0)
    unit = _UNITS.get(column, "")
    is_limit = "limits." in rule.key
    name = rule.key.rsplit(".", 1)[-1] if is_limit else rule.text
    text = f"{rule.key}: {rule.text} {'holds' if passed else 'is broken'}"
    if value is not None and limit is not None:
        subject = rule.key if is_limit else f"{rule.key} ({rule.text})"
        text = f"{subject}: {_against(value, limit, unit, column == 'hazard')}"
    return _entry(
        name,
        rule.key,
        passed,
        text,
        value=finite(value),
        limit=limit,
        margin=finite(margin),
        unit=unit,
        scenario=verdict.job.cases[case].name,
    )


def of_rule(one: Applied) -> CheckEntry:
    """Return a bearing's or a shaft's standing under a rule of practice."""
    margin = finite(one.reading.margin.item())
    subject = f"shaft {one.where}: " if one.reading.of_shaft else ""
    text = f"{one.rule.key}: {subject}{one.reading.text()}"
    return _entry(one.rule.name, one.rule.key, not one.broken, text, margin=margin)


def of_rules(verdict: Verdict, position: str | None) -> list[CheckEntry]:
    """Return a position's rules, or with None the shafts'.

    A default rule that is broken is a finding, and no failed check. One with no scale is listed
    only where it fails.
    """
    return [
        of_rule(one)
        for one in verdict.practice
        if (None if one.reading.of_shaft else one.where) == position
        and (one.strict if one.broken else position and finite(one.reading.margin.item()))
    ]


def of_system(verdict: Verdict) -> list[CheckEntry]:
    """Return the standings of several positions together; walls only where they are close."""
    entries = [of_limit(verdict, rule) for rule in set_limits.limits_of(verdict.job)]
    stated = ("limits.", "links.", "scenarios.")
    entries = [e for e in entries if e["key"].startswith(stated) or tightness(e) < (True, 1.25)]
    for shaft in verdict.misarranged():
        key = f"{verdict.job.cases[0].gearbox.key_of(shaft)}.arrangements"
        entries.append(_entry("arrangement", key, False, f"these bearings suit none of {key}"))
    entries += [_entry(ROOM.name, ROOM.key, False, text) for text in clashes(verdict.job)]
    return entries + of_rules(verdict, None)


def tightness(entry: CheckEntry | Scenario) -> tuple[bool, float]:
    """Order standings: failures first, then by margin."""
    unbounded = float("inf") if entry["passed"] else 0.0
    return entry["passed"], unbounded if entry["margin"] is None else entry["margin"]
