"""What the XML and the JSON form share: checking ids, and putting a model together."""

import re
from collections.abc import Iterable
from typing import Any

from optsel.exchange.rexs.model import Attribute, Component, LoadCase, Model, Relation
from optsel.inputs.errors import Fault, InputError, shown

NO_MODEL = "is no REXS model. Export one as .rexs, .rexsj or .rexsz."
_VERSIONS = re.compile(r"1\.[0-7](\.\d+)?|2\.0(\.\d+)?")


def identifier(value: Any, what: str, line: int | None = None) -> int:
    """Return an id, which is a whole number."""
    if not (whole := re.fullmatch(r"(-?\d{1,18})(\.0*)?", str(value).strip(), re.ASCII)):
        raise InputError(Fault("must be a whole number.", f"the id of {what}", value, line=line))
    return int(whole[1])


def component(
    keys: Any, attributes: Iterable[tuple[Any, Attribute]], line: int | None = None
) -> Component:
    """Return a component from the mapping that has its id, type and name."""
    number = identifier(keys.get("id"), "a component", line)
    kind, name = (" ".join(str(keys.get(key) or "").split()) for key in ("type", "name"))
    found = Component(number, kind, name, {}, line)
    for key, attribute in attributes:
        if not isinstance(key, str):
            raise found.error("has an attribute with no id.")
        if found.attributes.setdefault(key.strip(), attribute)[:2] != attribute[:2]:
            raise found.error(f"states {shown(key)} twice, with different values.")
    return found


def relation(keys: Any, refs: Iterable[Any], line: int | None = None) -> Relation:
    """Return a relation from the mapping that has its type, and those of its members."""
    roles = {
        str(ref.get("role")).strip(): identifier(ref.get("id"), "a relation's member", line)
        for ref in refs
    }
    return Relation(str(keys.get("type")).strip(), roles, line)


def load_case(keys: Any, components: Iterable[Component]) -> LoadCase:
    """Return a load case, named by its id."""
    return LoadCase(f"case {identifier(keys.get('id'), 'a load case')}", _by_id(components))


def _by_id(components: Iterable[Component]) -> dict[int, Component]:
    found: dict[int, Component] = {}
    for one in components:
        if found.setdefault(one.id, one) is not one:
            raise one.error("has the id of another component.")
    return dict(sorted(found.items()))


def model(
    keys: Any, components: Iterable[Component], relations: list[Relation], cases: list[LoadCase]
) -> Model:
    """Return a model whose references all lead somewhere."""
    version = str(keys.get("version") or "").strip()
    if not _VERSIONS.fullmatch(version):
        raise InputError(Fault("optsel reads REXS 1.0 to 1.7, and 2.0.", "version", version))
    by_id = _by_id(components)
    for one in by_id.values():
        if not one.type:
            raise one.error("has no type.")
    used = [(n, f"a relation ({r.type})", r.line) for r in relations for n in r.roles.values()]
    used += [(n, f"load {c.name}", own.line) for c in cases for n, own in c.changes.items()]
    for number, user, line in used:
        if number not in by_id:
            message = f"{user} names component {number}, which the model lacks."
            raise InputError(Fault(message, line=line))
    program = " ".join(str(keys.get(key) or "") for key in ("applicationId", "applicationVersion"))
    return Model(version, program.strip(), by_id, relations, cases or [LoadCase("", {})])
