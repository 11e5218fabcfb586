"""Sets of bearings shown whole, and the parts to order for them."""

from collections.abc import Iterable

from optsel.inputs.words import rounded
from optsel.report.display import Display, bearing, words
from optsel.report.summary import NO_BREAK, Grid
from optsel.result.answers import Result, Results
from optsel.result.ordering import orders


def featured(results: Results) -> tuple[Result, str]:
    """Return the set that stands for a list: a front's knee, or else the first. Say which it is."""
    for number, result in enumerate(results, 1):
        if result.knee:
            return result, f"set {number}, the knee"
    return results[0], "set 1"


def _groups(result: Result) -> list[tuple[str | None, list[str]]]:
    """Return each shaft with its positions, and each other position by itself."""
    on = {name: own["shaft"] for name, own in result.positions.items()}
    shafts = [(shaft, [name for name in on if on[name] == shaft]) for shaft in result.shafts]
    return [*shafts, *((None, [name]) for name in on if on[name] not in result.shafts)]


def whole(results: Results, between: str, across: int) -> Grid:
    """Return a row for each set. Up to `across` shafts get a column each; more share one."""

    def cell(result: Result, shaft: str | None, names: list[str], named: bool) -> str:
        parts = {name: bearing(result.positions[name]) for name in names}
        texts = [f"{name}: {own}" if named else own for name, own in parts.items()]
        if shaft:
            texts.append(words(result.shafts[shaft]["arrangement"]))
        return (", " if named else between).join(text.replace(" ", NO_BREAK) for text in texts)

    groups = _groups(results[0])
    shared = len(groups) > across
    rows = []
    for i, own in enumerate(results):
        cells = [cell(own, shaft, names, shared) for shaft, names in groups]
        rows.append([number_of(i, own), *(["; ".join(cells)] if shared else cells)])
    headings = ["Bearings"] if shared else [", ".join(names) for _, names in groups]
    knees = frozenset(i for i, own in enumerate(results) if own.knee)
    return Grid(["#", *headings], rows, "l" * (1 + len(headings)), knees)


def number_of(index: int, result: Result) -> str:
    """Return a set's number in its list."""
    return f"{index + 1}{NO_BREAK}knee" if result.knee else str(index + 1)


def parts(gearboxes: Iterable[tuple[Result, float]], show: Display) -> Grid:
    """Return the lines to order for some numbers of gearboxes, and last their total."""
    lines = orders(
        (name, own, count) for result, count in gearboxes for name, own in result.positions.items()
    )
    rows, sums = [], []
    for line in lines:
        own = line.position
        mass_kg, cost = (each and each * line.units for each in (own["mass_kg"], own["cost"]))
        sums.append((line.units, mass_kg, cost))
        kind = words(own["family"]) + (", set of two" if own["matched_set"] else "")
        names = ", ".join(dict.fromkeys(line.names))
        rows.append([own["manufacturer"], line.order_as, kind, show.size(own), names])
    if not rows:
        return Grid([], [], "")
    rows.append(["Total", "", "", "", ""])
    total = [None if None in column else sum(column) for column in zip(*sums, strict=True)]
    for row, (units, mass_kg, cost) in zip(rows, [*sums, total], strict=True):
        row += [rounded(units, 9), show.text("mass_kg", mass_kg, 4), _money(cost)]
    size = f"d × D × B [{show.unit('_mm')}]"
    headings = ["Maker", "Order as", "Type", size, "For", "Quantity"]
    headings += [show.heading("mass_kg"), show.heading("cost")]
    return Grid(headings, rows, "lllllrrr", frozenset({len(lines)}))


def _money(cost: float | None) -> str:
    return "-" if cost is None else f"{cost:,.2f}"
