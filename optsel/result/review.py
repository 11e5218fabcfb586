"""The design review of a pick: each warning names a risk, its figure and a remedy.

Advice must work when followed: it names only keys that act in the study as it stands, and a
figure that it promises comes from rating the bearing with that change.
"""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from optsel.inputs.words import rounded, telling_digits, with_unit
from optsel.physics import grease, heat, life, viscosity
from optsel.physics.arrays import Array, Num, ratio
from optsel.physics.families.angular import FourPointContactBall
from optsel.physics.families.self_aligning import SphericalRoller
from optsel.physics.families.thrust import SphericalRollerThrust
from optsel.rating.figures import steps_of
from optsel.rating.running import Running
from optsel.result import mounting, special_types
from optsel.study.conditions import Lubricant

Findings: TypeAlias = Iterator[tuple[str, str]]  # a risk, and its text
HOT_C = 100.0
LONG_STANDSTILL_SHARE = 0.05


def review(run: Running) -> dict[str, str]:
    """Return the warnings for one bearing, by risk."""
    parts = (
        _loads,
        _film,
        _heat,
        _runaway,
        _grease,
        _grease_life,
        _seats,
        _ranges,
        _gaps,
        special_types.risks,
    )
    return {risk: f"{risk}: {text}" for part in parts for risk, text in part(run)}


def _lowest_step(run: Running, value: Num) -> int:
    steps = steps_of(run, value)
    return int(np.where(np.isnan(steps), np.inf, steps).argmin())


def _in_step(run: Running, step: int) -> str:
    return f" in step {run.service.duty.name(step)}" if len(run.share) > 1 else ""


def _least(run: Running, value: Num, *, turning: bool = True) -> tuple[float, str]:
    """Return a figure's least value, and the words that name its step."""
    value = run.while_turning(value, np.inf) if turning else value
    step = _lowest_step(run, value)
    return float(steps_of(run, value)[step]), _in_step(run, step)


def _loads(run: Running) -> Findings:
    margin, where = _least(run, run.minimum_load_margin)
    if margin < 1:
        load = f"the load is {min(100 * margin, 99):.0f} % of the minimum load{where}"
        unloaded = (run.turning & (run.static_load_n == 0)).any()  # then no bearing would pass
        yield (
            "skidding",
            f"{load}. Preload it{'' if unloaded else ', or set require.minimum_load'}.",
        )
    if isinstance(run.family, SphericalRollerThrust):
        guide = 4.0
    elif run.family.ball:
        guide = 1.0
    else:
        guide = 1.5
    safety, where = _least(run, run.static_safety, turning=False)
    if safety < guide:
        low = f"S0 is {safety:.2f}{where}, below the usual {guide:g}"
        yield "brinelling", f"{low}. Set require.static_safety to {guide:g}."
    resting = float((run.share * ~run.turning * steps_of(run, run.static_load_n > 0)).sum())
    if resting >= LONG_STANDSTILL_SHARE:
        still = f"it stands under load {100 * resting:.0f} % of the time"
        yield (
            "false brinelling",
            f"{still}. If it is shaken then, damp that or use anti-wear additives.",
        )
    if run.family.thrust_ways == 0 and run.loads.axial_n.any():
        yield from _ribs(run)
    if isinstance(run.family, FourPointContactBall):
        share, where = _least(run, ratio(run.loads.axial_n, run.loads.radial_n))
        if share < run.family.least_thrust_ratio:
            low = f"Fa/Fr is {share:.2f}{where}, below 1.27, so the balls slide"
            advice = "Give it more thrust, or see whether other families fit this position."
            yield "four-point contact", f"{low}. {advice}"


def _ribs(run: Running) -> Findings:
    margin, where = _least(run, ratio(run.thrust_limit_n, run.loads.axial_n), turning=False)
    kappa, _ = _least(run, np.where(run.loads.axial_n > 0, run.kappa, np.inf))
    if margin == 0:  # it can take no thrust here, and fails that check
        return
    if margin < 1.25:
        used = f"thrust is {rounded(float(ratio(100, margin)))} % of the ribs' limit{where}"
        yield "overloaded ribs", f"{used}. Back the ribs to half their height, or move the thrust."
    elif kappa < 2:
        thin = f"their thrust limit assumes kappa 2, and it is {min(kappa, 1.9):.2g}"
        oil = _thicker_oil(run, 2, run.loads.axial_n > 0)
        yield "overloaded ribs", f"{thin}. {f'Use {oil}, or move' if oil else 'Move'} the thrust."


