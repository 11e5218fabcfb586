"""The shape of the decision: groups choose a layout, and each slot of it one option.

A group is a shaft, a stage's planets, or a position on neither. A shaft's layouts are its
arrangements. A slot is one position, or two where the bearings of an adjusted pair load each other.
"""

from functools import lru_cache
from typing import NamedTuple

from optsel.loads.arrangements import Arrangement
from optsel.loads.gearbox import Gearbox
from optsel.study.schema import Study


class Slot(NamedTuple):
    """`takes` lists the directions along z in which the bearing holds its shaft."""

    positions: tuple[str, ...]
    role: str  # alone, locating, non_locating, cross_locating, adjusted or thrust
    shaft: str = ""
    arrangement: str = ""
    takes: tuple[int, ...] = ()
    lone: bool = False  # a planet's only bearing, which takes its moment too

    @property
    def relieved(self) -> bool:
        """Whether it is a radial bearing that is let free of radial load, to take the thrust."""
        return self.role == "thrust" and len(self.takes) == 2

    @property
    def loaded_by_pick(self) -> bool:
        """Whether its loads depend on its bearings."""
        return self.role == "adjusted" or self.lone


class Layout(NamedTuple):
    """One way to fill a group. `allowed` is false if the shaft's `arrangements` rule it out."""

    arrangement: str
    slots: tuple[Slot, ...]
    allowed: bool = True


class Group(NamedTuple):
    """A shaft, or a position on no shaft (then `shaft` is empty)."""

    shaft: str
    layouts: tuple[Layout, ...]
    key: str = ""  # that of its `arrangements` in the study

    @property
    def positions(self) -> list[str]:
        return [position for slot in self.layouts[0].slots for position in slot.positions]


def groups_of(study: Study, gearbox: Gearbox) -> tuple[Group, ...]:
    """Return the groups in the order of their first positions."""
    groups = [Group("", (Layout("", (Slot((name,), "alone"),)),)) for name in gearbox.positions]
    for name, loads in gearbox.shafts.items():
        groups.append(_of_shaft(name, loads.arrangements, gearbox.key_of(name)))
    order = {name: i for i, name in enumerate(study.positions)}
    return tuple(sorted(groups, key=lambda g: order[g.layouts[0].slots[0].positions[0]]))


@lru_cache(maxsize=256)
def _of_shaft(name: str, arrangements: tuple[Arrangement, ...], key: str) -> Group:
    layouts = (Layout(one.name, _slots(name, one), one.allowed) for one in arrangements)
    return Group(name, tuple(layouts), f"{key}.arrangements")


def _slots(shaft: str, arrangement: Arrangement) -> tuple[Slot, ...]:
    """The slots of the shaft's pair come first."""
    name, roles = arrangement.name, arrangement.roles
    pair = tuple(position for position, role in roles.items() if role.name == "adjusted")
    singles = tuple(
        Slot((position,), role.name, shaft, name, role.takes, lone=len(roles) == 1)
        for position, role in roles.items()
        if position not in pair
    )
    return (Slot(pair, "adjusted", shaft, name), *singles) if pair else singles
