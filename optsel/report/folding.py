"""The assumptions in brief: unchanged defaults in a line or two, and estimates in full."""

import re
from collections.abc import Iterable

_DEFAULT = re.compile(r"\bdefault\)")
_KEY_AND_VALUE = re.compile(r"(?:conditions|require)\.(\w+): ([^,(]+)")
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

    >>> folded(["conditions.load_factor: 1 (default).", "wall: 0 (default).", "Pu is estimated."])
    ['Pu is estimated.', 'Defaults: load factor 1. --verbose shows all 3 assumptions in full.']
    """
    listed = list(assumptions)
    kept = [t for t in listed if not _DEFAULT.search(t) and not t.startswith(_STANDING)]
    if kept == listed:
        return kept
    found = (_KEY_AND_VALUE.match(text) for text in listed if _DEFAULT.search(text))
    values = {one[1]: one[2].strip() for one in found if one}
    keys = dict.fromkeys([*(key for key in _TELLING if key in values), *values])
    named = ", ".join(f"{key.replace('_', ' ')} {values[key]}" for key in list(keys)[:_NAMED])
    rest = f"--verbose shows all {len(listed)} assumptions in full."
    return [*kept, f"Defaults: {named}. {rest}" if named else rest]
