"""A bearing's reference life, clearance and inner loads, as the result's records."""

import numpy as np

from optsel.catalogue.columns import INSIDE_FIELDS
from optsel.physics.elastic import Geometry, Stated
from optsel.result.answers import Steps, finite
from optsel.result.keys import ElasticStep, Inside, Position
from optsel.result.ordering import order_as
from optsel.selection.elastic.assembly import Assembly
from optsel.selection.elastic.lives import Rated

_LABELS = dict(zip(Stated._fields, (one.label for one in INSIDE_FIELDS), strict=True))


def add_to_position(record: Position, name: str, assembly: Assembly) -> None:
    """Add the elastic keys. They are None for a bearing that keeps its ISO 281 life."""
    record["reference_life_h"] = record["basic_reference_life_h"] = None
    record["operating_clearance_um"] = record["geometry"] = None
    steps = record["steps"]
    assert isinstance(steps, Steps)
    steps.records["elastic"] = {}
    if (seated := assembly.seated.get(name)) is None:
        return
    rated = assembly.rated[0][name]
    record["reference_life_h"] = finite(record["a1"] * rated.figure("life_h"))
    record["basic_reference_life_h"] = finite(rated.basic_life_h)
    record["operating_clearance_um"] = clearance_um(rated)
    record["geometry"] = _inside(seated.geometry)
    steps.records["elastic"] = _steps(rated, record["a1"])
    if seated.clearance_class and seated.geometry.inner_ring:
        record["mounting"]["clearance"] = seated.clearance_class
        set_of = record["family"] if record["matched_set"] else None
        record["order_as"] = order_as(
            record["manufacturer"], record["designation"], seated.clearance_class, set_of
        )


def clearance_um(rated: Rated) -> list[float]:
    """Return the least in any step, the mean over time, and the greatest in any step."""
    each_um = 1000 * rated.clearance_mm
    mean_um = np.average(each_um[0], weights=rated.loading.share)
    return [round(float(um), 3) + 0.0 for um in (each_um.min(), mean_um, each_um.max())]


def _inside(g: Geometry) -> Inside:
    return {
        "rows": g.rows,
        "elements": g.elements,
        "element_diameter_mm": round(g.element_mm, 3),
        "pitch_diameter_mm": round(g.pitch_mm, 3),
        "roller_length_mm": None if g.ball else round(g.length_mm, 3),
        "contact_angle_deg": round(g.angle_deg, 2),
        "estimated": [_LABELS[name] for name in g.estimated],
    }


def _steps(rated: Rated, a1: float) -> dict[int, ElasticStep]:
    """The first load cases are the solved steps, at the mean clearance."""
    state = rated.state
    radial_n, moment_nmm, tilt_rad = state.radial_n, state.moment_nmm, state.tilt_rad
    pressure_mpa, loads_n = state.pressure_mpa, state.element_loads_n
    return {
        step: {
            "radial_n": float(radial_n[i]),
            "axial_n": abs(float(state.axial_n[i])),
            "moment_nm": float(moment_nmm[i]) / 1000,
            "tilt_mrad": 1000 * float(tilt_rad[i]),
            "pressure_mpa": float(pressure_mpa[i]),
            "clearance_um": 1000 * float(rated.clearance_mm[0, i]),
            "life_h": finite(a1 * rated.step_life_h[0, i]),
            "stiffness": state.stiffness[i].tolist(),
            "element_loads_n": loads_n[i].round(2).tolist(),
        }
        for i, step in enumerate(rated.loading.steps.tolist())
        if state.converged[i]
    }
