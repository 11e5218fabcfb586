"""The shape of the decision: groups choose a layout, and each slot of it one option.

A group is a shaft, or a position on none. A shaft's layouts are its arrangements. A slot is
one position, or two where the bearings of an adjusted pair load each other.
"""

from typing import NamedTuple

from optsel.inputs.errors import InputError
from optsel.loads.gearbox import Gearbox
from optsel.study.gearing import ADJUSTED, ARRANGEMENTS, Shaft
from optsel.study.schema import Study, origin_of

_SIDES = {"+z": 1, "-z": -1}


class Slot(NamedTuple):
    """`takes` lists the directions along z in which the bearing holds its shaft."""

    positions: tuple[str, ...]
    role: str  # alone, locating, non_locating, cross_locating, adjusted or thrust
    shaft: str = ""
    arrangement: str = ""
    takes: tuple[int, ...] = ()


class Layout(NamedTuple):
    """One way to fill a group. `allowed` is false if the shaft's `arrangements` rule it out."""

    arrangement: str
    slots: tuple[Slot, ...]
    allowed: bool = True


class Group(NamedTuple):
    """A shaft, or a position on no shaft (then `shaft` is empty)."""

    shaft: str
    layouts: tuple[Layout, ...]


def groups_of(study: Study, gearbox: Gearbox) -> tuple[Group, ...]:
    """Return the groups in the order of their first positions."""
    groups = [Group("", (Layout("", (Slot((name,), "alone"),)),)) for name in gearbox.positions]
    groups += [Group(name, _layouts(study, name, gearbox)) for name in gearbox.shafts]
    order = {name: i for i, name in enumerate(study.positions)}
    return tuple(sorted(groups, key=lambda g: order[g.layouts[0].slots[0].positions[0]]))


def _thrust_ways(study: Study, name: str, gearbox: Gearbox) -> dict[str, int]:
    """Return the direction that each thrust bearing takes; a lone one may leave it unsaid."""
    stated, thrust_n = study.shafts[name].thrust_bearings, gearbox.shafts[name].load.thrust_n
    acting = [way for way in (1, -1) if (way * thrust_n > 0).any()]
    usual = acting[0] if len(acting) == len(stated) == 1 else 0
    ways = {position: _SIDES[side] if side else usual for position, side in stated.items()}
    if 0 in ways.values() or len(set(ways.values())) < len(ways):
        message = "must say which way each takes the thrust, as in {front: +z, rear: -z}."
        raise InputError(origin_of(study).fault(("shafts", name, "thrust_bearings"), message))
    return ways


def _layouts(study: Study, name: str, gearbox: Gearbox) -> tuple[Layout, ...]:
    shaft, ways = study.shafts[name], _thrust_ways(study, name, gearbox)
    possible = (ARRANGEMENTS[:5], ARRANGEMENTS[:2], ARRANGEMENTS[5:])[len(ways)]
    allowed = shaft.arrangements or possible
    if not set(allowed) <= set(possible):
        message = f"with {len(ways)} thrust bearings, choose from {', '.join(possible)}."
        raise InputError(origin_of(study).fault(("shafts", name, "arrangements"), message))
    return tuple(Layout(a, _slots(name, shaft, a, ways), a in allowed) for a in possible)


def _slots(name: str, shaft: Shaft, arrangement: str, ways: dict[str, int]) -> tuple[Slot, ...]:
    if arrangement in ADJUSTED:
        return (Slot(tuple(shaft.ordered), "adjusted", name, arrangement),)
    locating = ("locating", tuple(way for way in (1, -1) if way not in ways.values()))
    floating = ("non_locating", ())
    supports: dict[str, list[tuple[str, tuple[int, ...]]]] = {
        "locating_first": [locating, floating],
        "locating_second": [floating, locating],
        "cross_located": [("cross_locating", (-1,)), ("cross_locating", (1,))],
        "non_locating": [floating, floating],
    }
    roles = supports[arrangement] + [("thrust", (way,)) for way in ways.values()]
    seats = zip([*shaft.ordered, *ways], roles, strict=True)
    return tuple(Slot((p,), role, name, arrangement, takes) for p, (role, takes) in seats)
