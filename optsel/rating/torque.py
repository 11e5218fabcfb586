"""The frictional torque of a block of bearings, under the study's friction model."""

from typing import NamedTuple

import numpy as np

from optsel.memo import lazy
from optsel.physics import friction
from optsel.physics.arrays import Array, Num, floats, some
from optsel.physics.drag import Bath
from optsel.physics.families import Bearings, Family, Loads
from optsel.study.settings import Settings


class Torques(NamedTuple):
    """Torque in N mm by cause. Palmgren's M0 counts as rolling, and M1 as sliding."""

    rolling: Num = 0.0
    sliding: Num = 0.0
    seal: Num = 0.0
    drag: Num = 0.0

    @property
    def total(self) -> Array:
        return floats(self.rolling + self.sliding + (self.seal + self.drag))


class Film(NamedTuple):
    """What the torque owes to the oil and the speed, whatever the load."""

    rolling: Num = 0.0  # SKF's torque over G_rr, or Palmgren's M0
    sliding: Num = 0.0  # SKF's torque over G_sl
    rib_share: Num = 0.0
    drag_nmm: Num = 0.0


class Friction:
    """Holds what viscosity does not change, so that a heat balance can try many viscosities."""

    def __init__(self, family: Family, b: Bearings, loads: Loads, settings: Settings) -> None:
        self.family = family
        self.b = b
        self.loads = loads
        self.settings = settings
        no_constants = settings.friction_model == "skf" and family.skf_constants is None
        self.model = "palmgren" if no_constants else settings.friction_model

    def at(self, viscosity_mm2s: Array) -> Torques:
        """Return the torque at a viscosity."""
        return self.in_film(self.film(viscosity_mm2s))

    def film(self, viscosity_mm2s: Array) -> Film:
        if self.model == "palmgren":
            return Film(self.viscous_nmm(viscosity_mm2s, self.loads.speed_rpm))
        return self._skf_film(viscosity_mm2s) if self.model == "skf" else Film()

    def in_film(self, film: Film) -> Torques:
        if self.model == "coulomb":
            load_n = np.hypot(self.loads.radial_n, self.loads.axial_n)
            mu = self.family.mu_coulomb
            bore_mm = self.b.bore_mm
            return Torques(sliding=friction.coulomb_nmm(mu=mu, load_n=load_n, bore_mm=bore_mm))
        if self.model == "palmgren":
            seal = self.seal_nmm if self.settings.friction_model == "skf" else 0.0
            return Torques(film.rolling, self.load_nmm, seal)
        g_rr, g_sl = self._terms
        if self._rib_term is not None:
            g_sl = g_sl + self._rib_term * film.rib_share
        return Torques(g_rr * film.rolling, g_sl * film.sliding, self.seal_nmm, film.drag_nmm)

    def _by_lubricant(self, own: Num, with_grease: Num) -> Num:
        """Capped bearings run on their own grease, whatever surrounds them."""
        return np.where(self.b.capped, with_grease, own) if some(self.b.capped) else own

    def viscous_nmm(self, viscosity_mm2s: Array, speed_rpm: Num) -> Array:
        """Return Palmgren's M0."""
        lean, bath = self.family.palmgren_f0(self.b)
        flooded = self.settings.lubrication in ("oil_bath", "oil_jet")
        return friction.palmgren_viscous_nmm(
            f0=self.family.units * self._by_lubricant(bath if flooded else lean, lean),
            viscosity_mm2s=viscosity_mm2s,
            speed_rpm=speed_rpm,
            mean_diameter_mm=self.b.mean_diameter_mm,
        )

    @lazy
    def load_nmm(self) -> Array:
        """Palmgren's M1, with M2 from thrust on ribs."""
        family = self.family
        b = self.b
        fr, fa, _, _ = self.loads
        factor, power = family.palmgren_constants(b)[2:]
        m1 = friction.palmgren_load_nmm(
            f1=factor * (family.static_load_n(b, fr, fa) / b.static_rating_n) ** power,
            load_n=family.palmgren_load_n(b, fr, fa),
            mean_diameter_mm=b.mean_diameter_mm,
        )
        return floats(m1 + family.rib_torque_nmm(b, fa, self.settings.in_oil))

    @lazy
    def seal_nmm(self) -> Num:
        """The torque of contact seals."""
        if not some(self.b.capped):
            return 0.0
        k_s1, k_s2, beta = self.family.seal_factors(self.b)
        both = friction.seal_nmm(
            k_s1=k_s1, k_s2=k_s2, beta=beta, lip_diameter_mm=self.b.lip_diameter_mm
        )
        return np.where(self.b.seal_code != "", both * self.b.seal_share * self.family.units, 0.0)

    @lazy
    def _terms(self) -> tuple[Array, Array]:
        return self.family.skf_terms(self.b, self.loads)

    @lazy
    def _rib_term(self) -> Array | None:
        return self.family.skf_rib_term(self.b, self.loads)

    def _skf_film(self, viscosity_mm2s: Array) -> Film:
        family = self.family
        b = self.b
        speed_rpm = self.loads.speed_rpm
        oil: dict[str, Num] = {"viscosity_mm2s": viscosity_mm2s, "speed_rpm": speed_rpm}
        k_rs = self._by_lubricant(friction.K_RS[self.settings.lubrication], friction.K_RS["grease"])
        rolling = friction.rolling_nmm(g_rr=1.0, **oil)
        rolling = rolling * friction.inlet_shear_factor(**oil, mean_diameter_mm=b.mean_diameter_mm)
        rolling = rolling * friction.starvation_factor(
            k_rs=k_rs, k_z=family.k_z, **oil, bore_mm=b.bore_mm, outside_mm=b.outside_mm
        )
        phi_bl = friction.boundary_share(**oil, mean_diameter_mm=b.mean_diameter_mm)
        rib_share: Num = 0.0
        if self._rib_term is not None:
            rib_share = friction.rib_share(**oil, mean_diameter_mm=b.mean_diameter_mm)
        base = self.settings.oil.base if self.settings.oil else "mineral"
        mu = family.mu_full_film or friction.MU_FULL_FILM[base]
        sliding = friction.sliding_nmm(
            g_sl=1.0, phi_bl=phi_bl, mu_full_film=mu, speed_rpm=speed_rpm
        )
        return Film(rolling, sliding, rib_share, self._drag_nmm(viscosity_mm2s))

    def _drag_nmm(self, viscosity_mm2s: Array) -> Num:
        family = self.family
        b = self.b
        stated = self.settings.stated
        if not stated.oil_level or self.settings.lubrication not in ("oil_bath", "oil_jet"):
            return 0.0
        sizes = b.bore_mm, b.outside_mm, b.width_mm / family.units
        bath = Bath(
            *sizes, stated.oil_level, family.k_z, family.k_l, family.rows, stated.drag_factor
        )
        one = bath.drag_nmm(speed_rpm=self.loads.speed_rpm, viscosity_mm2s=viscosity_mm2s)
        jet = 2 if self.settings.lubrication == "oil_jet" else 1
        return self._by_lubricant(one * family.units * jet, 0.0)

    def starting_nmm(self) -> Array:
        """Return SKF's starting torque under each step's load; Palmgren's M1 stands in for it."""
        if self.family.skf_constants is None:
            return floats(self.load_nmm + self.seal_nmm)
        at_rest = self.loads._replace(speed_rpm=np.zeros(1))
        g_sl = self.family.skf_terms(self.b, at_rest)[1]
        rib = self.family.skf_rib_term(self.b, at_rest)
        return floats(friction.MU_STARTING * (g_sl if rib is None else g_sl + rib) + self.seal_nmm)
