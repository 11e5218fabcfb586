"""The HTML report: one file that works offline, and prints."""

import platform
from importlib import metadata
from types import ModuleType
from typing import Any, Final

import plotly.io
import plotly.offline
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from optsel.analyses.batch import Batch
from optsel.analyses.joint import Family
from optsel.analyses.pareto import Front
from optsel.analyses.sweep.swept import Swept
from optsel.explain.why import Why
from optsel.inputs.errors import InputError
from optsel.inputs.words import counted
from optsel.report import comparison, labels, overviews, sets, summary, winners
from optsel.report.display import Display, bearing, words
from optsel.report.files.study_file import yaml_of
from optsel.report.html import forces, inputs, sweep_figures
from optsel.report.html.drawing.views import Drawing
from optsel.report.html.figures import figures_of
from optsel.report.summary import Grid
from optsel.result.answers import Result, Results, Tabular
from optsel.result.keys import Mounting, figure_of
from optsel.study.loader import catalogue_of, tables_of, title
from optsel.study.schema import Study
from optsel.version import VERSION

_STEP_TABLES = (
    summary.LOAD_COLUMNS | {"life_h": "Life"},
    {
        "temperature_c": "T",
        "viscosity_mm2s": "ν",
        "rated_viscosity_mm2s": "ν1",
        "kappa": "κ",
        "e_c": "e_C",
        "a_iso": "a_ISO",
        "rolling_torque_nmm": "M rolling",
        "sliding_torque_nmm": "M sliding",
        "seal_torque_nmm": "M seal",
        "drag_torque_nmm": "M drag",
        "power_loss_w": "Loss",
    },
)
_SHAFT_COLUMNS = {"speed_rpm": "Speed", "torque_nm": "Torque", "thrust_n": "Thrust along +z"}


