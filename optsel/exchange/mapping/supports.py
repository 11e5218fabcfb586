"""Where each bearing sits, and the arrangement that their thrust roles amount to."""

from typing import NamedTuple

from optsel.exchange.mapping import own_bearings, sections
from optsel.exchange.mapping.bodies import Body, Machine
from optsel.exchange.mapping.joints import Joint
from optsel.exchange.mapping.own_bearings import Own
from optsel.exchange.mapping.sections import Stretch
from optsel.exchange.mapping.stages import Keys
from optsel.exchange.notes import tidy
from optsel.physics.arrays import Array
from optsel.study.gearing import ADJUSTED, LOCATING

_WAYS = {"both_directions": (-1, 1), "negative": (-1,), "positive": (1,), "no_direction": ()}
_SIDES = {(1,): "+z", (-1,): "-z", (-1, 1): "both"}


class Support(NamedTuple):
    """A bearing. `takes` lists the ways along z in which its inner part may push on it."""

    own: Own
    body: Body  # of its inner part
    host: Body
    point: Array
    radial: bool
    takes: tuple[int, ...] | None
    seat_mm: float | None  # the model's section there
    bore_mm: float | None
    hole_mm: float | None  # of the shaft around it

    @property
    def name(self) -> str:
        return f"b{self.own.part.id}"

    @property
    def z_mm(self) -> float:
        return tidy(self.body.frame.z_of(self.point), 3)

    @property
    def width_mm(self) -> float:
        """That of the model's own bearing; 0 if it is not known."""
        stated_mm = self.own.part.number("width", "mm")
        return stated_mm or own_bearings.built_in(self.own, self.bore_mm)[1]

    def seat(self) -> Stretch:
        """Return the stretch of shaft that the bearing needs."""
        assert self.bore_mm is not None
        half_mm = (self.width_mm or self.bore_mm / 2) / 2
        return Stretch(tidy(self.z_mm - half_mm, 3), tidy(self.z_mm + half_mm, 3), self.bore_mm, 0)


class Held(NamedTuple):
    """A shaft's keys for its thrust. `unlike` names the bearings whose own type cannot serve."""

    keys: Keys
    unlike: tuple[str, ...] = ()


def support_of(machine: Machine, joint: Joint, turning: Body) -> Support:
    """Return a bearing of a body that turns, along that body's z."""
    part, frame = joint.part, turning.frame
    inner, outer = machine.shaft_of(joint.inner), machine.shaft_of(joint.outer)
    point = machine.place(part, inner, "u_coordinate_on_shaft_inner_side")
    z_mm = tidy(frame.z_of(point), 3)
    seat, around = (
        sections.under(sections.stretches_of(machine, s, frame), z_mm) for s in (inner, outer)
    )
    seat_mm = seat.diameter if seat else None
    own = own_bearings.own_of(machine.model, part, seat_mm)
    takes = _WAYS.get(part.choice("axial_force_absorption", tuple(_WAYS)))
    if takes:
        sense = frame.sense(machine.poses.of(part) or machine.poses.needed(inner))
        takes = tuple(sorted(sense * way for way in takes))
    radial = part.flag("radial_force_absorption")
    if radial is None:
        radial = not part.text("bearing_type").startswith("axial_")
    bore_mm = own.bore_mm or (seat_mm and own_bearings.usual_bores_mm(seat_mm)[0])
    host = machine.body(outer if machine.body(inner) is turning else inner)
    hole_mm = around.hole if around else None
    return Support(
        own, turning, host, point, radial, takes, seat_mm, bore_mm and tidy(bore_mm), hole_mm
    )


def held_by(machine: Machine, body: Body, supports: list[Support]) -> Held:
    """Return how bearings hold a body axially. Where no arrangement can, it gets a doubt."""
    radial = sorted((one for one in supports if one.radial), key=lambda one: one.z_mm)
    if thrust := [one for one in supports if not one.radial]:
        return Held(_on_thrust_bearings(machine, body, radial, thrust))
    holding = [one for one in radial if one.takes]
    if unknown := [one.name for one in radial if one.takes is None]:
        machine.notes.assumed.append(
            f"The model gives {', '.join(unknown)} no thrust role, so any arrangement is on offer."
        )
        return Held({})
    roles = [one.takes for one in holding]
    if roles in ([(-1,), (1,)], [(1,), (-1,)]):
        held = _as_a_pair(machine, holding)
        if [one.name for one in holding] != [radial[0].name, radial[-1].name]:
            held.keys["pair"] = [one.name for one in holding]
        return held
    locating = [one for one in holding if one.takes == (-1, 1)]
    if len(holding) != 1 or not locating:
        locating = locating or holding
        choice = " or ".join(one.name for one in locating)
        taken = f"{choice} locates it" if choice else "it may take any"
        machine.notes.assumed.append(
            f"The thrust roles on {body.main} fit no arrangement, so {taken}."
        )
    return Held(_locating(radial, locating))


def _locating(radial: list[Support], locating: list[Support]) -> Keys:
    names = [one.name for one in radial]
    return (
        {"arrangements": [LOCATING[names.index(one.name)] for one in locating]} if locating else {}
    )


def _as_a_pair(machine: Machine, pair: list[Support]) -> Held:
    adjusted = [one.own.family in own_bearings.ADJUSTED for one in pair if one.own.family]
    inward = pair[0].takes == (-1,)
    if not adjusted:
        return Held(
            {"arrangements": ["cross_located", "face_to_face"] if inward else ["back_to_back"]}
        )
    if inward and not any(adjusted):
        return Held({"arrangements": ["cross_located"]})
    arrangement = "face_to_face" if inward else "back_to_back"
    unlike = tuple(one.name for one in pair if one.own.family not in ("", *own_bearings.ADJUSTED))
    if unlike:
        machine.notes.assumed.append(
            f"{pair[0].name} and {pair[1].name} are {arrangement}, for their thrust roles. That "
            "needs tapered or angular contact bearings, unlike the model's."
        )
    return Held({"arrangements": [arrangement]}, unlike)


def _on_thrust_bearings(
    machine: Machine, body: Body, radial: list[Support], thrust: list[Support]
) -> Keys:
    ways = [way for one in thrust for way in one.takes or ()]
    if not all(one.takes for one in thrust) or len(set(ways)) < len(ways):
        body.doubts.append("its thrust bearings do not each take a way of their own")
        return {}
    keys: Keys = {"thrust_bearings": {one.name: _SIDES[one.takes or ()] for one in thrust}}
    if sharing := [one.name for one in radial if set(one.takes or ()) & set(ways)]:
        machine.notes.assumed.append(
            f"{', '.join(sharing)} takes none of the thrust that a thrust bearing can take."
        )
    return keys | _locating(radial, [one for one in radial if set(one.takes or ()) - set(ways)])


def within_hosts(machine: Machine, body: Body, supports: list[Support], keys: Keys) -> None:
    """Leave one arrangement to a shaft that loads another, as that load must be known."""
    seated = [one for one in supports if not one.host.held]
    if "arrangements" not in keys or not any(one.takes for one in seated):
        return
    possible = [name for name in keys["arrangements"] if name not in ADJUSTED]
    if not possible:
        body.doubts.append(f"{seated[0].name} is adjusted, and sits in another shaft")
    elif possible[:1] != keys["arrangements"]:
        keys["arrangements"] = possible[:1]
        machine.notes.assumed.append(f"{body.name} is {possible[0]}, as it loads another shaft.")
