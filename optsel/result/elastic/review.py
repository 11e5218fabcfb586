"""The findings of the elastic analysis, and what it assumes."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from optsel.inputs.words import rounded
from optsel.result.assumptions import gathered
from optsel.result.elastic.shafts import end_plays_mm, preloads_n
from optsel.result.keys import Finding
from optsel.result.review.findings import finding
from optsel.result.review.points import Point, Points, graded
from optsel.selection.elastic.assembly import Assembly
from optsel.selection.elastic.condensing import MOST_STEPS
from optsel.selection.elastic.lives import Rated
from optsel.selection.elastic.seated import RING_DIFFERENCE_K, Seated
from optsel.selection.elastic.setting import Pair
from optsel.selection.job import Job
from optsel.selection.verdict import Verdict
from optsel.study.settings import DEFAULT_TEMPERATURE_C

_HEAVY_PRELOAD, _CRUSHING_PRELOAD = 0.1, 0.3  # of the smaller C0; our own choice
_MOST_N_DM = 1e6
_UNCHECKED_GEOMETRY = ("needle_roller", "angular_contact_ball", "double_row_angular_contact_ball")


def revised(verdict: Verdict, found: list[Finding]) -> list[Finding]:
    """Add to a set's findings. The rule of thumb on lost clearance gives way to its calculation."""
    rated = {name for assembly in verdict.assemblies for name in assembly.seated}
    found = [f for f in found if f["code"] != "lost_clearance" or not rated >= set(f["positions"])]
    holders = defaultdict(list)
    for assembly in verdict.assemblies:
        for name in assembly.rows:
            for point in _of_position(assembly, name):
                holders[point].append(name)
        for point in _of_shaft(assembly):
            holders[point] += assembly.supports
    return found + [
        finding(p.code, p.severity, f"{', '.join(names)}: {p.title}: {p.text}", names)
        for p, names in holders.items()
    ]


def _in_case(job: Job, case: int) -> str:
    return f" in scenario {job.cases[case].name}" if case else ""


def _of_position(assembly: Assembly, name: str) -> Points:
    if (seated := assembly.seated.get(name)) is None:
        text = "the elastic model does not cover it here, so it keeps its ISO 281 life."
        yield Point("not elastic", "note", text)
        return
    rated = [own[name] for own in assembly.rated]
    if not all(one.state.converged.all() for one in rated):
        text = "the elastic analysis did not converge, so its reference life is unknown."
        yield Point("no equilibrium", "risk", text)
        return
    if not assembly.paired(name):
        yield from _of_clearance(seated, rated)
    pressures_mpa = [float(one.state.pressure_mpa.max()) for one in rated]
    case, limit_mpa = int(np.argmax(pressures_mpa)), seated.runs[0].family.pressure_at_c0_mpa
    if pressures_mpa[case] > limit_mpa:
        text = (
            f"it reaches {rounded(pressures_mpa[case])} MPa{_in_case(assembly.job, case)}, and "
            f"raceways dent from {rounded(limit_mpa)} MPa. Raise require.static_safety."
        )
        yield Point("contact pressure", "caution", text)
    if max(run.speed_rpm.max() for run in seated.runs) * seated.geometry.pitch_mm > _MOST_N_DM:
        text = "n dm is above 1,000,000, and the reference life leaves out that force."
        yield Point("centrifugal force", "caution", text)


def _of_clearance(seated: Seated, rated: list[Rated]) -> Points:
    open_cases = [case for case in range(len(rated)) if seated.stated_mm(case) is None]
    if not open_cases:
        return
    if seated.clearance_class is None:
        text = "no class is tabulated for it, so it is rated with none."
        yield Point("unknown clearance", "caution", f"{text} State conditions.operating_clearance.")
        return
    level, which = (0, "mean") if seated.geometry.ball else (1, "least")
    least_mm, case = min((float(rated[i].clearance_mm[level].min()), i) for i in open_cases)
    if least_mm < 0:
        text = (
            f"in class {seated.clearance_class}, fits and heat leave a {which} clearance of "
            f"{rounded(1000 * least_mm)} µm{_in_case(seated.job, case)}. Preload makes more heat: "
            "ask the maker for more clearance."
        )
        yield Point("lost clearance", "caution", text)


def _of_shaft(assembly: Assembly) -> Points:
    if assembly.pair:
        yield from _of_pair(assembly, assembly.pair)
        return
    shafts = [
        case.gearbox.shafts[assembly.shaft].spec for case in assembly.job.cases if assembly.shaft
    ]
    for key in ("end_play", "preload"):
        if any(getattr(shaft, key) is not None for shaft in shafts):
            text = (
                f"{assembly.job.cases[0].gearbox.key_of(assembly.shaft)}.{key} acts only on an "
                "adjusted pair. To have one, state arrangements: [back_to_back, face_to_face]."
            )
            yield Point("unused setting", "caution", text)


