"""Bearings that are seated in another shaft, and so load it.

That load must not depend on the pick. So all arrangements of the inner shaft must pass the same
thrust to the outer one, and a seated bearing is never adjusted.
"""

from graphlib import CycleError, TopologicalSorter

import numpy as np

from optsel.inputs.errors import InputError
from optsel.loads.arrangements import Arrangement, ArrangementError
from optsel.loads.shaft_loads import ShaftLoads
from optsel.loads.statics import PointForce
from optsel.loads.structure import seats_of
from optsel.study.gearing import SeatedIn, Shaft
from optsel.study.schema import Study, origin_of


def inner_first(study: Study) -> list[str]:
    """Return the shafts, each before those that it is seated in."""
    guests: dict[str, list[str]] = {name: [] for name in study.shafts}
    for name, shaft in study.shafts.items():
        for seat in seats_of(study, shaft).values():
            guests[seat.shaft].append(name)
    if not any(guests.values()):
        return list(guests)
    try:
        return list(TopologicalSorter(guests).static_order())
    except CycleError as cycle:
        names = cycle.args[1]
        message = (
            f"{' and '.join(names[:-1])} are seated in each other, so neither's loads follow from "
            "the other's. Seat one in the housing."
        )
        raise InputError(origin_of(study).fault(("shafts", names[0]), message)) from None


def _passed_on(one: Arrangement, seats: dict[str, SeatedIn]) -> set[tuple[str, int]] | None:
    """Return each host, with a way in which it gets the thrust; None if the pick decides."""
    if any(one.roles[position].name == "adjusted" for position in seats):
        return None
    return {(seat.shaft, way) for p, seat in seats.items() for way in one.roles[p].takes}


def alike_for_hosts(
    shaft: Shaft, arrangements: tuple[Arrangement, ...], seats: dict[str, SeatedIn]
) -> tuple[Arrangement, ...]:
    """Keep the arrangements that load the hosts as the stated ones do, or else least."""
    if not seats:
        return arrangements
    passed = [_passed_on(one, seats) for one in arrangements if one.allowed]
    known, names = [own for own in passed if own is not None], ", ".join(seats)
    if not known or (shaft.arrangements and len(known) < len(passed)):
        raise ArrangementError(
            "arrangements",
            f"cannot adjust {names}, as the load on the shaft that it is seated in would depend "
            "on the pick. Let one bearing locate, which may be a matched set.",
        )
    least = min(known, key=len)
    if shaft.arrangements and any(own != least for own in known):
        raise ArrangementError(
            "arrangements",
            f"differ in the thrust that passes through {names} to another shaft, whose load "
            "would then depend on the pick. Keep one, and solve again for the others.",
        )
    return tuple(one for one in arrangements if _passed_on(one, seats) == least)


def force_on_host(loads: ShaftLoads, position: str, seat: SeatedIn) -> PointForce:
    """Return what a seated bearing passes on."""
    x_n = y_n = thrust_n = np.zeros(len(loads.speed_rpm))
    if position in loads.supports:
        x_n, y_n = loads.components_n()[loads.supports.index(position)]
    for way in loads.arrangements[0].roles[position].takes:
        thrust_n = thrust_n + way * np.maximum(way * loads.load.thrust_n, 0)
    return PointForce(x_n, y_n, thrust_n, (0.0, 0.0, seat.at))
