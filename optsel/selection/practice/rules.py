"""The eight rules of practice, each with its reason and its source.

A rule looks at a bearing by itself, beside the shaft's other bearing, or once it is rated. It
answers None where it has nothing to say.
"""

from collections.abc import Callable
from functools import lru_cache, reduce
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.inputs.words import rounded, telling_digits
from optsel.loads.room import TOUCHING_MM
from optsel.physics.arrays import Array, ratio
from optsel.physics.families.angular import FourPointContactBall
from optsel.selection import set_limits
from optsel.selection.practice.placed import Placed, Reading, unless
from optsel.selection.practice.shafts import room_in
from optsel.selection.practice.slope_limits import slope_limits_mrad
from optsel.study.values import SIZE_TOLERANCE_MM

Stage: TypeAlias = Literal["row", "partner", "rated"]
ASSUMED_SLOPE_ALLOWANCE = 1.5
_DIAMETER_POWER = 0.352  # the cube root, and the size factor's share
_THIN_SERIES = ("618", "619", "160")
_NO_PLAY = ("double_row_angular_contact_ball", "four_point_contact_ball")


class Rule(NamedTuple):
    """`of_type` marks the rules that a position escapes by naming its type of bearing."""

    name: str
    tests: dict[Stage, Callable[[Placed], Reading | None]]
    of_type: bool = False

    @property
    def key(self) -> str:
        return f"practice.{self.name}"


def _four_point(at: Placed) -> Reading:
    """Under mostly radial load its balls touch at four points, and slide. SKF asks for
    Fa >= 1.27 Fr, unless the bearing is radially relieved."""
    share, least = at.least("thrust_over_radial"), FourPointContactBall.least_thrust_ratio
    return Reading(
        share / least,
        lambda: (
            f"{at.label} has Fa/Fr {share.item():.2f}, where a four-point bearing needs {least}"
        ),
    )


def _ribs(at: Placed) -> Reading:
    """The roller ends slide on the ribs, and SKF's thrust limit assumes kappa 2. That it falls in
    proportion below 2 is our own choice."""
    margin = at.least("ribs_in_film")
    return Reading(
        margin,
        lambda: (
            f"the thrust on {at.label} is {rounded(ratio(100, margin).item())} % of what its ribs "
            "take in this oil film"
        ),
    )


@lru_cache(maxsize=8)
def _soft(catalogue: Catalogue) -> tuple[Array, Array]:
    family, thin = catalogue["family"], np.isin(catalogue["series_code"], _THIN_SERIES)
    return thin & (family == "deep_groove_ball"), family == "self_aligning_ball"


def _gear_support(at: Placed) -> Reading | None:
    """Self-aligning and thin-section ball bearings are too soft to hold a mesh, and NTN advises
    against thrust on the first. The rule is our own choice."""
    if at.support is None or not at.carries("cylindrical", "bevel", "worm", "planetary"):
        return None
    thin, aligning = (own[at.rows] for own in _soft(at.job.catalogue))
    return unless(
        thin | aligning,
        lambda: (
            f"{at.label} is a {'thin-section' if thin.item() else 'self-aligning'} ball bearing, "
            "which is too soft for a gear's shaft"
        ),
    )


def _held_without_play(at: Placed) -> Reading | None:
    """Axial play shifts a bevel gear's contact pattern. The rule is our own choice, after FAG's
    mounting examples. Two thrust bearings count as adjusted against each other."""
    if not (at.slot.role == "locating" or at.slot.relieved) or not at.carries("bevel"):
        return None
    return unless(
        ~np.isin(at("family"), _NO_PLAY) & (at("units") == 1),
        lambda: f"{at.label} locates the bevel gear with axial play",
        of_shaft=True,
    )


def _not_cross_located(at: Placed) -> Reading | None:
    if at.slot.role != "cross_locating" or not at.leads or not at.carries("bevel"):
        return None
    every = np.ones(np.broadcast(at.rows, at.partner.rows).shape, dtype=bool)
    return unless(
        every, lambda: "cross-located, it leaves its bevel gear axial play", of_shaft=True
    )


def _partners(at: Placed) -> Reading | None:
    """Two bearings that hold a shaft between them should yield alike, so SKF pairs bearings of one
    family. That they are of one maker too is our own choice."""
    if at.slot.role not in ("adjusted", "cross_locating") or not at.leads:
        return None
    makers = set_limits.classes(at.job.catalogue, "manufacturer")
    mixed = at("kind") != at.partner("kind")
    return unless(
        mixed | (makers[at.rows] != makers[at.partner.rows]),
        lambda: (
            f"{at.label} and {at.partner.label} hold it between them, but are not of one "
            + ("family" if mixed.item() else "maker")
        ),
        of_shaft=True,
    )


def _slope(at: Placed) -> Reading | None:
    """A tilted roller carries its load on its edge, which ISO 281 does not rate. An assumed shape
    is some 1.2 to 1.6 times too soft, so it is allowed 1.5 times the limit, by our own choice."""
    if (model := at.shaft) is None or not model.beams:
        return None
    table = model.by_bores(*(bores_mm := at.bores_mm))
    own_mrad = table.tilt_mrad[at.support][table.cells(*bores_mm)]
    limit_mrad, assumed = slope_limits_mrad(at.job.catalogue)[at.rows], model.outlines[0].assumed

    def text() -> str:
        own, limit = own_mrad.item(), limit_mrad.item()
        shaft = "the assumed shaft" if assumed else "the shaft"
        tilt = rounded(own, telling_digits(own, limit))
        return f"{shaft} tilts {at.label} by {tilt} mrad, and it takes {rounded(limit)}"

    allowed_mrad = limit_mrad * (ASSUMED_SLOPE_ALLOWANCE if assumed else 1)
    return Reading(ratio(allowed_mrad, own_mrad), text, load_power=1.0)