def _of_pair(assembly: Assembly, pair: Pair) -> Points:
    cases = range(len(assembly.job.cases))
    each_n = np.array([preloads_n(pair, i, end_plays_mm(assembly, pair, i)) for i in cases])
    for column, title, when in (
        (1, "hot preload", "when hot"),
        (3, "cold preload", "at a cold start"),
    ):
        case = int(each_n[:, column].argmax())
        if (share := each_n[case, column] / pair.static_n) > _HEAVY_PRELOAD:
            text = (
                f"{when}{_in_case(assembly.job, case)} it is {rounded(each_n[case, column])} N, or "
                f"{rounded(100 * share)} % of C0, and its friction is not in the loss. An end play "
                f"of {pair.recommended_mm:g} mm is recommended."
            )
            yield Point(title, graded(share, risk=_CRUSHING_PRELOAD), text)


def _of_study(job: Job) -> Iterator[str]:
    """Yield what the elastic analysis assumes, whichever set is chosen."""
    yield (
        "Reference life is after ISO/TS 16281, with no claim of conformity. Rings and housing are "
        "rigid. A set must meet require.life by it and by ISO 281, and is optimal only among those."
    )
    yield "Static safety, loss, heat and system life rest on ISO 281's loads, with no preload."
    if "material" not in job.study.housing.model_fields_set:
        yield "housing.material: cast_iron (default)."
    if any(len(case.duty) > MOST_STEPS for case in job.cases):
        yield f"For the reference life, the duty cycle is binned into at most {MOST_STEPS} steps."


def of_set(verdict: Verdict) -> list[str]:
    """Return the defaults and estimates behind a set's reference lives."""
    each = {
        name: list(_of_seated(assembly, assembly.seated[name])) if name in assembly.seated else []
        for assembly in verdict.assemblies
        for name in assembly.rows
    }
    return [*_of_study(verdict.job), *gathered(each)]


def _of_seated(assembly: Assembly, seated: Seated) -> Iterator[str]:
    g, run = seated.geometry, seated.runs[0]
    if g.estimated:
        unchecked = g.family in _UNCHECKED_GEOMETRY or run.b.series_code.item() == "full"
        yield "Inner geometry is estimated from the size and C0."
        if unchecked:
            yield "The estimate of this type's geometry has had no outside check."
    if not g.ball:
        yield (
            "Rollers get a reference crown, so their reference life is uncertain by a third. "
            f"That of a {'spherical' if g.aligns else 'tilted'} roller has had no outside check."
        )
    yield from _of_support(assembly, seated)
    yield from _of_play(assembly, seated)


def _of_support(assembly: Assembly, seated: Seated) -> Iterator[str]:
    run = seated.runs[0]
    if assembly.bends and seated.position in assembly.supports:
        yield "Shaft and bearings are solved together, which has had no outside check as a whole."
    elif assembly.on_pin:
        yield "The planet and its pin are rigid, which has had no outside check."
    elif assembly.loadings[0].beam and seated.position in assembly.supports:
        yield "Tilt is held at the shaft's slope on pins, plus any stated misalignment."
    else:
        yield f"Tilt is held at {run.settings.stated.misalignment or 0:g}°."
    if host := assembly.job.study.positions[seated.position].seated_in:
        yield f"Shaft {host.shaft}, which holds it, counts as a rigid steel housing."


def _of_play(assembly: Assembly, seated: Seated) -> Iterator[str]:
    if seated.geometry.matched and seated.clearance_class:
        yield f"The set's axial clearance is SKF's class {seated.clearance_class}."
    paired = assembly.paired(seated.position)
    if paired:
        yield "The pair is rated at just the setting shown. Preload has had no outside check."
    if paired and assembly.job.cases[0].gearbox.shafts[assembly.shaft].supports_mm is None:
        yield "Its pair has no stated z, so it expands as if it stood side by side."
    if seated.stated_mm(0) is None and (paired or seated.clearance_class):
        yield from _of_heat(seated)
    if seated.stated_mm(0) is None and seated.clearance_class:
        yield "Reference life is the least at the mean and both ends of the clearance's range."


def _of_heat(seated: Seated) -> Iterator[str]:
    run = seated.runs[0]
    stated = run.settings.stated
    if stated.ring_temperature_difference is None:
        yield f"conditions.ring_temperature_difference: {RING_DIFFERENCE_K:g} K (default)."
    if stated.start_temperature is None:
        yield "A cold start is at 20 °C, as conditions.start_temperature is not stated."
    unstated = run.settings.surroundings_c is None and np.isnan(run.service.stated_c).any()
    if unstated and run.settings.oil is None:
        yield f"conditions.temperature: {DEFAULT_TEMPERATURE_C:g} °C (default)."
