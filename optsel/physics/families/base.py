"""What every family must tell, and the rules that most of them share.

Unless a method says otherwise, load factors follow ISO 281 and ISO 76, limits and the G terms
follow SKF's Rolling bearings, and Palmgren's factors follow Schaeffler's HR 1.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from optsel.physics import contact, life
from optsel.physics.arrays import Array, Num, floats, ratio

ARCMIN_DEG = 1 / 60
T = TypeVar("T")

# Shaft tolerance classes for light, normal and shock loads, each as (bore up to, class).
FitTable: TypeAlias = tuple[tuple[tuple[float, str], ...], ...]
BALL_FITS: FitTable = (
    ((17, "js5"), (100, "j6"), (140, "k6")),
    ((10, "js5"), (17, "j5"), (100, "k5"), (140, "m5"), (200, "m6"), (500, "n6"), (np.inf, "p7")),
    (),
)
LIGHT_ROLLER_FITS = ((25, "j6"), (60, "k6"), (140, "m6"))


@dataclass(eq=False)
class Bearings:
    """Catalogue figures of bearings of one family, as columns that broadcast against steps."""

    series_code: Array
    design: Array
    ways: Array
    seal_code: Array
    seal_share: Array
    bore_mm: Array
    outside_mm: Array
    width_mm: Array
    mean_diameter_mm: Array
    rating_n: Array
    static_rating_n: Array
    fatigue_limit_n: Array
    c90_n: Array
    reference_rpm: Array
    grease_limit_rpm: Array
    oil_limit_rpm: Array
    capped: Array
    ring_centred_cage: Array
    plain_b_design: Array
    may_be_explorer: Array
    centre_mm: Array
    lip_diameter_mm: Array
    contact_angle_deg: Array
    f0: Array
    kr: Array
    e: Array
    y: Array
    y0: Array
    y1: Array
    y2: Array
    looked_up: dict[object, Any] = field(default_factory=dict, init=False, repr=False)


def per_block(work: Callable[[Bearings], T]) -> Callable[[Bearings], T]:
    """Keep with a block what follows from its catalogue figures alone."""

    @wraps(work)
    def once(b: Bearings) -> T:
        if work not in b.looked_up:
            b.looked_up[work] = work(b)
        found: T = b.looked_up[work]
        return found

    return once


class Loads(NamedTuple):
    """Magnitudes of load and speed. `axial_n` includes induced thrust; `outer_axial_n` not."""

    radial_n: Array
    axial_n: Array
    outer_axial_n: Array
    speed_rpm: Array


class BySeries:
    """Constants by series. A key may list several series; unknown ones take `default`'s."""

    def __init__(self, rows: Mapping[str, Sequence[float]], default: str) -> None:
        self._index = {code: i for i, key in enumerate(rows) for code in key.split()}
        self._columns = floats(list(rows.values())).T
        self.default = default

    def __contains__(self, code: str) -> bool:
        return code in self._index

    def __call__(self, b: Bearings) -> tuple[Array, ...]:
        """Return one column per constant."""
        if self not in b.looked_up:
            codes, fallback = b.series_code.ravel().tolist(), self._index[self.default]
            rows = [self._index.get(code, fallback) for code in codes]
            b.looked_up[self] = tuple(self._columns[:, rows, None])
        found: tuple[Array, ...] = b.looked_up[self]
        return found


