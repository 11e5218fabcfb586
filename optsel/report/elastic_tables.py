"""The elastic analysis of one result as tables, for the terminal and the HTML report alike."""

from collections.abc import Iterator

from optsel.inputs.words import rounded
from optsel.report.display import Display, words
from optsel.report.summary import Grid
from optsel.result.answers import Result
from optsel.result.keys import ElasticStep, Position, figure_of

_STEP_COLUMNS = {
    "radial_n": "Fr",
    "axial_n": "Fa",
    "moment_nm": "M",
    "tilt_mrad": "Tilt",
    "clearance_um": "Clearance",
    "pressure_mpa": "Pressure",
    "life_h": "Ref. life",
}


def solved_steps(position: Position) -> Iterator[tuple[str, ElasticStep]]:
    """Yield the name and the figures of each step that the elastic analysis solved."""
    for step in position["steps"] if position.get("geometry") else ():
        if own := step.get("elastic"):
            yield step["name"], own


def lives(result: Result, show: Display) -> Grid:
    """Return both lives side by side, with the class and the clearance in operation."""
    rows = []
    for name, own in result.positions.items():
        both = [show.text("life_h", own[key]) for key in ("life_h", "basic_life_h")]
        more = ["-"] * 5
        if solved := [step for _, step in solved_steps(own)]:
            clearances = (show.value("_um", um) for um in own["operating_clearance_um"] or ())
            more = [
                show.text("life_h", own["reference_life_h"]),
                show.text("life_h", own["basic_reference_life_h"]),
                show.text("_mpa", max(step["pressure_mpa"] for step in solved)),
                own["mounting"]["clearance"].replace("set on assembly", "-"),
                " / ".join(rounded(value, 2) for value in clearances),
            ]
        rows.append([name, both[0], more[0], both[1], *more[1:]])
    headings = ["Position", "ISO 281\nlife [h]", "Reference\nlife [h]", "L10h [h]", "L10r [h]"]
    headings += [show.heading("pressure_mpa"), "Class"]
    headings.append(f"Clearance [{show.unit('_um')}]\nleast / mean / most")
    return Grid(headings, rows, "lrrrrrlr")


def settings(result: Result, show: Display) -> Grid:
    """Return each adjusted pair's end play, which is negative under preload."""

    def play(mm: float) -> str:
        return f"{round(show.value('_mm', mm), 4 if show.inch else 3) + 0.0:g}"

    rows = [
        [
            name,
            words(own["source"]),
            play(own["end_play_mm"]),
            " to ".join(dict.fromkeys(map(play, own["hot_end_play_mm"]))),
            play(own["cold_end_play_mm"]),
            play(own["recommended_end_play_mm"]),
            show.text("_n", max(own["preload_n"], own["hot_preload_n"], own["cold_preload_n"])),
        ]
        for name, shaft in result.shafts.items()
        if (own := shaft.get("setting"))
    ]
    plays = ("End play\nas mounted", "When hot", "At a cold\nstart", "Recommended")
    headings = ["Pair", "Set by", *(f"{one} [{show.unit('_mm')}]" for one in plays)]
    return Grid([*headings, f"Greatest\npreload [{show.unit('_n')}]"], rows, "llrrrrr")


def geometry(result: Result, show: Display) -> Grid:
    """Return each bearing's inner geometry, and which of it is estimated."""
    sizes = {"element_diameter_mm": "Dw", "pitch_diameter_mm": "Dpw", "roller_length_mm": "Lwe"}
    rows = [
        [
            name,
            f"{own['rows']} × {own['elements']}",
            *(rounded(show.value(key, figure_of(own, key))) for key in sizes),
            f"{own['contact_angle_deg']:.1f}",
            ", ".join(label.removesuffix("_mm") for label in own["estimated"]) or "-",
        ]
        for name, position in result.positions.items()
        if (own := position.get("geometry"))
    ]
    headings = [f"{symbol} [{show.unit(key)}]" for key, symbol in sizes.items()]
    return Grid(["Position", "Rows × Z", *headings, "Angle [°]", "Estimated"], rows, "lrrrrrl")


def steps(position: Position, show: Display) -> Grid:
    """Return a bearing's loads and life in each solved step, at its mean clearance."""
    rows = [
        [name, *(show.text(key, _tidy(figure_of(own, key))) for key in _STEP_COLUMNS)]
        for name, own in solved_steps(position)
    ]
    headings = [f"{symbol}\n{show.unit(key)}" for key, symbol in _STEP_COLUMNS.items()]
    return Grid(["Step\n(elastic)", *headings], rows, "l" + "r" * len(headings))


def _tidy(value: float | None) -> float | None:
    """Drop what the solver's tolerance leaves of a load that is nil."""
    return None if value is None else round(value, 3 if abs(value) > 0.01 else 2) + 0.0
