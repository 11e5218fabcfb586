"""The plain script to beat: rate the candidates in a loop, build a Pyomo model, call HiGHS.

It covers the benchmark's three families, shares no formula with optsel, and takes only the
catalogue rows and the tables of constants from it.
"""

import math
from bisect import bisect_left
from types import SimpleNamespace
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.contrib.solver.solvers.highs import Highs

from benchmarks.workloads import AS_RELEASED
from optsel import Study
from optsel.physics.families import FAMILIES
from optsel.study.loader import catalogue_of

_THRUST = (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89)
_E = (0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44)
_Y = (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00)
_K_Z = {"deep_groove_ball": 3.1, "cylindrical_roller": 5.1, "spherical_roller": 5.5}


def candidates(study: dict[str, Any]) -> dict[str, list[SimpleNamespace]]:
    """Read the catalogue once, and keep the rows that fit each position."""
    catalogue = catalogue_of(Study(**study, **AS_RELEASED))
    rows = []
    for values in zip(*(column.tolist() for column in catalogue.columns.values()), strict=True):
        b = SimpleNamespace(**dict(zip(catalogue.columns, values, strict=True)))
        table: Any = FAMILIES[b.family].skf_constants
        if b.family in _K_Z and b.seal == "open":
            block = SimpleNamespace(series_code=np.array([b.series_code]), looked_up={})
            b.k = np.ravel(table(block)).tolist()
            rows.append(b)
    bores = {name: position["bore"] for name, position in study["positions"].items()}
    return {
        name: [b for b in rows if own["min"] <= b.bore_mm <= own["max"]]
        for name, own in bores.items()
    }


def _deep_groove(b: Any, fr: float, fa: float, n: float) -> tuple[float, ...] | None:
    """Return P, P0, G_rr and G_sl; None if the thrust is too high."""
    r1, r2, s1, s2 = b.k
    dm = b.mean_diameter_mm
    c0 = b.static_rating_n
    if not fa:
        return fr, fr, r1 * dm**1.96 * fr**0.54, s1 * dm**-0.26 * fr ** (5 / 3)
    if fa > c0 * (0.5 if b.series_code in ("62", "63", "64") else 0.25):
        return None
    x = min(max(b.f0 * fa / c0, _THRUST[0]), _THRUST[-1])
    i = max(bisect_left(_THRUST, x), 1)
    t = (x - _THRUST[i - 1]) / (_THRUST[i] - _THRUST[i - 1])
    e = _E[i - 1] + t * (_E[i] - _E[i - 1])
    y = _Y[i - 1] + t * (_Y[i] - _Y[i - 1])
    sine = math.sin(math.radians(24.6 * (fa / c0) ** 0.24))
    g_rr = r1 * dm**1.96 * (fr + r2 * fa / sine) ** 0.54
    g_sl = s1 * dm**-0.145 * (fr**5 + s2 * dm**1.5 * fa**4 / sine) ** (1 / 3)
    return fr if fa <= e * fr else 0.56 * fr + y * fa, max(fr, 0.6 * fr + 0.5 * fa), g_rr, g_sl


def _cylindrical(b: Any, fr: float, fa: float, n: float) -> tuple[float, ...] | None:
    r1, s1, s2 = b.k
    dm = b.mean_diameter_mm
    size = b.outside_mm
    if fa:
        ribs = 4.5 * size**1.5 if b.series_code in ("2", "22") else 2.3 * size**1.7
        heat = 1.5e4 * b.static_rating_n / (n * 2 * dm) - 0.15 * fr
        if b.design in ("NU", "N") or fa > min(ribs, heat, 0.5 * fr):
            return None
    load = fr if fa <= b.e * fr else 0.92 * fr + b.y * fa
    return load, fr, r1 * dm**2.41 * fr**0.31, s1 * dm**0.9 * fa + s2 * dm * fr


def _spherical(b: Any, fr: float, fa: float, n: float) -> tuple[float, ...] | None:
    r1, r2, r3, r4, s1, s2, s3, s4 = b.k
    dm = b.mean_diameter_mm
    g_rr = min(r1 * dm**1.85 * (fr + r2 * fa) ** 0.54, r3 * dm**2.3 * (fr + r4 * fa) ** 0.31)
    g_sl = min(
        s1 * dm**0.25 * (fr**4 + s2 * fa**4) ** (1 / 3),
        s3 * dm**0.94 * (fr**3 + s4 * fa**3) ** (1 / 3),
    )
    return fr + b.y1 * fa if fa <= b.e * fr else 0.67 * fr + b.y2 * fa, fr + b.y0 * fa, g_rr, g_sl


_LOADS = {
    "deep_groove_ball": _deep_groove,
    "cylindrical_roller": _cylindrical,
    "spherical_roller": _spherical,
}


