"""The design review of a pick: each warning names a risk, its figure and a remedy.

Advice must work when followed: it names only keys that act in the study as it stands, and a
figure that it promises comes from rating the bearing with that change.
"""

import math
from functools import partial

import numpy as np

from optsel.inputs.words import rounded
from optsel.physics import viscosity
from optsel.physics.arrays import ratio, some
from optsel.physics.families.angular import FourPointContactBall
from optsel.physics.families.self_aligning import SphericalRoller
from optsel.physics.families.thrust import SphericalRollerThrust
from optsel.rating.figures import over_cycle, steps_of
from optsel.rating.running import Running
from optsel.result import mounting
from optsel.result.review.heat import overheating, runaway
from optsel.result.review.lubrication import film, grease_life, greasing, thicker_oil
from optsel.result.review.points import Point, Points, least
from optsel.result.special_types import raceways
from optsel.selection.practice import seat_fits

LONG_STANDSTILL_SHARE = 0.05


def review(run: Running) -> dict[str, Point]:
    """Return the points against one bearing, by code."""
    parts = (
        _loads,
        film,
        overheating,
        runaway,
        greasing,
        grease_life,
        _seats,
        _ranges,
        _gaps,
        raceways,
    )
    return {point.code: point for part in parts for point in part(run)}


def _resting_share(run: Running) -> float:
    if run.always_turning:
        return 0.0
    return float((run.share * ~run.turning * steps_of(run, run.static_load_n > 0)).sum())


def _loads(run: Running) -> Points:
    margin, where = least(run, run.minimum_load_margin)
    if margin < 1:
        load = f"the load is {min(100 * margin, 99):.0f} % of the minimum load{where}"
        unloaded = (run.turning & (run.static_load_n == 0)).any()  # then no bearing would pass
        yield Point(
            "skidding",
            "caution" if margin < 0.5 else "note",
            f"{load}. Preload it{'' if unloaded else ', or set require.minimum_load'}.",
            excess=-margin,
        )
    if isinstance(run.family, SphericalRollerThrust):
        guide = 4.0
    elif run.family.ball:
        guide = 1.0
    else:
        guide = 1.5
    safety, where = least(run, run.static_safety, turning=False)
    if safety < guide:
        low = f"S0 is {safety:.2f}{where}, below the usual {guide:g}"
        yield Point(
            "brinelling",
            "risk" if safety < 1 else "caution",
            f"{low}. Set require.static_safety to {guide:g}.",
            excess=-safety,
        )
    if (resting := _resting_share(run)) >= LONG_STANDSTILL_SHARE:
        still = f"it stands under load {100 * resting:.0f} % of the time"
        yield Point(
            "false brinelling",
            "caution",
            f"{still}. If it is shaken then, damp that or use anti-wear additives.",
        )
    if run.family.thrust_ways == 0 and some(run.loads.axial_n):
        yield from _ribs(run)
    if isinstance(run.family, FourPointContactBall):
        share, where = least(run, ratio(run.loads.axial_n, run.loads.radial_n))
        if share < run.family.least_thrust_ratio:
            low = f"Fa/Fr is {share:.2f}{where}, below 1.27, so the balls slide"
            advice = "Give it more thrust, or see whether other families fit this position."
            yield Point("four-point contact", "risk", f"{low}. {advice}", excess=-share)


def _ribs_advice(run: Running) -> str:
    oil = thicker_oil(run, 2, run.loads.axial_n > 0)
    return f"Use {oil}, or move the thrust." if oil else "Move the thrust."


def _ribs(run: Running) -> Points:
    margin, where = least(run, ratio(run.thrust_limit_n, run.loads.axial_n), turning=False)
    if margin == 0:  # it can take no thrust here, and fails that check
        return
    if over_cycle(run, "ribs_in_film").item() < 1 <= margin:
        kappa, _ = least(run, np.where(run.loads.axial_n > 0, run.kappa, np.inf))
        thin = f"their thrust limit assumes kappa 2, and it is {min(kappa, 1.9):.2g}"
        yield Point("overloaded ribs", "risk", f"{thin}.", partial(_ribs_advice, run), -kappa)
    elif margin < 1.25:
        used = f"thrust is {rounded(float(ratio(100, margin)))} % of the ribs' limit{where}"
        advice = "Back the ribs to half their height, or move the thrust."
        yield Point("overloaded ribs", "caution", f"{used}. {advice}", excess=-margin)


def _seats(run: Running) -> Points:
    if mounting.is_tight(run):
        fits = f"{seat_fits.shaft_class(run)}/{seat_fits.housing_class(run)}"
        left = run.settings.clearance
        bought = mounting.clearance_to_buy(run)
        advice = f"Buy {bought}, to be left with {left}." if bought != left else "Ask the maker."
        yield Point(
            "lost clearance",
            "note" if bought != left else "caution",
            f"the tight fits ({fits}) take up clearance. {advice}",
        )


def _ranges(run: Running) -> Points:
    """Warn where a formula is used outside its range."""
    b = run.b
    family = run.family
    settings = run.settings
    most_n = b.rating_n.item() / 2
    if family.ball and not family.thrust_bearing:
        most_n = min(most_n, b.static_rating_n.item())
    margin, where = least(run, ratio(most_n, run.load_n))
    if margin < 1:
        bound = "0.5 C" if most_n == b.rating_n.item() / 2 else "C0"
        yield Point(
            "life formula out of range",
            "risk",
            f"P is {1 / margin:.2f} times {bound}{where}. Ask the maker.",
            excess=-margin,
        )
    if some(run.loads.axial_n * (b.f0.item() / b.static_rating_n.item()) > 6.89):
        yield Point(
            "load factors out of range",
            "caution",
            "f0 Fa/C0 is above 6.89, where ISO 281's table ends.",
        )
    if (
        settings.oil
        and not settings.oil.fixed
        and some(run.viscosity_mm2s < viscosity.WALTHER_LEAST_MM2S)
    ):
        yield Point(
            "viscosity out of range",
            "caution",
            "Walther's equation holds above 2 mm²/s. State the oil's own as "
            "conditions.lubricant: {viscosity: ...}.",
        )
    if (
        settings.stated.misalignment
        and isinstance(family, SphericalRoller)
        and seat_fits.load_ratio(run) > 0.1
    ):
        yield Point(
            "misalignment out of range",
            "caution",
            "its limit holds up to P = 0.1 C. Ask the maker.",
        )


def _gaps(run: Running) -> Points:
    """Warn where a figure is missing, or the friction model falls short."""
    b = run.b
    settings = run.settings
    if math.isnan(run.listed_limit_rpm.item()) and some(run.turning):
        yield Point(
            "speed not checked",
            "caution",
            "the catalogue gives it no speed limit. Add its n_lim_rpm.",
        )
    if b.seal_code.item() and settings.friction_model != "skf":
        advice = "Use friction_model skf" if settings.oil else "State conditions.lubricant"
        if not settings.oil and settings.stated.friction_model:
            advice += ", and use friction_model skf"
        yield Point(
            "seal friction left out",
            "note",
            f"the {settings.friction_model} model has none. {advice}.",
        )
    if settings.stated.oil_level and np.any(run.torques.drag):
        deep = (settings.stated.oil_level or 0) > b.mean_diameter_mm.item() / 2
        if run.viscosity_mm2s.max() > (250 if deep else 500):
            yield Point(
                "drag out of range", "note", "the oil is thicker than SKF's drag formula covers."
            )