class Family(ABC):
    """A family's constants and formulas."""

    name: str
    ball = False
    thrust_bearing = False
    needs_partner = False  # a radial load pushes the rings apart
    thrust_ways = 2  # directions in which it can hold a shaft
    units = 1  # bearings in the set
    rows = 1  # rows of rolling elements in one bearing
    needs: tuple[str, ...] = ()  # factors without which a row cannot be rated

    relative_cost: float  # of a bearing of 1 kg
    cost_is_fitted = True  # to a price list; otherwise it is chosen
    steel_share: float  # median mass over that of a solid ring, in the built-in catalogue
    rating_mpa: float  # median of C / (dm * B), likewise
    static_rating_mpa: float  # median of C0 / (dm * B), likewise

    mu_coulomb: float
    mu_full_film: float | None = None  # None: it depends on the oil
    k_z: float
    k_l: float | None = None
    skf_constants: BySeries | None
    palmgren_constants: BySeries  # f0 with grease, f0 in a bath, f1, exponent of P0 / C0
    unconfirmed_friction: tuple[str, ...] = ()  # models in which a factor is an estimate
    seal_constants = (0.057, 50.0, 2.0)  # K_S1, K_S2, beta

    misalignment_deg = 2 * ARCMIN_DEG
    pressure_at_c0_mpa: float
    compliance: float
    element_share = 0.25  # rolling element diameter over D - d
    shaft_fits: FitTable = BALL_FITS
    # The n dm that SKF recommends in grease, for C / P from 15, near 8 and near 4. Only the deep
    # groove bearing's middle figure is confirmed.
    grease_n_dm: tuple[float, float, float] = (500e3, 400e3, 300e3)

    @property
    def exponent(self) -> float:
        """The life exponent p."""
        return life.BALL_EXPONENT if self.ball else life.ROLLER_EXPONENT

    @property
    def a_iso_scale(self) -> float:
        """The factor on e_C * Cu / P in a_ISO."""
        if self.thrust_bearing:
            return 1 / 3 if self.ball else 1 / 2.5
        return 1.0

    @property
    def explorer_shift(self) -> float:
        """The further factor that matches SKF's chart scale for Explorer bearings."""
        if self.thrust_bearing:
            return 1.0 if self.ball else 1.41
        return 1.25 if self.ball else 1.39

    @abstractmethod
    def equivalent_load_n(self, b: Bearings, fr: Array, fa: Array, clearance: str) -> Array:
        """Return P."""

    @abstractmethod
    def static_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        """Return P0."""

    @abstractmethod
    def palmgren_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        """Return P1."""

    def palmgren_f0(self, b: Bearings) -> tuple[Array, Array]:
        """Return f0 with grease, and in a bath."""
        lean, bath = self.palmgren_constants(b)[:2]
        return lean, bath

    def skf_terms(self, b: Bearings, loads: Loads) -> tuple[Array, Array]:
        """Return G_rr and G_sl. Only families with `skf_constants` have them."""
        raise TypeError(f"SKF publishes no friction constants for {self.name}")

    def skf_rib_term(self, b: Bearings, loads: Loads) -> Array | None:
        """Return a part of G_sl that fades as the oil film builds up."""
        return None

    def rib_torque_nmm(self, b: Bearings, fa: Array, oil: bool) -> Num:
        """Return Palmgren's M2, from thrust on roller ends."""
        return 0.0

    def seal_factors(self, b: Bearings) -> tuple[Num, Num, Num]:
        """Return K_S1, K_S2 and beta of two contact seals."""
        return self.seal_constants

    def ways(self, design: str) -> int:
        """Return the number of directions in which a design takes thrust."""
        return self.thrust_ways

    def cost_factor(self, series_code: str) -> float:
        """Return the relative cost of a bearing of 1 kg."""
        return self.relative_cost

    def implied(self, row: Mapping[str, float], series_code: str) -> dict[str, float]:
        """Return the factors that follow from a row's other figures; NaN where none does."""
        return {}

    def thrust_limit_n(self, b: Bearings, loads: Loads, oil: bool) -> Num:
        """Return the largest permissible axial load."""
        return np.inf

    def radial_limit_n(self, b: Bearings, loads: Loads) -> Num:
        """Return the largest permissible radial load."""
        return np.inf

    def induced_thrust_n(self, b: Bearings, fr: Array, factor: float) -> Array:
        """Return the thrust that a radial load raises in a bearing that needs a partner."""
        return induced_by_y_n(fr, b.y, factor)

    def induces_by_y(self, b: Bearings) -> bool:
        """Tell whether `induced_by_y_n` holds for all of a block, as its Y are fixed."""
        return True

    def minimum_load_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None, oil: bool
    ) -> Array:
        """Return the load over the least load that prevents skidding."""
        return floats(load_n / ((0.01 if self.ball else 0.02) * b.rating_n))

    def minimum_load_estimate(self, b: Bearings) -> str:
        """Say which factor of one bearing's minimum axial load is not SKF's own, if any."""
        return ""

    def grease_n_dm_limits(self, b: Bearings, loads: Loads) -> tuple[Num, Num, Num]:
        """Return `grease_n_dm`, where it depends on the series or the thrust."""
        return self.grease_n_dm

    def misalignment_limit_deg(self, b: Bearings, loads: Loads, static_load_n: Array) -> Num:
        """Return the permissible misalignment: the lower end where a range is published."""
        return self.misalignment_deg

    def textbook_load_n(self, b: Bearings, fr: Array, fa: Array) -> Array:
        """Return the textbook method's effective load; NaN where it gives none."""
        return np.where(fa > 0, np.nan, fr)

    def stiffness_n_per_um(self, b: Bearings, fr: Array) -> Array:
        """Estimate the radial stiffness, with rolling elements sized from the envelope."""
        element_mm = self.element_share * (b.outside_mm - b.bore_mm)
        across = self.rows * self.units
        pitch = 1.6 if self.ball else 1.35  # element spacing, in element diameters
        return contact.radial_stiffness_n_per_um(
            radial_n=fr,
            elements=across * np.pi * b.mean_diameter_mm / (pitch * element_mm),
            size_mm=element_mm if self.ball else 0.65 * b.width_mm / across,
            angle_deg=np.nan_to_num(b.contact_angle_deg),
            compliance=self.compliance,
            ball=self.ball,
        )


