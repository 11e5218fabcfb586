"""Turning the expressions in a study's data into formulas.

A formula whose value changes is replaced as an override would replace it, with a copy of all
that holds it. So sections that are one object are still equal, whatever the parameters.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from optsel.inputs.yaml_text import KeyPath
from optsel.study.overrides import value_at, with_value
from optsel.study.parameters.amounts import MOST_PARAMETERS, Amount, amounts_of
from optsel.study.parameters.arithmetic import REFERENCE, is_expression
from optsel.study.parameters.formula import Formula

# A scenario's values become formulas when it is applied, with the parameters that it sets.
_NOT_BOUND = ("parameters", "scenarios", "name")


@dataclass(frozen=True)
class Binding:
    """Data with its formulas, where these stand in each section, and the parameters' amounts."""

    data: dict[str, Any] = field(default_factory=dict)
    places: dict[str, list[KeyPath]] = field(default_factory=dict)
    amounts: dict[str, Amount] = field(default_factory=dict)
    faults: list[tuple[KeyPath, str, Any]] = field(default_factory=list)

    def formulas(self) -> dict[KeyPath, Any]:
        """Return the formulas by their keys."""
        return {path: value_at(self.data, path) for own in self.places.values() for path in own}


def _places(data: Any, path: KeyPath) -> Iterator[KeyPath]:
    if isinstance(data, dict | list):
        for key, item in data.items() if isinstance(data, dict) else enumerate(data):
            if isinstance(item, dict | list | str):
                yield from _places(item, (*path, key))
    elif is_expression(data):
        yield path


def _parameters(written: Any) -> tuple[dict[str, Amount], list[tuple[KeyPath, str, Any]]]:
    if written is None:
        return {}, []
    if not isinstance(written, dict) or len(written) > MOST_PARAMETERS:
        message = f"must be a mapping of at most {MOST_PARAMETERS:,} names to numbers."
        return {}, [(("parameters",), message, None)]
    amounts, faults = amounts_of(written)
    return amounts, [(("parameters", name), why, written[name]) for name, why in faults.items()]


def bind(data: dict[str, Any], earlier: Binding) -> Binding:
    """Return the binding of data. What it shares with an `earlier` one is not looked at again."""
    amounts = earlier.amounts
    if data.get("parameters") is not earlier.data.get("parameters"):
        amounts, faults = _parameters(data.get("parameters"))
        if faults:
            return Binding(data, faults=faults)
    places = {}
    for key, section in data.items():
        if key in _NOT_BOUND:
            continue
        is_shared = key in earlier.places and section is earlier.data[key]
        places[key] = earlier.places[key] if is_shared else list(_places(section, (key,)))
        if not is_shared or amounts is not earlier.amounts:
            data = _renewed(data, places[key], amounts)
    return Binding(data, places, amounts)


def _renewed(
    data: dict[str, Any], places: list[KeyPath], amounts: Mapping[str, Amount]
) -> dict[str, Any]:
    for path in places:
        old = value_at(data, path)
        is_formula = isinstance(old, Formula)
        if not amounts and not is_formula and old.lstrip()[0].isalpha():
            continue  # with no parameters, this can only be the name of a duty column
        new = Formula.of(old, amounts)
        if not is_formula or new != old:
            data = with_value(data, path, new)
    return data


def unused(data: dict[str, Any]) -> list[str]:
    """Return the parameters on which no key depends, in the study or in a scenario."""
    written = data.get("parameters")
    if not isinstance(written, dict):
        return []
    rest = {key: own for key, own in data.items() if key not in ("parameters", "name")}
    waiting = [value_at(rest, path) for path in _places(rest, ())]
    used: set[str] = set()
    while waiting:
        names = set(REFERENCE.findall(str(waiting.pop()))) - used
        used |= names
        waiting += [written.get(name) for name in names]
    return [name for name, value in written.items() if name not in used and value is not None]
