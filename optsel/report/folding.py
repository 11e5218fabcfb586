"""The assumptions in brief: unchanged defaults in a line or two, and every estimate by name."""

import re
from collections.abc import Iterable

_DEFAULT = re.compile(r"\bdefault\)")
_KEY_AND_VALUE = re.compile(r"(?:conditions|require)\.(\w+): ([^,(]+)")
_ESTIMATED = re.compile(r"(?:(.+): )?(\w+) is estimated\b")
# These describe the method, and stand under nearly every answer.
_STANDING = (
    "Cost is relative",
    "Bearing loads are those of rigid shafts",
    "Slopes, deflections and least bores",
    "Stiffness (at the heaviest load)",
    "Oil drag is left out",
    "Catalogue edition:",
)
# The defaults that move a life most come first.
_TELLING = ("life_model", "temperature", "contamination", "load_factor", "reliability")
_NAMED = 5


def folded(assumptions: Iterable[str]) -> list[str]:
    """Return the lines to show without `--verbose`.

    >>> folded(["conditions.load_factor: 1 (default).", "wall: 0 (default).", "a: e is estimated."])
    ['Estimated: e (a).', 'Defaults: load factor 1. --verbose shows all 3 assumptions in full.']
    """
    listed = list(assumptions)
    own = [t for t in listed if not _DEFAULT.search(t) and not t.startswith(_STANDING)]
    kept = [text for text in own if not _ESTIMATED.match(text)]
    if kept == listed:
        return kept
    rest = f"--verbose shows all {len(listed)} assumptions in full."
    return [*kept, *_estimates(own), _defaults(listed) + rest]


def _estimates(lines: list[str]) -> list[str]:
    """Name the catalogue figures that are estimated, and where, in one sentence."""
    figures: dict[str | None, dict[str, None]] = {}
    for found in filter(None, map(_ESTIMATED.match, lines)):
        figures.setdefault(found[1], {})[found[2]] = None
    parts = [", ".join(own) + (f" ({where})" if where else "") for where, own in figures.items()]
    return [f"Estimated: {'; '.join(parts)}."] if parts else []


def _defaults(lines: list[str]) -> str:
    found = (_KEY_AND_VALUE.match(text) for text in lines if _DEFAULT.search(text))
    values = {one[1]: one[2].strip() for one in found if one}
    keys = dict.fromkeys([*(key for key in _TELLING if key in values), *values])
    named = ", ".join(f"{key.replace('_', ' ')} {values[key]}" for key in list(keys)[:_NAMED])
    return f"Defaults: {named}. " if named else ""