class BallFamily(Family):
    """Point contact."""

    ball = True
    pressure_at_c0_mpa = 4200.0
    compliance = 4.36e-4

    def minimum_radial_margin(
        self, b: Bearings, loads: Loads, load_n: Array, cold_mm2s: Num | None
    ) -> Array:
        """Apply SKF's kr rule. Without kr or a viscosity, or under thrust, P >= 0.01 C serves."""
        general = floats(load_n / (0.01 * b.rating_n))
        if cold_mm2s is None:
            return general
        by_step = (cold_mm2s * loads.speed_rpm / 1000) ** (2 / 3)
        least_n = 1000 * b.kr * (b.mean_diameter_mm / 100) ** 2 * by_step
        margin = np.where(np.isnan(b.kr), general, ratio(loads.radial_n, least_n))
        return floats(np.where(loads.axial_n > loads.radial_n, np.maximum(margin, general), margin))


class RollerFamily(Family):
    """Line contact."""

    pressure_at_c0_mpa = 4000.0
    compliance = 7.68e-5


def induced_by_y_n(fr: Array, y: Array, factor: float) -> Array:
    return floats(factor * fr / y)


def double_row_load_n(b: Bearings, fr: Array, fa: Array, x: Num) -> Array:
    """Return P of a double-row bearing or a set; `x` is the radial factor above e."""
    return floats(np.where(fa <= b.e * fr, fr + b.y1 * fa, x * fr + b.y2 * fa))


def shared_by_two(family: Family, b: Bearings, loads: Loads) -> tuple[Array, Array]:
    """Return a set's G_rr and G_sl: each bearing takes half of Fr, and one the thrust."""
    half = loads._replace(radial_n=loads.radial_n / 2)
    loaded = family.skf_terms(b, half)
    free = family.skf_terms(b, half._replace(outer_axial_n=np.zeros_like(loads.outer_axial_n)))
    return loaded[0] + free[0], loaded[1] + free[1]


def cotangent(row: Mapping[str, float], **per_cotangent: float) -> float:
    """Return cot(alpha) from e = 1.5 tan(alpha), from a named Y factor, or from the angle."""
    known = [1.5 / row["e"], *(row[name] / factor for name, factor in per_cotangent.items())]
    if row["contact_angle_deg"] > 0:
        known.append(1 / np.tan(np.radians(row["contact_angle_deg"])))
    return next((value for value in known if value == value), np.nan)