def _thicker_oil(run: Running, kappa: float, steps: Array) -> str:
    """Name the thinnest like oil that gives a kappa in some steps, unless it would overheat."""
    oil = run.settings.oil
    stated = run.settings.stated.lubricant
    if oil is None or stated is None:
        return ""
    wanted = steps_of(run, steps & run.turning) > 0
    least = viscosity.least_grade(
        needed_mm2s=kappa * steps_of(run, run.rated_mm2s)[wanted],
        temperature_c=steps_of(run, run.temperature_c)[wanted],
        index=oil.grade_index,
    )
    for grade in (g for g in viscosity.ISO_GRADES if least and g >= least):
        lubricant = Lubricant(vg=grade, base=stated.base, viscosity_index=stated.viscosity_index)
        trial = run.under(lubricant=lubricant, lubrication=run.settings.lubrication)
        if trial.temperature_c.max() > max(HOT_C, run.temperature_c.max()):
            break
        if (steps_of(run, trial.kappa)[wanted] >= kappa).all():
            name = f"VG {grade} synthetic" if oil.base == "synthetic" else f"VG {grade}"
            return f"a grease with a base oil of {name}" if run.greased.item() else name
    return ""


def _film(run: Running) -> Findings:
    """A film that stated EP additives make up for is no risk."""
    if run.settings.oil is None:
        return
    modified = run.settings.life_model == "modified"
    has_ep = run.settings.stated.ep_additives
    helped = modified & life.ep_additives_count(
        kappa=run.kappa, e_c=run.e_c, temperature_c=run.temperature_c
    )
    kappa, where = _least(run, np.where(helped & bool(has_ep), np.inf, run.kappa))
    if kappa < 1:
        thin = run.turning & (run.kappa < 1)
        cures = [oil] if (oil := _thicker_oil(run, 1, thin)) else []
        if (helped | ~thin).all():
            cures.append("EP additives (conditions.ep_additives)")
        advice = f"Use {', or '.join(cures)}." if cures else "No oil grade cures that."
        figure = f"kappa is {min(kappa, 0.99):.2g}{where}"
        if kappa < life.KAPPA_RANGE[0]:
            figure += ", below ISO 281's 0.1"
            if modified:
                figure += ", so a_ISO is set to 0.1"
            advice += " Size it on static safety."
        yield "thin film", f"{figure}. {advice}"
    e_c, where = _least(run, run.e_c)
    if modified and e_c < 0.2:
        dirty = f"e_C is {e_c:.2g}{where}, and wear is not rated"
        yield "heavy contamination", f"{dirty}. Filter or seal it, and state the cleaner level."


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


def _heat(run: Running) -> Findings:
    solved = run.settings.surroundings_c is not None
    over_cycle = run.settings.over_cycle
    coolness, where = _least(run, -run.temperature_c, turning=False)
    pace, pace_where = _least(run, ratio(run.b.reference_rpm, run.speed_rpm))
    if -coolness > HOT_C:
        state = f"runs at {-coolness:.0f} °C"
        if solved and -coolness >= heat.HOTTEST_C:
            state = f"does not settle below {heat.HOTTEST_C:g} °C"
        where = "" if solved and over_cycle else where
        yield "overheating", f"it {state}{where}. {_cooling_advice(run)}"
    elif solved and run.settings.oil:
        return  # its own heat balance says more than a speed rating
    elif pace < 1:
        over = f"it runs at {1 / pace:.2f} times its reference speed{pace_where}"
        other = _solving_advice(run) if run.settings.oil else ""
        yield "overheating", f"{over}. Set require.reference_speed. {other}".rstrip()
    elif run.settings.oil:
        cooled, where = _least(run, run.thermal_speed_margin())
        if cooled < 1:
            where = " over the cycle" if over_cycle else where
            over = f"it runs at {1 / cooled:.2f} times its thermal speed{where}"
            yield "overheating", f"{over}. {_solving_advice(run)}"


def _runaway(run: Running) -> Findings:
    """Warn where the heat balance has a second stable root."""
    if run.settings.surroundings_c is None or run.settings.oil is None:
        return
    tipping_c, hotter_c = (steps_of(run, found) for found in run.hotter_balance_c())
    if np.isnan(tipping_c).all():
        return
    step = _lowest_step(run, tipping_c)
    where = "" if run.settings.over_cycle else _in_step(run, step)
    cold = f"from cold it settles at {steps_of(run, run.temperature_c)[step]:.0f} °C{where}"
    hot = f"once past {tipping_c[step]:.0f} °C its friction outgrows its cooling, and it would"
    advice = "Cool it, and state conditions.cooling."
    if hotter_c[step] < heat.HOTTEST_C:
        advice += f" To rate it hot, set conditions.temperature to {hotter_c[step]:.0f}."
    yield "thermal runaway", f"{cold}, but {hot} {_outcome(hotter_c[step])}. {advice}"


