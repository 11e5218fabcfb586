"""Telling from a column's heading which field it holds, and in which unit."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from optsel.inputs import numbers, units
from optsel.inputs.units import Dimension

_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_BREAK = re.compile(r"\s+in\s+|\s*,\s*|\s+/\s+|[\s_]+|/")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", "Ø": "", "ø": "", "⌀": ""})
# Cyrillic letters that are typed for the Latin symbols which they look like.
_LOOKALIKES = str.maketrans("АВСЕНКОРТУасеор", "ABCEHKOPTYaceop")
_WORD_BREAK = re.compile(r"[\s_,]+|(?<=[\u4e00-\u9fff])(?=[A-Za-z])")
_PREFIX = re.compile(r"[^\W_]{1,30}[:._|/ -]+")


@dataclass(frozen=True, eq=False)
class Field:
    """A column that a reader looks for. Earlier spellings win where a table has several.

    `spellings` are separated by spaces and hold letters and digits only. One that starts with
    `=` must match in letter case too. `dimension` is None for text.
    """

    name: str
    dimension: Dimension | None
    spellings: str
    label: str = ""  # how the manual writes the heading


class Match(NamedTuple):
    """A field found in a heading. A lower `rank` is the better claim."""

    field: Field
    rank: int
    unit: str | None


def _unaccented(text: str) -> str:
    if text.isascii():
        return text
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))


def squash(text: str) -> str:
    """Keep letters and digits only: umlauts spelt out, no accents, and subscripts as digits."""
    text = unicodedata.normalize("NFKC", text)
    text = re.sub("[ÄÖÜ]", lambda m: m[0].lower(), text).translate(_UMLAUTS)
    return re.sub(r"[^\w%]|_", "", _unaccented(text))


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Tell whether a cell of a heading is just a unit."""
    bare = text.strip("()[]{} ")
    return units.is_listed(bare)


def _splits(heading: str) -> list[tuple[str, str | None]]:
    """Return the ways to part a heading into a name and a unit."""
    text = " ".join(re.sub(r"(?<=[^\W\d])\s?\d\)$|\*+$", "", numbers.tidy(heading)).split())
    found: list[tuple[str, str | None]] = [(text, None)]
    for inside in _BRACKETED.finditer(text):
        name = text[: inside.start()] + text[inside.end() :]
        found.append((name, inside[1].strip() if inside[1].strip("- ") else None))
    for gap in _BREAK.finditer(text):
        if is_unit(unit := text[gap.end() :]):
            found.append((text[: gap.start()], unit.strip("()[]{} ")))
    return found


@lru_cache(maxsize=32)
def _index(fields: tuple[Field, ...]) -> dict[str, tuple[Field, int]]:
    return {
        spelling: (one, rank)
        for one in fields
        for rank, spelling in enumerate(_unaccented(one.spellings).split())
    }


def _named(name: str, fields: tuple[Field, ...]) -> tuple[Field, int] | None:
    exact = squash(name)
    index = _index(fields)
    forms = (exact, exact.translate(_LOOKALIKES)) if len(exact) <= 3 else (exact,)
    found = (index.get(f"={form}") or index.get(form.lower()) for form in forms)
    return next(filter(None, found), None)


def _named_with_symbol(name: str, fields: tuple[Field, ...]) -> tuple[Field, int] | None:
    """Also accept a name beside its symbol, as in "Bore d" or "C dynamic"."""
    if found := _named(name, fields):
        return found
    words = _WORD_BREAK.split(name.strip())
    for cut in range(1, len(words)):
        left, right = (_named(" ".join(part), fields) for part in (words[:cut], words[cut:]))
        if left and right and left[0] is right[0]:
            return left[0], min(left[1], right[1])
    return None


@lru_cache(maxsize=4096)
def recognise(heading: str, fields: tuple[Field, ...]) -> Match | None:
    """Return the field that a one-line heading names."""
    for name, unit in _splits(heading[:120]):
        if found := _named_with_symbol(name, fields):
            field, rank = found
            symbol = unit is not None and not is_unit(unit) and _named(unit, (field,))
            return Match(field, rank, None if symbol or field.dimension is None else unit)
    return None


def recognise_lines(lines: Sequence[str], fields: tuple[Field, ...]) -> Match | None:
    """Read a heading of several lines: the longest run of lines that ends lowest wins."""
    texts = [line for line in lines if line]
    for end in range(len(texts), 0, -1):
        for start in range(end):
            if match := recognise(" ".join(texts[start:end]), fields):
                return match
    return None


def recognise_all(stacks: Sequence[Sequence[str]], fields: tuple[Field, ...]) -> list[Match | None]:
    """Read a table's headings. A prefix on all of them, as a database export adds, is ignored."""
    matches = [recognise_lines(stack, fields) for stack in stacks]
    lasts = [stack[-1] for stack in stacks if stack and stack[-1]]
    prefix = _PREFIX.match(lasts[0]) if len(lasts) > 1 else None
    if not prefix or not all(last.startswith(prefix[0]) for last in lasts):
        return matches
    bare = [recognise_lines([x.removeprefix(prefix[0]) for x in s], fields) for s in stacks]
    return max(matches, bare, key=lambda found: len({one.field for one in found if one}))


def bare_name(heading: str) -> str:
    """Return a heading without its unit, in letters and digits."""
    parted = (name for name, unit in _splits(heading) if unit and is_unit(unit) and squash(name))
    name = squash(next(parted, heading))
    return name.translate(_LOOKALIKES) if len(name) <= 3 else name


def unit_in(heading: str, dimension: Dimension | None) -> str | None:
    """Return the unit in a heading whose name is not a known one."""
    found = (unit for _, unit in _splits(heading) if unit)
    return next((unit for unit in found if dimension and dimension.listed(unit)), None)


def names(heading: str) -> set[str]:
    """Return the forms by which a user may refer to a heading: with or without its unit."""
    return {squash(name) for name, _ in _splits(heading)}
