"""The review of a bearing's oil film and grease."""

from functools import partial

import numpy as np

from optsel.inputs.words import rounded, telling_digits, with_unit
from optsel.physics import grease, life, viscosity
from optsel.physics.arrays import Array, ratio
from optsel.rating.figures import steps_of
from optsel.rating.running import Running
from optsel.result.review.points import HOT_C, Point, Points, graded, in_step, least, lowest_step
from optsel.study.conditions import Lubricant

_FOR_SLOW_SHAFTS = ("VG 1000", "VG 1500")  # chosen


def thicker_oil(run: Running, kappa: float, steps: Array) -> str:
    """Name the thinnest like oil that gives a kappa in some steps, unless it would overheat."""
    oil = run.settings.oil
    stated = run.settings.stated.lubricant
    if oil is None or stated is None:
        return ""
    wanted = steps_of(run, steps & run.turning) > 0
    thinnest = viscosity.least_grade(
        needed_mm2s=kappa * steps_of(run, run.rated_mm2s)[wanted],
        temperature_c=steps_of(run, run.temperature_c)[wanted],
        index=oil.grade_index,
    )
    for grade in (g for g in viscosity.ISO_GRADES if thinnest and g >= thinnest):
        lubricant = Lubricant(vg=grade, base=stated.base, viscosity_index=stated.viscosity_index)
        trial = run.under(lubricant=lubricant, lubrication=run.settings.lubrication)
        if trial.temperature_c.max() > max(HOT_C, run.temperature_c.max()):
            break
        if (steps_of(run, trial.kappa)[wanted] >= kappa).all():
            name = f"VG {grade} synthetic" if oil.base == "synthetic" else f"VG {grade}"
            return f"a grease with a base oil of {name}" if run.greased.item() else name
    return ""


def _helped(run: Running) -> Array:
    """Mark the steps in which EP additives would count."""
    counted = life.ep_additives_count(kappa=run.kappa, e_c=run.e_c, temperature_c=run.temperature_c)
    return np.asarray(counted & (run.settings.life_model == "modified"))


def _film_advice(run: Running, kappa: float) -> str:
    thin = run.turning & (run.kappa < 1)
    cures = [oil] if (oil := thicker_oil(run, 1, thin)) else []
    if (_helped(run) | ~thin).all():
        cures.append("EP additives (conditions.ep_additives)")
    advice = f"Use {', or '.join(cures)}." if cures else "No oil grade cures that."
    if oil.startswith(_FOR_SLOW_SHAFTS):
        advice += " So thick an oil may overheat any faster bearing that shares it."
    return f"{advice} Size it on static safety." if kappa < life.KAPPA_RANGE[0] else advice


def film(run: Running) -> Points:
    """A film that stated EP additives make up for is no risk."""
    if run.settings.oil is None:
        return
    modified = run.settings.life_model == "modified"
    has_ep = run.settings.stated.ep_additives
    kappa, where = least(run, np.where(_helped(run), np.inf, run.kappa) if has_ep else run.kappa)
    if kappa < 1:
        figure = f"kappa is {min(kappa, 0.99):.2g}{where}"
        if kappa < life.KAPPA_RANGE[0]:
            figure += ", below ISO 281's 0.1"
            if modified:
                figure += ", so a_ISO is set to 0.1"
        yield Point(
            "thin film",
            graded(1 - kappa, caution=0.2, risk=0.9),
            f"{figure}.",
            partial(_film_advice, run, kappa),
            excess=-kappa,
        )
    e_c, where = least(run, run.e_c)
    if modified and e_c < 0.2:
        dirty = f"e_C is {e_c:.2g}{where}, and wear is not rated"
        yield Point(
            "heavy contamination",
            "risk" if e_c < 0.05 else "caution",
            f"{dirty}. Filter or seal it, and state the cleaner level.",
            excess=-e_c,
        )


def greasing(run: Running) -> Points:
    if name := run.settings.oil and run.settings.oil.grease:
        start_c = run.settings.stated.start_temperature
        hottest_c = run.temperature_c.max()
        coldest_c = min(run.temperature_c.min(), np.inf if start_c is None else start_c)
        suited = [n for n, g in grease.GREASES.items() if g.covers(coldest_c, hottest_c)]
        if name not in suited:
            span = f"{grease.GREASES[name].lowest_c:g} to {grease.GREASES[name].highest_c:g} °C"
            advice = f"Use {' or '.join(suited)}." if suited else "No named grease covers it."
            yield Point(
                "grease failure",
                "risk",
                f"the temperature leaves the range of {name}, {span}. {advice}",
            )
    if not run.greased.item():
        return
    n_dm = run.speed_rpm * run.b.mean_diameter_mm
    most = grease.recommended_n_dm(
        limits=run.family.grease_n_dm_limits(run.b, run.loads),
        load_ratio=run.load_n / run.b.rating_n,
    )
    step = lowest_step(run, ratio(most, n_dm))
    own, limit = (float(steps_of(run, value)[step]) for value in (n_dm, most))
    if own > limit:
        fast = f"n dm is {rounded(own)}{in_step(run, step)}"
        guide = f"SKF recommends about {rounded(limit)} at most at this load (estimate)"
        advice = "Use an open bearing in oil" if run.b.capped.item() else "Use oil"
        yield Point(
            "too fast for grease",
            graded(own / limit, risk=1.5),
            f"{fast}, and {guide}. {advice}, or ask the maker.",
            excess=own / limit,
        )


def grease_life(run: Running) -> Points:
    if not (run.family.ball and run.b.capped.item()):
        return
    beyond = np.isnan(steps_of(run, run.grease_life_h)) & (run.share > 0)
    if not beyond.any():
        return
    step = int(beyond.argmax())
    load = run.while_turning(run.load_n / run.b.rating_n, 0.0)
    ranges = (
        ("n dm", run.speed_rpm * run.b.mean_diameter_mm, grease.LIFE_MOST_N_DM, ""),
        ("P/C", load, grease.LIFE_MOST_LOAD_RATIO, ""),
        ("the temperature", run.temperature_c, grease.LIFE_MOST_C, "°C"),
    )
    passed = " and ".join(
        f"{name} is {with_unit(own, unit, telling_digits(own, most))}, "
        f"above {with_unit(most, unit)}"
        for name, value, most, unit in ranges
        if (own := float(steps_of(run, value)[step])) > most
    )
    if passed:
        ends = f"{passed}{in_step(run, step)}, where FYH's formula ends"
        advice = "Ask the maker, or relubricate an open bearing."
        yield Point(
            "grease life out of range",
            "caution",
            f"{ends}, so no require.grease_life is met. {advice}",
        )