def _grease(run: Running) -> Findings:
    if name := run.settings.oil and run.settings.oil.grease:
        start_c = run.settings.stated.start_temperature
        hottest_c = run.temperature_c.max()
        coldest_c = min(run.temperature_c.min(), np.inf if start_c is None else start_c)
        suited = [n for n, g in grease.GREASES.items() if g.covers(coldest_c, hottest_c)]
        if name not in suited:
            span = f"{grease.GREASES[name].lowest_c:g} to {grease.GREASES[name].highest_c:g} °C"
            advice = f"Use {' or '.join(suited)}." if suited else "No named grease covers it."
            yield "grease failure", f"the temperature leaves the range of {name}, {span}. {advice}"
    if not run.greased.item():
        return
    n_dm = run.speed_rpm * run.b.mean_diameter_mm
    most = grease.recommended_n_dm(
        limits=run.family.grease_n_dm_limits(run.b, run.loads),
        load_ratio=run.load_n / run.b.rating_n,
    )
    step = _lowest_step(run, ratio(most, n_dm))
    own, limit = (float(steps_of(run, value)[step]) for value in (n_dm, most))
    if own > limit:
        fast = f"n dm is {rounded(own)}{_in_step(run, step)}"
        guide = f"SKF recommends about {rounded(limit)} at most at this load (estimate)"
        advice = "Use an open bearing in oil" if run.b.capped.item() else "Use oil"
        yield "too fast for grease", f"{fast}, and {guide}. {advice}, or ask the maker."


def _grease_life(run: Running) -> Findings:
    beyond = np.isnan(steps_of(run, run.grease_life_h)) & (run.share > 0)
    if not (run.family.ball and beyond.any()):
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
        ends = f"{passed}{_in_step(run, step)}, where FYH's formula ends"
        advice = "Ask the maker, or relubricate an open bearing."
        yield "grease life out of range", f"{ends}, so no require.grease_life is met. {advice}"


def _seats(run: Running) -> Findings:
    if mounting.is_tight(run):
        fits = f"{mounting.shaft_class(run)}/{mounting.housing_class(run)}"
        left = run.settings.clearance
        bought = mounting.clearance_to_buy(run)
        advice = f"Buy {bought}, to be left with {left}." if bought != left else "Ask the maker."
        yield "lost clearance", f"the tight fits ({fits}) take up clearance. {advice}"


def _ranges(run: Running) -> Findings:
    """Warn where a formula is used outside its range."""
    b = run.b
    family = run.family
    settings = run.settings
    most_n = np.minimum(
        b.rating_n / 2, b.static_rating_n if family.ball and not family.thrust_bearing else np.inf
    )
    margin, where = _least(run, ratio(most_n, run.load_n))
    if margin < 1:
        bound = "0.5 C" if most_n.item() == b.rating_n.item() / 2 else "C0"
        yield (
            "life formula out of range",
            f"P is {1 / margin:.2f} times {bound}{where}. Ask the maker.",
        )
    if (b.f0 * run.loads.axial_n / b.static_rating_n > 6.89).any():
        yield "load factors out of range", "f0 Fa/C0 is above 6.89, where ISO 281's table ends."
    if (
        settings.oil
        and not settings.oil.fixed
        and run.viscosity_mm2s.min() < viscosity.WALTHER_LEAST_MM2S
    ):
        yield (
            "viscosity out of range",
            "Walther's equation holds above 2 mm²/s. State the oil's own as "
            "conditions.lubricant: {viscosity: ...}.",
        )
    if (
        settings.stated.misalignment
        and isinstance(family, SphericalRoller)
        and mounting.load_ratio(run) > 0.1
    ):
        yield "misalignment out of range", "its limit holds up to P = 0.1 C. Ask the maker."


def _gaps(run: Running) -> Findings:
    """Warn where a figure is missing, or the friction model falls short."""
    b = run.b
    settings = run.settings
    if np.isnan(run.listed_limit_rpm).any() and run.turning.any():
        yield "speed not checked", "the catalogue gives it no speed limit. Add its n_lim_rpm."
    if b.seal_code.item() and settings.friction_model != "skf":
        advice = "Use friction_model skf" if settings.oil else "State conditions.lubricant"
        if not settings.oil and settings.stated.friction_model:
            advice += ", and use friction_model skf"
        yield "seal friction left out", f"the {settings.friction_model} model has none. {advice}."
    if np.any(run.torques.drag):
        deep = (settings.stated.oil_level or 0) > b.mean_diameter_mm.item() / 2
        if run.viscosity_mm2s.max() > (250 if deep else 500):
            yield "drag out of range", "the oil is thicker than SKF's drag formula covers."
