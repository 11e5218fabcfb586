"""Each row's family, from its type, and what must be said where the type is not understood."""

import re
from collections import Counter
from typing import NamedTuple

from optsel.catalogue.designation import Designation
from optsel.catalogue.headings import types
from optsel.inputs.errors import nearest, shown
from optsel.inputs.tables import Table
from optsel.inputs.words import counted
from optsel.physics.families import FAMILIES


class Kinds(NamedTuple):
    """By row, the stated family and why the row cannot be rated; either may be empty."""

    families: list[str]
    problems: list[str]
    warnings: list[str]


def kinds_of(table: Table, parts: list[Designation], default: str) -> Kinds:
    """Read the column of types. Under the heading `family`, an unknown name is refused."""
    strict = "family" in table and table.places["family"].heading.lower() == "family"
    families, problems, unknown = [], [], Counter[str]()
    for row, (text, own) in enumerate(zip(table.text("family"), parts, strict=True)):
        family, problem = types.family_named(text), ""
        if family == types.UNSUPPORTED:
            family, problem = "", f"optsel has no method for the type {shown(text)}"
        elif text and not family and strict:
            message = f"unknown family. {nearest(text, FAMILIES)}"
            table.faults.append(table.fault(message, "family", row))
        elif text and not family and text.upper() != own.design:
            unknown[text] += 1
            if (assumed := default or own.family) and types.contradicts(text, assumed):
                problem = f"the type {shown(text)} is not understood, but is no {assumed} bearing"
        families.append(family or default)
        problems.append(problem)
    found = [*_not_understood(table, unknown, default), *_maybe_gost(table, families)]
    return Kinds(families, problems, [f"{table.source.name}: {text}" for text in found])


def _not_understood(table: Table, unknown: Counter[str], default: str) -> list[str]:
    if not unknown:
        return []
    names = ", ".join(shown(text) for text, _ in unknown.most_common(5))
    if len(unknown) > 5:
        names += ", ..."
    source = f"the entry's {default}" if default else "what their designations mean to ISO makers"
    heading = table.places["family"].heading
    return [
        f"the type of {counted(unknown.total(), 'row')} is not understood "
        f"({names}), so the family is {source}. "
        f'Check it, or write a family such as tapered_roller under "{heading}".'
    ]


def _maybe_gost(table: Table, families: list[str]) -> list[str]:
    russian = re.search("[а-я]{4}", " ".join(table.layout.headings).lower())
    if not russian or "family" in table or all(families):
        return []
    return [
        "no column gives the type, so designations are read as ISO makers write them. GOST numbers "
        "mean other types (its 7209 is tapered): for those, add a column `family`."
    ]
