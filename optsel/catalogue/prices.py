"""Price lists, and a catalogue's own column of prices."""

from functools import partial
from typing import NamedTuple

import numpy as np

from optsel.catalogue import designation
from optsel.catalogue.columns import PRICE_FIELDS
from optsel.catalogue.headings import figures, names
from optsel.catalogue.table import Catalogue
from optsel.inputs import cells
from optsel.inputs.errors import Fault, refuse, shown
from optsel.inputs.layout import Place
from optsel.inputs.tables import Source, Table, read_table
from optsel.inputs.words import counted
from optsel.physics.arrays import Array

_CURRENCIES = {"€": "€", "eur": "€", "$": "$", "usd": "$", "£": "£", "gbp": "£", "chf": "chf"}
_CURRENCIES |= {"¥": "¥", "元": "¥", "cny": "¥", "rmb": "¥", "₽": "₽", "руб": "₽", "rub": "₽"}


class Offer(NamedTuple):
    """A line of a price list and the rows that it prices. The highest `standing` holds."""

    entry: int
    rows: list[int]
    plain: bool  # named as in the catalogue, with no further suffix
    of_maker: bool

    @property
    def standing(self) -> tuple[bool, bool]:
        return self.plain, self.of_maker


def read_prices(table: Table) -> tuple[Array, list[Fault]]:
    """Return a table's prices, and the cells that hold none, such as #VALUE! or "on request".

    Negative prices, mixed currencies and doubtful decimal marks are the table's faults.
    """
    before = len(table.faults)
    price, found = table.numbers("price"), table.faults[before:]
    table.faults[before:] = [f for f in found if f.line is None or "ambiguous" in f.message]
    unread = [f for f in found if f.line is not None and "ambiguous" not in f.message]
    for row in np.flatnonzero(price < 0).tolist():
        table.faults.append(table.fault("must not be negative.", "price", row))
    amounts = (str(cell) for cell in set(table.cells("price")) if not cells.is_broken(cell))
    written = " ".join(text for text in amounts if any(map(str.isdigit, text))).lower()
    if len({currency for sign, currency in _CURRENCIES.items() if sign in written}) > 1:
        table.faults.append(table.fault("mixes currencies. Convert them to one.", "price"))
    if zeros := int((price == 0).sum()):
        table.note(f"{zeros} prices of 0 are taken as no price")
    return np.where(price > 0, price, np.nan), unread


def unread_warning(unread: list[Fault]) -> list[str]:
    """Count the rows whose price cannot be read."""
    if not unread:
        return []
    listed = "; ".join(f"line {fault.line} {shown(fault.value)}" for fault in unread[:5])
    count = len({fault.line for fault in unread})
    unpriced = counted(
        count, "row has no readable price, so is", "rows have no readable price, so are"
    )
    return [f"{unread[0].file}: {unpriced} unpriced ({listed})."]


def _settle_columns(catalogue: Catalogue, table: Table) -> None:
    def is_bearing(text: str) -> bool:
        decodes = designation.decode(designation.without_maker(text)).family
        return bool(decodes or _offer(catalogue, 0, text, "").rows)

    def share(place: Place) -> float:
        return names.share_of(table, place, is_bearing)

    if len(table):
        figures.settle_price(table)
        headed = table.places.get("designation")
        own = headed and names.share_of(table, headed, catalogue.find) > 0
        names.settle_designation(table, share, private=bool(own))


def _offer(catalogue: Catalogue, entry: int, name: str, maker: str) -> Offer:
    for dropped, text in enumerate(designation.plainer_forms(designation.unmarked(name))):
        if rows := catalogue.find(text, maker):
            own = designation.key(catalogue["designation"][rows[0]])
            return Offer(entry, rows, not dropped, bool(maker) or designation.key(text) != own)
    return Offer(entry, [], True, False)


def _best_offers(table: Table, offers: list[Offer], amounts: Array) -> dict[int, Offer]:
    """Return each catalogue row's offer. Of variants, which differ in price, the cheapest holds."""
    best: dict[int, Offer] = {}
    first: dict[tuple[int, bool], int] = {}
    for offer in offers:
        own = offer.entry
        same = (first.setdefault((row, offer.of_maker), own) for row in offer.rows if offer.plain)
        if clash := [other for other in same if amounts[other] != amounts[own]]:
            message = f"differs from the price on line {table.lines[clash[0]]}. Keep one."
            table.faults.append(table.fault(message, "price", own))
    for offer in sorted(offers, key=lambda one: (one.standing, -amounts[one.entry])):
        best |= dict.fromkeys(offer.rows, offer)
    return best


def _pass_on(catalogue: Catalogue, price: Array) -> int:
    """Give a superseded row's price to its unpriced successor, in place; return how many did."""
    former = np.flatnonzero((catalogue["successor"] != "") & ~np.isnan(price)).tolist()
    heirs = {
        new: old for old in former for new in catalogue.successors(old) if np.isnan(price[new])
    }
    price[list(heirs)] = price[list(heirs.values())]
    return len(heirs)


def _broken_names(table: Table) -> dict[int, Fault]:
    return {
        row: table.fault(cells.why_broken(cell), name, row)
        for name in ("designation", "manufacturer")
        for row, cell in enumerate(table.cells(name))
        if cells.is_broken(cell)
    }


def listed_prices(catalogue: Catalogue, source: Source) -> tuple[Array, list[str], list[str]]:
    """Return each row's price, then notes and warnings."""
    table = read_table(source, PRICE_FIELDS, partial(_settle_columns, catalogue))
    table.require(("designation", "price"), "a price list needs both")
    (amounts, unread), broken = read_prices(table), _broken_names(table)
    unread += broken.values()
    texts, makers = table.text("designation"), table.text("manufacturer")
    priced = [i for i in np.flatnonzero(~np.isnan(amounts)).tolist() if i not in broken]
    offers = [_offer(catalogue, i, texts[i], makers[i]) for i in priced]
    best = _best_offers(table, offers, amounts)
    if not best and not table.faults:
        table.faults += [*unread, table.fault("prices no bearing of the catalogue.", "designation")]
    refuse(table.faults)
    price = catalogue["price"].copy()
    best = {row: offer for row, offer in best.items() if offer.plain or np.isnan(price[row])}
    price[list(best)] = amounts[[offer.entry for offer in best.values()]]
    if variants := [texts[offer.entry] for offer in best.values() if not offer.plain]:
        taking = counted(
            len(variants),
            "row has no plain price, and takes that of its",
            "rows have no plain price, and take that of their",
        )
        table.note(
            f"{taking} cheapest variant "
            f"in clearance, tolerance or grease ({', '.join(list(dict.fromkeys(variants))[:5])})"
        )
    if heirs := _pass_on(catalogue, price):
        table.note(
            counted(
                heirs,
                "row has no price of its own, and takes that of its former name",
                "rows have no price of their own, and take that of their former name",
            )
        )
    unknown = [f"{makers[o.entry]} {texts[o.entry]}".strip() for o in offers if not o.rows]
    warnings = unread_warning(unread)
    if unknown:
        listed = ", ".join(unknown[:5])
        matching = counted(len(unknown), "price matches", "prices match")
        warnings.append(f"{source.name}: {matching} no catalogue row ({listed}).")
    return price, [*table.notes, *table.unused()], warnings
