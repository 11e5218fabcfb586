"""Reading the JSON form."""

import json
from typing import Any

from optsel.exchange.rexs import entries
from optsel.exchange.rexs.model import Attribute, Coded, Component, Model
from optsel.inputs import limits
from optsel.inputs.errors import Fault, InputError


def parse(text: str) -> Model:
    """Return the model in a JSON text."""
    data = _data(text)
    root = data.get("model") if isinstance(data, dict) else None
    if not isinstance(root, dict):
        raise InputError(entries.NO_MODEL)
    relations = [entries.relation(one, _listed(one, "refs")) for one in _listed(root, "relations")]
    spectrum = root.get("load_spectrum") or {}
    if not isinstance(spectrum, dict):
        raise InputError(Fault("must be one object.", "load_spectrum"))
    cases = [
        entries.load_case(one, map(_component, _listed(one, "components")))
        for one in _listed(spectrum, "load_cases")
    ]
    return entries.model(root, map(_component, _listed(root, "components")), relations, cases)


def _data(text: str) -> Any:
    limits.enforce(text.count(","), limits.CELLS, "values", "Export it without results.")
    try:
        data = json.loads(text, parse_int=str, object_pairs_hook=_unique)
        depth = _depth(data)
    except json.JSONDecodeError as error:
        raise InputError(Fault(f"not valid JSON: {error.msg}.", line=error.lineno)) from None
    except RecursionError:
        depth = limits.NESTING + 1
    limits.enforce(depth, limits.NESTING, "levels of nesting", "REXS has 11.")
    return data


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(Fault("stands twice in one object.", "key", key))
        found[key] = value
    return found


def _depth(data: Any) -> int:
    level, depth = [data], 0
    while level := [one for one in level if isinstance(one, dict | list)]:
        level = [x for one in level for x in (one.values() if isinstance(one, dict) else one)]
        depth += 1
    return depth


def _listed(keys: dict[str, Any], key: str) -> list[dict[str, Any]]:
    found = keys.get(key) or []
    if not isinstance(found, list) or not all(isinstance(one, dict) for one in found):
        raise InputError(Fault("must be a list of objects.", key, found))
    return found


def _component(keys: dict[str, Any]) -> Component:
    attributes = ((one.get("id"), _attribute(one)) for one in _listed(keys, "attributes"))
    return entries.component(keys, attributes)


def _attribute(keys: dict[str, Any]) -> Attribute:
    """The value stands under its type's name."""
    stated = [v for k, v in keys.items() if k not in ("id", "unit") and v not in (None, "", [])]
    value = stated[0] if len(stated) == 1 else stated
    if isinstance(value, dict):
        value = Coded(str(value.get("code")), str(value.get("value")))
    return Attribute(value, str(keys.get("unit") or ""))
