"""The sets that win in a sweep, each with a letter."""

from collections import Counter
from typing import Any, TypeAlias

from optsel.analyses.sweep.swept import Swept
from optsel.report.display import part_name, words
from optsel.report.summary import Grid

Choice: TypeAlias = tuple[Any, ...]
_MOST_SETS = 16  # as many as colours can tell apart


def named_sets(swept: Swept) -> dict[Choice, tuple[str, int]]:
    """Return the commonest winning sets, each with its letter and its count of points."""
    choices = swept.choices
    wins = Counter(
        tuple(row[c] for c in choices) for row in swept.points if row["objective"] is not None
    )
    return {
        own: (chr(ord("A") + i), count)
        for i, (own, count) in enumerate(wins.most_common(_MOST_SETS))
    }


def winning_sets(swept: Swept) -> Grid:
    columns = [c for c in swept.choices if not c.endswith((".manufacturer", ".matched_set"))]

    def cell(own: dict[str, Any], name: str) -> str:
        if name.endswith(".arrangement"):
            return words(own[name])
        maker = own.get(f"{name}.manufacturer") or ""
        return part_name(maker, own[name], bool(own.get(f"{name}.matched_set")))

    rows = []
    for choice, (letter, count) in named_sets(swept).items():
        own = dict(zip(swept.choices, choice, strict=True))
        rows.append([letter, f"{count:,}", *(cell(own, name) for name in columns)])
    headings = ["Set", "Points", *(name.removesuffix(".arrangement") for name in columns)]
    return Grid(headings, rows, "lr" + "l" * len(columns))
