"""What to write on the order, and how many."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from optsel.catalogue.suffixes import CLEARANCE, clearance_named
from optsel.result.keys import Position

_SET = re.compile(r"D[BFT](?![A-Z])")
# How a maker joins such a suffix on. SKF's slash serves for all others.
_JOINTS = {"ntn": "", "nsk": "", "koyo": "", "snr": "", "schaeffler": "-", "fag": "-", "ina": "-"}


def order_as(manufacturer: str, designation: str, clearance: str, set_of: str | None) -> str:
    """Return a designation with its clearance class, or the suffix of a set of a family.

    Tapered sets are made face-to-face (DF), and angular contact sets mostly back-to-back (DB).

    >>> order_as("SKF", "6208-2Z", "C3", None), order_as("NTN", "NU208E", "CN", None)
    ('6208-2Z/C3', 'NU208E')
    >>> order_as("SKF", "32222 J2", "set on assembly", "tapered_roller")
    '32222 J2/DF'
    """
    joint = _JOINTS.get(manufacturer.lower(), "/")
    if set_of and not _SET.search(designation):
        skf_class = clearance in ("CA", "CB", "CC") and manufacturer.upper() == "SKF"
        unnamed = skf_class and not clearance_named(designation)
        suffix = "DF" if set_of == "tapered_roller" else "DB"
        return designation + joint + suffix + (clearance if unnamed else "")
    if not re.fullmatch("C[2-5]", clearance):
        return designation
    if CLEARANCE.search(designation):  # a stock list may name a class: the larger one serves
        return CLEARANCE.sub(lambda named: max(named[0], clearance), designation)
    return designation + joint + clearance


class Order(NamedTuple):
    """A line of a parts list. A matched set is one unit of the order, and two pieces."""

    position: Position  # the first that takes it
    order_as: str
    names: list[str]
    units: float

    @property
    def pieces(self) -> float:
        return self.units * (2 if self.position["matched_set"] else 1)


def orders(positions: Iterable[tuple[str, Position, float]]) -> list[Order]:
    """Gather named positions, each with how many gearboxes have it, into lines to order."""
    lines: dict[tuple[str, str, bool], Order] = {}
    for name, own, gearboxes in positions:
        written = own.get("order_as", own["designation"])
        key = own["manufacturer"], written, own["matched_set"]
        line = lines.get(key, Order(own, written, [], 0))
        lines[key] = line._replace(
            names=[*line.names, name], units=line.units + gearboxes * own["count"]
        )
    return list(lines.values())