def _seat_strength(at: Placed) -> Reading | None:
    """A seat must outlast its bearing, by Goodman's diameter (Shigley, section 7-4) and our own
    default factors. A stated shoulder must reach the maker's da_min, to back the ring."""
    if (shaft := at.shaft) is None or at.support is None:
        return None
    bore_mm, needed_mm = at("bore_mm"), at("shaft_shoulder_mm")
    least_mm = np.zeros(bore_mm.shape)
    if shaft.beams:
        least_mm = shaft.least_bores_mm(at.support, bore_mm).min(axis=0)
    stated = [outline.shoulder_mm(at.support, bore_mm) for outline in shaft.outlines]
    shoulder_mm, strength = np.fmin.reduce(stated), ratio(bore_mm, least_mm)
    low = shoulder_mm < needed_mm - SIZE_TOLERANCE_MM

    def text() -> str:
        if low.item() and strength.item() >= 1:
            return (
                f"the stated shoulder is {shoulder_mm.item():g} mm, and {at.label} needs "
                f"{needed_mm.item():g} mm"
            )
        least = rounded(least_mm.item(), telling_digits(least_mm.item(), bore_mm.item()))
        return f"the seat of {at.label} is {bore_mm.item():g} mm, and its loads need {least} mm"

    margin = np.where(low, np.minimum(strength, shoulder_mm / needed_mm), strength)
    return Reading(margin, text, load_power=_DIAMETER_POWER)


def _outer_torque(at: Placed) -> Reading | None:
    """With no `coupling_at`, some end must take the outer torque. A seat that is too thin in any
    case has broken the rule already."""
    if (shaft := at.shaft) is None or not at.leads or not shaft.beams or len(shaft.ends) == 1:
        return None
    bores_mm = shaft.at_supports(*at.bores_mm)
    seats = [ratio(d, shaft.least_bores_mm(i, d)) for i, d in enumerate(bores_mm)]
    margin = reduce(np.minimum, seats).max(axis=0)
    thin_anyway = reduce(np.minimum, (own.max(axis=0) for own in seats)) < 1

    def text() -> str:
        needs = (
            f"{name} needs {rounded(shaft.least_bores_mm(i, d).max())} mm, and has {d.item():g} mm"
            for i, (name, d) in enumerate(zip(shaft.supports, bores_mm, strict=True))
        )
        return f"to carry the outer torque, {'; or '.join(needs)}"

    return Reading(np.where(thin_anyway, np.inf, margin), text, True, _DIAMETER_POWER)


def _clear_of_gears(at: Placed) -> Reading | None:
    """No gear may cut another shaft's bearing. This is geometry."""
    near = [one for case in at.job.cases for one in room_in(case).beside.get(at.position, [])]
    if not near:
        return None
    outside_mm, width_mm = at("outside_mm"), at("width_mm")
    cut = [one.cuts(outside_mm, width_mm) for one in near]

    def text() -> str:
        cutting = (one for one, own in zip(near, cut, strict=True) if own.item())
        worst = min(cutting, key=lambda one: one.outside_mm)
        across = rounded((outside_mm.item() - worst.outside_mm) / 2)
        along = rounded((width_mm.item() - worst.width_mm) / 2)
        subject = f"{worst.gear.name} cuts {at.label} at {at.position}"
        return f"{subject} by {across} mm radially and {along} mm axially"

    return unless(reduce(np.logical_or, cut), text)


def _shaft_clear_of_gears(at: Placed) -> Reading | None:
    """Nor may it cut the shaft, even where that is no thicker than its smaller seat."""
    if (shaft := at.shaft) is None or not at.leads or not shaft.passing:
        return None
    bores_mm = at.bores_mm
    if not shaft.near_up_to(max(own.max() for own in bores_mm)):
        return unless(np.zeros(np.broadcast(*bores_mm).shape, dtype=bool), str, of_shaft=True)
    table = shaft.by_bores(*bores_mm)
    index = table.cells(*bores_mm)

    def text() -> str:
        overlaps_mm = table.overlap_mm[:, index[0].item(), index[1].item()]
        gear = shaft.passing[int(overlaps_mm.argmax())].gear
        return f"{gear.name} cuts shaft {shaft.name} by {rounded(overlaps_mm.max())} mm"

    return unless(table.overlap_mm.max(axis=0)[index] > TOUCHING_MM, text, of_shaft=True)


ROOM = Rule("room", {"row": _clear_of_gears, "partner": _shaft_clear_of_gears})
RULES = (
    Rule("four_point", {"rated": _four_point}, of_type=True),
    Rule("ribs", {"rated": _ribs}),
    Rule("gear_support", {"row": _gear_support}, of_type=True),
    Rule("mesh_position", {"row": _held_without_play, "partner": _not_cross_located}, of_type=True),
    Rule("partners", {"partner": _partners}, of_type=True),
    Rule("slope", {"partner": _slope}),
    Rule("shaft_strength", {"row": _seat_strength, "partner": _outer_torque}),
    ROOM,
)
