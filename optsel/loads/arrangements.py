"""The ways in which a shaft's bearings can share its thrust."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from optsel.inputs.words import counted
from optsel.physics.arrays import Array
from optsel.study.gearing import ADJUSTED, LOCATING, Shaft

_WAYS = {"+z": (1,), "-z": (-1,), "both": (1, -1)}
_IN_PAIRS = ("cross_located", *ADJUSTED)
FLOATING = "non_locating"


class ArrangementError(ValueError):
    """`key` is that of the shaft which is at fault."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class Role(NamedTuple):
    """`takes` lists the directions along z in which a bearing holds its shaft."""

    name: str
    takes: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Arrangement:
    """Each position's role. `allowed` is false if the shaft's `arrangements` rule it out."""

    name: str
    roles: dict[str, Role]
    allowed: bool


def of_shaft(shaft: Shaft, thrust_n: Array, guided: bool) -> tuple[Arrangement, ...]:
    """Return a shaft's arrangements. One that is `guided` by double helical teeth may float."""
    ways = _thrust_ways(shaft, thrust_n)
    taken, count = sum(map(len, ways.values())), len(shaft.ordered)
    locating = LOCATING[:count]
    possible = ((*locating, *_IN_PAIRS), locating, (FLOATING,))[taken]
    if not taken and guided and FLOATING in (shaft.arrangements or ()):
        if thrust_n.any():
            raise ArrangementError("arrangements", "cannot be non_locating: the shaft has thrust.")
        possible = (*possible, FLOATING)
    allowed = shaft.arrangements or (_IN_PAIRS if shaft.pair else possible)
    if not set(allowed) <= set(possible):
        has = counted(len(ways), "thrust bearing") if taken == len(ways) else "a relieved bearing"
        key = "arrangements" if shaft.arrangements else "pair"
        raise ArrangementError(key, f"with {has}, choose from {', '.join(possible)}.")
    return _each(tuple(shaft.ordered), shaft.paired, possible, allowed, tuple(ways.items()))


def of_planet(pin: Shaft, pushed: bool) -> tuple[Arrangement, ...]:
    """Return a planet's arrangements. Unless it is `pushed`, thrust washers can guide it."""
    possible = LOCATING[:1] if len(pin.ordered) == 1 else (*LOCATING[:2], *_IN_PAIRS)
    if not pushed:
        possible = (*possible, FLOATING)
    allowed = pin.arrangements or possible
    if not set(allowed) <= set(possible):
        raise ArrangementError("arrangements", f"here, choose from {', '.join(possible)}.")
    return _each(tuple(pin.ordered), pin.paired, possible, allowed, ())


@lru_cache(maxsize=256)
def _each(
    ordered: tuple[str, ...],
    paired: tuple[str, str],
    possible: tuple[str, ...],
    allowed: tuple[str, ...],
    ways: tuple[tuple[str, tuple[int, ...]], ...],
) -> tuple[Arrangement, ...]:
    return tuple(
        Arrangement(name, _roles(ordered, paired, name, dict(ways)), name in allowed)
        for name in possible
    )


def _thrust_ways(shaft: Shaft, thrust_n: Array) -> dict[str, tuple[int, ...]]:
    """Return the directions that each thrust bearing takes; a lone one may leave it unsaid."""
    if not (stated := shaft.thrust_bearings):
        return {}
    acting = tuple(way for way in (1, -1) if (way * thrust_n > 0).any())
    usual = acting if len(acting) == len(stated) == 1 else ()
    ways = {position: _WAYS[side] if side else usual for position, side in stated.items()}
    taken = [way for own in ways.values() for way in own]
    if not all(ways.values()) or len(set(taken)) < len(taken):
        forms = "{front: +z, rear: -z}, or {front: both} for a relieved ball bearing"
        message = f"must say which way each takes the thrust, as in {forms}."
        raise ArrangementError("thrust_bearings", message)
    return ways


def _roles(
    ordered: tuple[str, ...],
    paired: tuple[str, str],
    arrangement: str,
    ways: dict[str, tuple[int, ...]],
) -> dict[str, Role]:
    """The shaft's pair comes first, then its other supports, and then its thrust bearings."""
    roles = dict.fromkeys((*paired, *ordered), Role(FLOATING))
    first, second = paired
    if arrangement in LOCATING:
        left = tuple(way for way in (1, -1) if (way,) not in ways.values())
        roles[ordered[LOCATING.index(arrangement)]] = Role("locating", left)
    elif arrangement == "cross_located":
        roles |= {first: Role("cross_locating", (-1,)), second: Role("cross_locating", (1,))}
    elif arrangement in ADJUSTED:
        roles |= dict.fromkeys(paired, Role("adjusted"))
    return roles | {position: Role("thrust", own) for position, own in ways.items()}
