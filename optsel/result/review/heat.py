"""The review of a bearing's temperature."""

from functools import partial

import numpy as np

from optsel.physics import heat
from optsel.rating.figures import steps_of
from optsel.rating.running import Running
from optsel.result.review.points import HOT_C, Point, Points, graded, in_step, least, lowest_step

_UNSTABLE_C = 120.0  # above this, rings with no special heat treatment change size
_NEAR_K = 15.0


def _outcome(hottest_c: float) -> str:
    return f"settle at {hottest_c:.0f} °C" if hottest_c < heat.HOTTEST_C else "never settle"


def _if_short(run: Running, also: str = "") -> str:
    """Offer the balance over the cycle, where that leaves a solved bearing clearly cooler."""
    if run.settings.over_cycle or len(run.share) == 1:
        return ""
    cycle_c = run.under(heat_balance="cycle").temperature_c.max()
    if cycle_c > run.temperature_c.max() - 5:
        return ""
    keys = f"{also}conditions.heat_balance to cycle"
    return f" If no step lasts long enough to warm it, set {keys}: it would {_outcome(cycle_c)}."


def _cooling_advice(run: Running) -> str:
    """Say how to keep a bearing below `HOT_C`."""
    if run.settings.surroundings_c is None or run.service.coldest_c.max() > HOT_C:
        return "Lower the stated temperature, or ask the maker for a heat-stabilised bearing."
    return f"Set require.temperature, or cool it and state conditions.cooling.{_if_short(run)}"


def _solving_advice(run: Running) -> str:
    """Say what solving the temperature, which is so far only stated, would show."""
    sump_c = float(run.temperature_c.min())
    solved = run.under(sump_temperature=sump_c)
    hottest_c = solved.temperature_c.max()
    key = f"conditions.sump_temperature to {sump_c:g}"
    if hottest_c <= HOT_C:
        return f"To rate that, set {key}: it would {_outcome(hottest_c)}."
    hot = f"Over a sump of {sump_c:g} °C it would {_outcome(hottest_c)}, so it needs more cooling."
    return hot + _if_short(solved, f"{key} and ")


def overheating(run: Running) -> Points:
    solved = run.settings.surroundings_c is not None
    over_cycle = run.settings.over_cycle
    coolness, where = least(run, -run.temperature_c, turning=False)
    pace, pace_where = least(run, run.reference_speed_margin)
    if -coolness > HOT_C:
        state = f"runs at {-coolness:.0f} °C"
        if solved and -coolness >= heat.HOTTEST_C:
            state = f"does not settle below {heat.HOTTEST_C:g} °C"
        where = "" if solved and over_cycle else where
        yield Point(
            "overheating",
            graded(-coolness, risk=_UNSTABLE_C),
            f"it {state}{where}.",
            partial(_cooling_advice, run),
            excess=-coolness,
        )
    elif solved and run.settings.oil:
        return  # its own heat balance says more than a speed rating
    elif pace < 1:
        over = f"it runs at {1 / pace:.2f} times its reference speed{pace_where}"
        yield Point(
            "overheating",
            graded(1 / pace, risk=1.5),
            f"{over}. Set require.reference_speed.",
            partial(_solving_advice, run) if run.settings.oil else str,
            excess=-pace,
        )
    elif run.settings.oil and not run.within_thermal_speed():
        cooled, where = least(run, run.thermal_speed_margin())
        if cooled < 1:
            where = " over the cycle" if over_cycle else where
            over = f"it runs at {1 / cooled:.2f} times its thermal speed{where}"
            yield Point(
                "overheating",
                graded(1 / cooled, caution=1.1, risk=2),
                f"{over}.",
                partial(_solving_advice, run),
                excess=-cooled,
            )


def runaway(run: Running) -> Points:
    """Warn where the heat balance has a second stable root."""
    if run.settings.surroundings_c is None or run.settings.oil is None:
        return
    tipping_c, hotter_c = (steps_of(run, found) for found in run.hotter_balance_c())
    if np.isnan(tipping_c).all():
        return
    step = lowest_step(run, tipping_c)
    where = "" if run.settings.over_cycle else in_step(run, step)
    settled_c = steps_of(run, run.temperature_c)[step]
    cold = f"from cold it settles at {settled_c:.0f} °C{where}"
    hot = f"once past {tipping_c[step]:.0f} °C its friction outgrows its cooling, and it would"
    advice = "Cool it, and state conditions.cooling."
    if hotter_c[step] < heat.HOTTEST_C:
        advice += f" To rate it hot, set conditions.temperature to {hotter_c[step]:.0f}."
    yield Point(
        "thermal runaway",
        "risk" if tipping_c[step] - settled_c < _NEAR_K else "caution",
        f"{cold}, but {hot} {_outcome(hotter_c[step])}. {advice}",
        excess=float(settled_c - tipping_c[step]),
    )
