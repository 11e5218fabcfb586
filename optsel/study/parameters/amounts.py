"""What parameters and expressions come to, with their units."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from optsel.inputs import numbers, units
from optsel.inputs.errors import nearest
from optsel.study.parameters.arithmetic import NAME, evaluate, is_expression, parse

MOST_PARAMETERS = 1000
_WITH_A_BARE_UNIT = (
    units.FORCE,
    units.LENGTH,
    units.SPEED,
    units.TORQUE,
    units.POWER,
    units.MASS,
    units.TIME,
    units.ANGLE,
    units.TEMPERATURE,
    units.VISCOSITY,
    units.PRESSURE,
    units.STIFFNESS,
    units.CONDUCTANCE,
    units.MONEY,
)


class Amount(NamedTuple):
    """A value as a key takes it, and its number in bare units, unless that depends on the key.

    `kinds` names the dimensions of the units that went into it.
    """

    value: float | str
    number: float | None
    kinds: frozenset[str] = frozenset()


@lru_cache(maxsize=256)
def _dimensions(unit: str) -> list[units.Dimension]:
    """Return the dimensions that a unit may be of; none for per cent and revolutions."""
    if units.REVOLUTIONS.listed(unit) or units.PERCENT.listed(unit) or "rev" in unit.lower():
        return [units.SPEED] if units.SPEED.listed(unit) else []
    if listed := [one for one in _WITH_A_BARE_UNIT if one.listed(unit)]:
        return listed
    for dimension in _WITH_A_BARE_UNIT:
        with suppress(ValueError):
            units.conversion(unit, dimension)
            return [dimension]
    raise ValueError(f'"{unit}" is no known unit.')


def _amount(number: float, unit: str, kinds: frozenset[str] = frozenset()) -> Amount:
    if not unit:
        return Amount(number, number, kinds)
    dimensions = _dimensions(unit)
    own = frozenset(dimension.name for dimension in dimensions)
    if own & kinds:
        raise ValueError(f"has its unit from a parameter already. Leave out {unit}.")
    readings = {units.conversion(unit, dimension) for dimension in dimensions}
    factor, offset = min(readings, default=(1.0, 0.0))
    is_plain = len(readings) == 1 and not offset  # lb is a force or a mass; K may be a difference
    return Amount(f"{number:.15g} {unit}", number * factor if is_plain else None, own)


def amount_of(text: str, known: Mapping[str, Amount]) -> Amount:
    """Work out an expression; ValueError says why it has no value."""
    expression = parse(text)
    arguments = []
    for name in expression.names:
        if name not in known:
            raise ValueError(f"there is no parameter {name}. {nearest(name, known)}")
        if expression.is_reference:
            return known[name]
        if (number := known[name].number) is None:
            fix = "Write it as a plain number, or in a unit such as lbf, kg, h, deg or °C."
            raise ValueError(
                f"${name} is {known[name].value}, which is unclear in arithmetic. {fix}"
            )
        arguments.append(number)
    kinds = frozenset(kind for name in expression.names for kind in known[name].kinds)
    return _amount(evaluate(expression, arguments), expression.unit, kinds)


def _stated(value: Any, known: Mapping[str, Amount]) -> Amount:
    """Return a parameter's amount. Here alone, arithmetic needs no `$name`: 76 / 21 will do."""
    if not isinstance(value, str):
        return _amount(units.quantity(value, units.NUMBER), "")
    point, comma, rest = numbers.read(value)
    is_number = point is not None or comma is not None
    is_sum = rest.startswith(tuple("+-*/^")) and not units.is_listed(rest)
    if is_expression(value) or "(" in value or is_sum or (not is_number and "/" in value):
        return amount_of(value, known)
    return _amount(*numbers.typed(value))


def _needs(value: Any) -> tuple[str, ...]:
    with suppress(ValueError):  # it is reported when the value is worked out
        return parse(value).names if is_expression(value) else ()
    return ()


def amounts_of(written: Mapping[str, Any]) -> tuple[dict[str, Amount], dict[str, str]]:
    """Return the amount of each sound parameter, and what is wrong with the others."""
    stated = {name: value for name, value in written.items() if value is not None}
    needs = {name: _needs(value) for name, value in stated.items()}
    try:
        order = [name for name in TopologicalSorter(needs).static_order() if name in stated]
    except CycleError as error:
        circle = error.args[1][::-1]
        return {}, {circle[0]: f"depends on itself: {' needs '.join(circle)}."}
    known = dict.fromkeys(stated, Amount(0.0, None))  # so that a misspelling finds any name
    faults = {}
    unsound: set[str] = set()
    for name in order:
        try:
            if not NAME.fullmatch(name):
                raise ValueError("is no name. Use letters, digits and _, with no $ or digit first.")
            if unsound.isdisjoint(needs[name]):
                known[name] = _stated(stated[name], known)
                continue
        except ValueError as error:
            faults[name] = str(error)
        unsound.add(name)
    return known, faults
