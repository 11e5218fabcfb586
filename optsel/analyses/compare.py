"""The bearings that a study fixes, beside the best set with those positions free."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from optsel.analyses.check import check
from optsel.catalogue.designation import split_pair
from optsel.inputs.errors import InputError
from optsel.result.answers import Result
from optsel.result.keys import Comparison, Gain, Position
from optsel.selection.job import prepare
from optsel.selection.row_filters import named_row
from optsel.study.overrides import with_value
from optsel.study.schema import Study, from_origin, origin_of


def compared(study: Study, solve: Callable[[Study], Result]) -> Result:
    """Return the best free set, with its `comparison`."""
    names = [name for name, position in study.positions.items() if position.bearing]
    if not names:
        message = (
            "fix no bearing, so there is nothing to compare. Name some with `bearing:`, or import "
            "with --keep-bearings."
        )
        raise InputError(origin_of(study).fault(("positions",), message))
    free = solve(_freed(study, names))
    fixed = check(study) if len(names) == len(study.positions) else solve(study)
    if fixed.status == "infeasible" and free.positions:
        # The fixed bearings are rated all the same, with the free set's picks beside them.
        others = (name for name in study.positions if name not in names)
        fixed = check(_with(study, {(n, "bearing"): _label(free.positions[n]) for n in others}))
    both = [name for name in fixed.positions if name in free.positions]
    comparison = Comparison(
        fixed=fixed.content(),
        freed=names,
        gained=_gain(fixed.totals, free.totals, "system_life_h"),
        gained_at={n: _gain(fixed.positions[n], free.positions[n], "life_h") for n in both},
    )
    return replace(free, comparison=comparison)


def _with(study: Study, values: Mapping[tuple[str, str], Any]) -> Study:
    """Return a study with keys of its positions set, whatever characters their names have."""
    origin = origin_of(study)
    data, written = origin.data, {name.strip(): name for name in origin.data["positions"]}
    for (name, key), value in values.items():
        data = with_value(data, ("positions", written[name], key), value)
    return from_origin(replace(origin, data=data), study)


def _freed(study: Study, names: list[str]) -> Study:
    """A freed position keeps the seat of its bearing, unless it states its bore."""
    catalogue = prepare(study).catalogue
    values: dict[tuple[str, str], Any] = {}
    for name in names:
        position = study.positions[name]
        if position.bore is None:
            values[name, "bore"] = float(catalogue["bore_mm"][named_row(study, name, catalogue)])
        if position.matched_set == "never" and split_pair(position.bearing or "")[0]:
            values[name, "matched_set"] = "allowed"
        values[name, "bearing"] = None
    return _with(study, values)


def _label(position: Position) -> str:
    name = f"{position['manufacturer']} {position['designation']}".strip()
    return f"2 × {name}" if position["matched_set"] else name


def _gain(fixed: Mapping[str, Any], free: Mapping[str, Any], life: str) -> Gain:
    def excess(key: str, more: Mapping[str, Any], less: Mapping[str, Any]) -> float | None:
        known = more.get(key) is not None and less.get(key) is not None
        return float(more[key] - less[key]) if known else None

    return Gain(
        mass_kg=excess("mass_kg", fixed, free),
        cost=excess("cost", fixed, free),
        power_loss_w=excess("power_loss_w", fixed, free),
        life_h=excess(life, free, fixed),
    )
