"""What is inside a radial bearing, and the load ratings that ISO 76 and ISO 281 give for it."""

import math
from dataclasses import dataclass, replace

from optsel.physics import contact
from optsel.physics.families import FAMILIES

ROWS = {
    "deep_groove_ball": 1,
    "angular_contact_ball": 1,
    "double_row_angular_contact_ball": 2,
    "four_point_contact_ball": 2,  # each ball has two lines of contact
    "self_aligning_ball": 2,
    "cylindrical_roller": 1,
    "needle_roller": 1,
    "tapered_roller": 1,
    "spherical_roller": 2,
}
ROLLER_STRESS_FACTOR = 0.83  # ISO 281's allowance for uneven stress along a roller


def covered(family: str, design: str = "") -> bool:
    """Tell whether the elastic model holds for a type of bearing.

    It leaves out thrust and toroidal bearings, and cylindrical ones with two rows (NN...).

    >>> covered("cylindrical_roller", "NJG"), covered("thrust_ball")
    (True, False)
    """
    return family in ROWS and not design.upper().startswith("NN")


@dataclass(frozen=True)
class Geometry:
    """One bearing, or a matched set taken as one bearing with two rows."""

    family: str
    elements: int  # Z, in one row
    element_mm: float  # Dw
    pitch_mm: float  # Dpw
    rating_n: float  # C as listed: it sets the life, whatever the geometry would give
    length_mm: float = 0.0  # Lwe
    angle_deg: float = 0.0
    bore_mm: float = 0.0
    outside_mm: float = 0.0
    width_mm: float = 0.0
    row_at_mm: float = 0.0  # from mid-width, of the row that resists motion towards +z
    matched: bool = False
    ribs: int = 0  # directions in which a cylindrical roller bearing's ribs take thrust
    rib_factors: tuple[float, float] = (0.2, 0.6)  # its e and Y
    inner_ring: bool = True
    grooves: tuple[float, float] = (0.52, 0.53)  # inner and outer radius over Dw
    modulus_mpa: float = contact.STEEL.modulus_mpa
    estimated: tuple[str, ...] = ()  # which of the four sizes were not stated

    @property
    def ball(self) -> bool:
        return FAMILIES[self.family].ball

    @property
    def rows(self) -> int:
        return 2 if self.matched else ROWS[self.family]

    @property
    def aligns(self) -> bool:
        """Whether the outer raceway is a sphere, which takes no moment."""
        return self.family in ("self_aligning_ball", "spherical_roller")

    @property
    def one_way(self) -> bool:
        """Whether the bearing needs a partner to hold its rings together."""
        return FAMILIES[self.family].needs_partner and not self.matched

    @property
    def cos(self) -> float:
        return math.cos(math.radians(self.angle_deg))

    @property
    def sin(self) -> float:
        return math.sin(math.radians(self.angle_deg))

    @property
    def gamma(self) -> float:
        return self.element_mm * self.cos / self.pitch_mm

    @property
    def raceways_mm(self) -> tuple[float, float]:
        """The inner and the outer raceway's diameter."""
        return self.pitch_mm * (1 - self.gamma), self.pitch_mm * (1 + self.gamma)

    @property
    def conformities(self) -> tuple[float, float]:
        """`grooves`, but for a self-aligning ball bearing's, which follow from its sphere."""
        return (0.53, 0.5 + 0.5 / self.gamma) if self.aligns else self.grooves

    @property
    def plane_modulus_mpa(self) -> float:
        return self.modulus_mpa / (1 - contact.STEEL.poisson**2)


def matched_set(single: Geometry, *, back_to_back: bool = True) -> Geometry:
    """Return two angular contact or tapered bearings side by side, with the set's rating."""
    if not single.one_way:
        raise ValueError("only single angular contact and tapered bearings can be matched")
    shift_mm = -single.width_mm / 2 if back_to_back else single.width_mm / 2
    return replace(
        single,
        matched=True,
        rating_n=single.rating_n * 2 ** (0.7 if single.ball else 7 / 9),
        width_mm=2 * single.width_mm,
        row_at_mm=single.row_at_mm + shift_mm,
    )


def static_factor(family: str, gamma: float) -> float:
    """Return f0: for balls a fit to table 1 of ISO 76, within 1 % (self-aligning 3 %)."""
    if not FAMILIES[family].ball:
        return 44 * (1 - gamma)
    if family == "self_aligning_ball":
        return 1.9 + 4.7 * gamma
    return min(14.7 + 20 * gamma, 18.7 - 23.5 * gamma)


def static_rating_n(g: Geometry) -> float:
    """Return the C0 of a geometry (ISO 76, 5.1 and 7.1)."""
    area_mm2 = g.element_mm * (g.element_mm if g.ball else g.length_mm)
    return static_factor(g.family, g.gamma) * g.rows * g.elements * area_mm2 * g.cos


def raceway_ratio(g: Geometry) -> float:
    """Return the inner raceway's load rating over the outer one's, at equal exposure."""
    w = (1 - g.gamma) / (1 + g.gamma)
    if not g.ball:
        return float(w ** (143 / 108))
    inner, outer = g.conformities
    return float(w**1.72 * (inner / outer * (2 * outer - 1) / (2 * inner - 1)) ** 0.41)


def dynamic_factor(g: Geometry) -> float:
    """Return ISO 281's fc in closed form. Its table for balls has both grooves at 0.52."""
    gamma, both = g.gamma, 1.04 * raceway_ratio(g)
    if not g.ball:
        shape = gamma ** (2 / 9) * (1 - gamma) ** (29 / 27) / (1 + gamma) ** 0.25
        return float(207.8 * ROLLER_STRESS_FACTOR * shape * (1 + both**4.5) ** (-2 / 9))
    inner = g.conformities[0]
    groove = (1.0 if g.aligns else 0.95) * (2 * inner / (2 * inner - 1)) ** 0.41
    shape = gamma**0.3 * (1 - gamma) ** 1.39 / (1 + gamma) ** (1 / 3)
    return float(40.2 * groove * shape * (1 + both ** (10 / 3)) ** -0.3)