def page_of(answer: Tabular, show: Display) -> str:
    """Return the report of any answer."""
    templates = Environment(
        loader=PackageLoader("optsel.report.html"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    if isinstance(answer, Results) and answer.failure:
        answer = answer.failure
    show = labels.fitted(show, answer)
    kind, content = _content(answer, show)
    figures = {
        name: Markup(plotly.io.to_json(figure)) for name, figure in figures_of(answer, show).items()
    }
    script = Markup(plotly.offline.get_plotlyjs()) if figures else ""
    shared = {
        "answer": answer,
        "show": show,
        "summary": summary,
        "overviews": overviews,
        "comparison": comparison,
        "words": words,
        "bearing": bearing,
    }
    made = {
        "figures": figures,
        "script": script,
        "warnings": overviews.warnings_of(answer),
        "versions": _versions(),
        "alert": summary.alert(labels.results_in(answer)),
    }
    return templates.get_template(f"{kind}.html").render(shared | made | content)


def _content(answer: Tabular, show: Display) -> tuple[str, dict[str, Any]]:
    heading: dict[str, Any]
    if isinstance(answer, Result):
        heading = {"title": summary.name_of(answer), "status": answer.status, "gap": answer.gap}
        return "result", heading | _details(answer, show) | _sources([answer._study])
    if isinstance(answer, Results):
        grid = (
            overviews.front(answer, show)
            if isinstance(answer, Front)
            else overviews.ranking(answer, show, changes=False)
        )
        featured, which = sets.featured(answer)
        assumptions = list(dict.fromkeys(text for own in answer for text in own.assumptions))
        heading = {"title": summary.name_of(answer[0]), "status": answer.status, "gap": None}
        return "sets", heading | {
            "grid": grid,
            "each": sets.whole(answer, "\n", 6),
            "featured": featured,
            "which": which,
            "whole": Markup(Drawing(featured, show).whole()),
            "assumptions": assumptions,
        } | _sources([answer[0]._study])
    if isinstance(answer, Batch):
        joint = answer if isinstance(answer, Family) else None
        heading = {
            "title": counted(len(answer.studies), "study", "studies"),
            "status": answer.status if joint else None,
            "gap": joint.gap if joint else None,
        }
        return "batch", heading | {"joint": joint} | _sources(
            [own._study for own in answer.studies.values()]
        )
    if isinstance(answer, Swept):
        heading = {
            "title": title(answer.study) if answer.study else "Sweep",
            "status": "",
            "gap": None,
        }
        sampled = len(answer.points) > sweep_figures.MOST_PLOTTED
        return "sweep", heading | {
            "sets": winners.winning_sets(answer),
            "sampled": sampled,
            "most": summary.MOST_ROWS,
        } | _sources([answer.study])
    assert isinstance(answer, Why)
    return "why", {
        "title": f"{answer.bearing} at {answer.position}",
        "status": answer.status,
        "gap": None,
    } | _sources([answer._study])


def _details(result: Result, show: Display) -> dict[str, Any]:
    if not result.positions:
        return {"asked": inputs.asked(result, show)}
    drawing = Drawing(result, show)
    return {
        "whole": Markup(drawing.whole()),
        "drawings": {name: Markup(drawing.shaft(name)) for name in result.shafts},
        "asked": inputs.asked(result, show),
        "duty": inputs.duty(result, show),
        "parts": sets.parts([(result, 1)], show),
        "tooth_forces": forces.tooth_forces(result, show),
        "bearing_loads": forces.bearing_loads(result, show),
        "most_steps": forces.MOST_STEPS,
        "elastic": _elastic_tables(result),
        "shaft_steps": {
            n: summary.steps(s["steps"], _SHAFT_COLUMNS, show, 12) for n, s in result.shafts.items()
        },
        "steps": {
            name: [
                summary.steps(own["steps"], columns, show, summary.MOST_ROWS)
                for columns in _STEP_TABLES
            ]
            for name, own in result.positions.items()
        },
        "mounting": _mounting(result, show),
        "scenarios": _scenarios(result, show),
    }


def _elastic_tables(result: Result) -> ModuleType | None:
    if not summary.is_elastic(result):
        return None
    from optsel.report import elastic_tables

    return elastic_tables


def _mounting(result: Result, show: Display) -> Grid:
    def pair(fits: Mounting, *keys: str) -> str:
        return " / ".join(show.text(key, figure_of(fits, key)) for key in keys)

    rows = [
        [
            name,
            summary.seat(own, "shaft", show).replace(" ", summary.NO_BREAK),
            summary.seat(own, "housing", show).replace(" ", summary.NO_BREAK),
            pair(own["mounting"], "shaft_radial_runout_um", "housing_radial_runout_um"),
            pair(own["mounting"], "shaft_shoulder_min_mm", "housing_shoulder_max_mm"),
            pair(own["mounting"], "fillet_max_mm"),
            own["mounting"]["clearance"].replace(" ", summary.NO_BREAK),
            own.get("order_as", own["designation"]).replace(" ", summary.NO_BREAK),
        ]
        for name, own in result.positions.items()
    ]
    fine = show.unit("_um")
    size = show.unit("_mm")
    headings = [
        "Position",
        "Shaft",
        "Housing",
        f"Run-out, shaft / housing [{fine}]",
        f"Shoulder, shaft min. / housing max. [{size}]",
        f"Fillet max. [{size}]",
        "Clearance",
        "Order as",
    ]
    return Grid(headings, rows, "lllrrrll")


def _scenarios(result: Result, show: Display) -> Grid:
    keys: Final = ("power_loss_w", "system_life_h")
    rows = [
        [
            name,
            *(show.text(k, own["totals"][k], 4) for k in keys),
            words(own["requirement"]),
            own["position"] or "all",
            summary.margin(own),
        ]
        for name, own in result.scenarios.items()
    ]
    marked = frozenset(
        i for i, name in enumerate(result.scenarios) if name == result.binding_scenario
    )
    return Grid(
        ["Scenario", *map(show.heading, keys), "Tightest", "At", "Margin"], rows, "lrrllr", marked
    )


def _versions() -> str:
    libraries = ", ".join(
        f"{name} {metadata.version(name)}" for name in ("Pyomo", "highspy", "numpy")
    )
    return f"optsel {VERSION}, {libraries}, Python {platform.python_version()}"


def _sources(studies: list[Study | None]) -> dict[str, Any]:
    """Return what is needed to reproduce each study."""
    found = []
    for study in filter(None, studies):
        try:
            checksum = catalogue_of(study).checksum
        except InputError:
            checksum = "unknown"
        found.append(
            {
                "name": title(study),
                "text": yaml_of(study.to_dict()),
                "checksum": checksum,
                "tables": tables_of(study),
            }
        )
    return {"studies": found, "title_block": labels.title_block(studies)}