def _a_iso(kappa: float, x: float, ball: bool) -> float:
    kappa = min(kappa, 4)
    x = min(x, 5)
    if kappa < 0.4:
        power = 0.054381
    elif kappa < 1:
        power = 0.19087
    else:
        power = 0.071739
    if ball:
        bracket = 1 - max(
            2.5671 - (2.2649 if kappa < 0.4 else 1.9987) / kappa**power, 0
        ) ** 0.83 * x ** (1 / 3)
    else:
        bracket = 1 - max(1.5859 - (1.3993 if kappa < 0.4 else 1.2348) / kappa**power, 0) * x**0.4
    if bracket <= 0:
        return 50.0
    return float(min(0.1 * bracket ** (-9.3 if ball else -9.185), 50))


def rate(
    b: Any, steps: list[tuple[float, ...]], nu: float, study: dict[str, Any]
) -> tuple[float, float] | None:
    """Return life and mean loss; None as soon as the bearing fails a requirement."""
    ball = b.family == "deep_groove_ball"
    dm = b.mean_diameter_mm
    loads_of = _LOADS[b.family]
    mu = 0.02 if b.family == "cylindrical_roller" else 0.05
    starving = 3e-8 * nu * 2 * dm * math.sqrt(_K_Z[b.family] / (2 * (b.outside_mm - b.bore_mm)))
    most_n = b.static_rating_n / study["require"]["static_safety"]
    clean_n = study["conditions"]["contamination"] * b.fatigue_limit_n
    damage = loss = 0.0
    for share, fr, fa, n in steps:
        if n > b.oil_limit_rpm or (loads := loads_of(b, fr, fa, n)) is None or loads[1] > most_n:
            return None
        load, _, g_rr, g_sl = loads
        kappa = nu * dm**0.5 / (45000 * n**-0.83 if n < 1000 else 4500 * n**-0.5)
        life = (b.rating_n / load) ** (3 if ball else 10 / 3) * 1e6 / (60 * n)
        damage += share / (life * _a_iso(kappa, clean_n / load, ball))
        rolling = (
            g_rr
            * (nu * n) ** 0.6
            * math.exp(-starving * n)
            / (1 + 1.84e-9 * (n * dm) ** 1.28 * nu**0.64)
        )
        sliding = g_sl * (mu + (0.12 - mu) * math.exp(-2.6e-8 * (n * nu) ** 1.4 * dm))
        loss += share * (rolling + sliding) * n * math.pi / 30_000
    return (1 / damage, loss) if 1 / damage >= study["require"]["life"] else None


def _viscosity(conditions: dict[str, Any]) -> float:
    w40, w100 = (
        math.log10(math.log10(conditions["lubricant"][key] + 0.7)) for key in ("v40", "v100")
    )
    along = math.log10((conditions["temperature"] + 273.15) / 313.15) / math.log10(373.15 / 313.15)
    return float(10**10 ** (w40 + (w100 - w40) * along) - 0.7)


def least_mass(study: dict[str, Any], fitting: dict[str, list[SimpleNamespace]]) -> float | None:
    """Return the least mass of one point; None if it is infeasible."""
    total = sum(step["share"] for step in study["duty"])
    factor = study["conditions"].get("load_factor", 1)
    nu = _viscosity(study["conditions"])
    limits = study["limits"]
    rated: dict[tuple[str, int], Any] = {}
    for name, p in study["positions"].items():
        rows = zip(study["duty"], p["radial"], p["axial"], p["speed"], strict=True)
        steps: list[tuple[float, ...]] = [
            (s["share"] / total, factor * fr, factor * fa, n) for s, fr, fa, n in rows
        ]
        own = {
            (name, i): (b.mass_kg, *r)
            for i, b in enumerate(fitting[name])
            if (r := rate(b, steps, nu, study))
        }
        if not own:
            return None
        rated |= own
    model = pyo.ConcreteModel()
    x = model.x = pyo.Var(list(rated), domain=pyo.Binary)
    model.one = pyo.Constraint(
        list(fitting), rule=lambda _, p: sum(x[k] for k in rated if k[0] == p) == 1
    )
    model.loss = pyo.Constraint(
        expr=sum(r[2] * x[k] for k, r in rated.items()) <= limits["power_loss"]
    )
    hazards = {
        k: (max(limits["system_life"] / r[1] - 0.05, 0) / 0.95) ** 1.5 for k, r in rated.items()
    }
    model.life = pyo.Constraint(expr=sum(h * x[k] for k, h in hazards.items()) <= 1)
    model.mass = pyo.Objective(expr=sum(r[0] * x[k] for k, r in rated.items()))
    options = {"load_solutions": False, "raise_exception_on_nonoptimal_result": False}
    found: float | None = Highs().solve(model, rel_gap=0, threads=1, **options).incumbent_objective
    return found
