"""A block of bearings running through the duty cycle.

Every figure is an array that broadcasts to bearings x steps, and is worked out on first use.
"""

from dataclasses import replace

import numpy as np

from optsel.memo import lazy
from optsel.physics import contact, contamination, friction, grease, heat, life, viscosity
from optsel.physics.arrays import Array, Num, every, floats, ratio, some
from optsel.physics.families import Bearings, Family, Loads
from optsel.rating.service import Service
from optsel.rating.torque import Film, Friction, Torques
from optsel.rating.unloaded import kept_with, unloaded
from optsel.study.settings import resolve

_TRIAL_RPM = 1e6  # any speed at which M0 follows its power law gives the same thermal speed


class Running:
    """Bearings of one family under `nominal` loads, which are those before the load factor."""

    def __init__(
        self, family: Family, b: Bearings, nominal: Loads, service: Service, span_mm: Num = np.inf
    ) -> None:
        self.family = family
        self.b = b
        self.nominal = nominal
        self.service = service
        self.span_mm = span_mm  # between the pressure centres of an adjusted pair
        self.settings = service.settings
        self.share = service.duty.share
        radial_n, axial_n, outer_n, self.speed_rpm = nominal
        factor = service.load_factor
        self.loads = Loads(radial_n * factor, axial_n * factor, outer_n * factor, self.speed_rpm)
        self.kept = kept_with(b, service, self.speed_rpm)
        vars(self).update(self.kept)

    @lazy
    def friction(self) -> Friction:
        return Friction(self.family, self.b, self.loads, self.settings)

    @unloaded
    def turning(self) -> Array:
        return self.speed_rpm > 0

    @unloaded
    def always_turning(self) -> bool:
        return every(self.turning)

    def scaled(self, load: Num, speed: Num) -> "Running":
        """Return the same bearings under multiplied loads and speeds."""
        radial_n, axial_n, outer_n, speed_rpm = self.nominal
        loads = Loads(radial_n * load, axial_n * load, outer_n * load, speed_rpm * speed)
        return Running(self.family, self.b, loads, self.service, self.span_mm)

    def under(self, **conditions: object) -> "Running":
        """Return the same bearings under changed conditions."""
        settings = resolve(self.settings.stated.model_copy(update=conditions), None)
        service = replace(self.service, settings=settings)
        return Running(self.family, self.b, self.nominal, service, self.span_mm)

    def while_turning(self, value: Num, otherwise: float) -> Array:
        """Replace a figure in the steps at standstill."""
        return floats(value) if self.always_turning else np.where(self.turning, value, otherwise)

    @lazy
    def load_n(self) -> Array:
        """The equivalent dynamic load P."""
        radial_n, rotation = self.loads.radial_n, self.settings.rotation_factor
        radial_n = radial_n if rotation == 1 else radial_n * rotation
        if self.settings.life_model == "textbook":
            return self.family.textbook_load_n(self.b, radial_n, self.loads.axial_n)
        clearance = self.settings.clearance
        return self.family.equivalent_load_n(self.b, radial_n, self.loads.axial_n, clearance)

    @lazy
    def static_load_n(self) -> Array:
        """The equivalent static load P0."""
        return self.family.static_load_n(self.b, self.loads.radial_n, self.loads.axial_n)

    @lazy
    def static_safety(self) -> Array:
        return ratio(self.b.static_rating_n, self.static_load_n)

    @unloaded
    def cooling_w_per_k(self) -> Num:
        b = self.b
        thrust = self.family.thrust_bearing
        return self.settings.stated.cooling or heat.seat_cooling_w_per_k(
            bore_mm=b.bore_mm, outside_mm=b.outside_mm, width_mm=b.width_mm, thrust=thrust
        )

    def _cycle_mean(self, value: Array) -> Array:
        return floats((value * self.share).sum(axis=-1, keepdims=True))

    def _heat_w(self, temperature_c: Array) -> Array:
        oil = self.settings.oil
        torque = self.friction.at(oil.at(temperature_c) if oil else temperature_c)
        return friction.power_w(torque_nmm=torque.total, speed_rpm=self.speed_rpm)

    def _removed_w(self, temperature_c: Num) -> Array:
        around_c = self.settings.surroundings_c
        rise_k = temperature_c - (heat.REFERENCE_AMBIENT_C if around_c is None else around_c)
        return floats(self.cooling_w_per_k * rise_k + (self.settings.stated.oil_cooling or 0.0))

    def _step_surplus_w(self, temperature_c: Array) -> Array:
        return floats(self._heat_w(temperature_c) - self._removed_w(temperature_c))

    def _cycle_surplus_w(self, temperature_c: Array) -> Array:
        """The mean surplus of a bearing at one temperature, or at a step's floor above it."""
        mean_w = self._cycle_mean(self._heat_w(np.maximum(temperature_c, self.service.coldest_c)))
        return floats(mean_w - self._removed_w(temperature_c))

    @lazy
    def _step_c(self) -> Array:
        return heat.steady_temperature_c(self._step_surplus_w, self.service.coldest_c)

    @lazy
    def _cycle_c(self) -> Array:
        return heat.steady_temperature_c(self._cycle_surplus_w, self.service.coldest_c.min())

    def _brief(self, heat_by_step: Array) -> Array:
        """Tell which steps are a measured series' peaks."""
        if not (duty := self.service.duty).measured:
            return np.zeros(heat_by_step.shape, dtype=bool)
        return heat.brief_peaks(heat=heat_by_step, share=self.share, series_h=duty.measured_h)

    @lazy
    def temperature_c(self) -> Array:
        """As stated, or else where it settles when it warms from the stated or the sump's."""
        service = self.service
        if self.settings.surroundings_c is None:
            return service.temperature_c
        if not service.steps_interact:
            return self._step_c
        cycle_c = floats(np.maximum(self._cycle_c, service.coldest_c))
        if self.settings.over_cycle:
            return cycle_c
        return np.where(self._brief(self._step_c), cycle_c, self._step_c)

    def hotter_balance_c(self) -> tuple[Array, Array]:
        """Return the solved temperature's tipping point, and the balance beyond; else NaN."""
        if self.settings.over_cycle:
            return heat.hotter_balance_c(self._cycle_surplus_w, self._cycle_c)
        found_c = heat.hotter_balance_c(self._step_surplus_w, self._step_c)
        tipping_c, hotter_c = np.where(self._brief(self._step_c), np.nan, found_c)
        return tipping_c, hotter_c

    def _heat_budget(self, most_c: float | None) -> tuple[Array, Array] | None:
        """Return M0 at the trial speed, and the heat given off; None with no oil or no room."""
        oil = self.settings.oil
        around_c = self.settings.surroundings_c
        usual_c = np.fmax(heat.REFERENCE_BEARING_C, self.service.stated_c)
        hot_c = usual_c if most_c is None else floats(most_c)
        if oil is None or (around_c is not None and (hot_c <= around_c).any()):
            return None
        return self.friction.viscous_nmm(oil.at(hot_c), _TRIAL_RPM), self._removed_w(hot_c)

    @unloaded
    def _usual_heat_budget(self) -> tuple[Array, Array] | None:
        return self._heat_budget(None)

    def _speed_parameters(self, speed_rpm: Num, most_c: float | None) -> tuple[Array, Array]:
        """Return K_L and K_P at a speed; NaN with no oil, or no room to warm."""
        budget = self._usual_heat_budget if most_c is None else self._heat_budget(most_c)
        if budget is None:
            return floats(np.nan), floats(np.nan)
        k_l, k_p = heat.speed_parameters(
            reference_rpm=_TRIAL_RPM,
            viscous_nmm=budget[0],
            load_nmm=self.friction.load_nmm + self.friction.seal_nmm,
            heat_w=budget[1],
        )
        share = speed_rpm / _TRIAL_RPM
        return k_l * share ** (5 / 3), k_p * share

    def within_thermal_speed(self) -> bool:
        """Tell whether every step is, which needs no root."""
        k_l, k_p = self._speed_parameters(self.speed_rpm, None)
        return every(k_l + k_p <= 1)

    def thermal_speed_rpm(self, most_c: float | None = None) -> Array:
        """Return the speed at which each step's load heats the bearing to a limit, by Palmgren.

        The limit is 70 degrees, or the stated temperature if that is higher. NaN with no oil.
        """
        k_l, k_p = self._speed_parameters(1000.0, most_c)
        return heat.permissible_speed_rpm(reference_rpm=1000.0, k_l=k_l, k_p=k_p)

    def thermal_speed_margin(self) -> Array:
        """Return the thermal speed over the speed. What is balanced over the cycle has its mean."""
        if not some(self.turning * self.share):
            return floats(np.inf)
        if not self.settings.over_cycle and not self.service.duty.measured:
            return ratio(self.thermal_speed_rpm(), self.speed_rpm)
        k_l, k_p = map(self._cycle_mean, self._speed_parameters(self.speed_rpm, None))
        of_cycle = heat.permissible_speed_rpm(reference_rpm=1.0, k_l=k_l, k_p=k_p)
        if self.settings.over_cycle:
            return of_cycle
        of_step = ratio(self.thermal_speed_rpm(), self.speed_rpm)
        return np.where(self._brief(-of_step), of_cycle, of_step)

    @unloaded
    def viscosity_mm2s(self) -> Array:
        oil = self.settings.oil
        solved = oil is not None and self.settings.surroundings_c is not None
        return oil.at(self.temperature_c) if oil and solved else self.service.viscosity_mm2s

    @unloaded
    def rated_mm2s(self) -> Array:
        """The reference viscosity nu_1."""
        return viscosity.rated_mm2s(
            speed_rpm=self.speed_rpm, mean_diameter_mm=self.b.mean_diameter_mm
        )

    @unloaded
    def kappa(self) -> Array:
        return floats(self.viscosity_mm2s / self.rated_mm2s)

    def e_c_at(self, kappa: Num) -> Num:
        level = self.settings.contamination
        dm = self.b.mean_diameter_mm
        if isinstance(level, str):
            return contamination.from_level(level, mean_diameter_mm=dm)
        if isinstance(level, tuple):
            filtered = bool(self.settings.stated.inline_filter)
            return contamination.from_code(
                level, filtered=filtered, kappa=kappa, mean_diameter_mm=dm
            )
        return level

    @unloaded
    def e_c(self) -> Num:
        return self.e_c_at(self.kappa)

    @unloaded
    def a_iso_scale(self) -> Num:
        scale: Num = self.family.a_iso_scale
        if self.settings.stated.skf_explorer:
            scale = scale * np.where(self.b.may_be_explorer, self.family.explorer_shift, 1.0)
        return scale

    def _life_terms_at(self, kappa: Num, e_c: Num) -> tuple[Array, Array]:
        """Return what a_ISO owes to the film, and e_C Cu."""
        film = life.film_term(kappa=kappa, ball=self.family.ball)
        return film, e_c * self.b.fatigue_limit_n

    @unloaded
    def _life_terms(self) -> tuple[Array, Array]:
        return self._life_terms_at(self.kappa, self.e_c)

    def _a_iso(self, film: Array, limit_n: Array) -> Array:
        load_ratio, scale = limit_n / np.maximum(self.load_n, 1e-9), self.a_iso_scale
        return life.a_iso_in_film(
            film=film, load_ratio=load_ratio, ball=self.family.ball, scale=scale
        )

    @lazy
    def a_iso(self) -> Array:
        plain = self._a_iso(*self._life_terms)
        if not self.settings.stated.ep_additives:
            return plain
        return life.with_ep_additives(
            plain=plain,
            at_kappa_1=self._a_iso(*self._life_terms_at(1.0, self.e_c_at(1.0))),
            kappa=self.kappa,
            e_c=self.e_c,
            temperature_c=self.temperature_c,
        )

    @lazy
    def basic_life_h(self) -> Array:
        """L10h of each step, were it to last."""
        b = self.b
        load_n = self.load_n
        if self.settings.life_model == "textbook":
            mrev = life.textbook_life_mrev(c90_n=b.c90_n, load_n=load_n)
        else:
            mrev = life.basic_life_mrev(
                rating_n=b.rating_n, load_n=load_n, exponent=self.family.exponent
            )
        return floats(mrev * self._hours_per_mrev)

    @unloaded
    def _hours_per_mrev(self) -> Array:
        return life.hours(life_mrev=1.0, speed_rpm=self.speed_rpm)

    @lazy
    def life_h(self) -> Array:
        """The life of each step under the life model, at 90 % reliability."""
        stated = self.settings.stated
        modified = self.settings.life_model == "modified"
        factor = self.a_iso if modified else (stated.a2 or 1.0) * (stated.a3 or 1.0)
        return floats(self.basic_life_h * factor)

    @unloaded
    def _friction_film(self) -> Film:
        return self.friction.film(self.viscosity_mm2s)

    @lazy
    def torques(self) -> Torques:
        return self.friction.in_film(self._friction_film)

    @lazy
    def loss_w(self) -> Array:
        return friction.power_w(torque_nmm=self.torques.total, speed_rpm=self.speed_rpm)

    @unloaded
    def greased(self) -> Array:
        """Capped bearings run on their own grease, whatever surrounds them."""
        return np.asarray(self.b.capped | (not self.settings.in_oil))

    @unloaded
    def listed_limit_rpm(self) -> Array:
        """The catalogue's limit for this lubrication; NaN where it has none."""
        return self.b.oil_limit_rpm if self.settings.in_oil else self.b.grease_limit_rpm

    @unloaded
    def speed_limit_rpm(self) -> Array:
        """That limit, or the lower one of a ring-centred cage in grease."""
        cage_rpm = grease.RING_CENTRED_MOST_N_DM / self.b.mean_diameter_mm
        binds = self.b.ring_centred_cage & self.greased
        return np.where(binds, np.fmin(self.listed_limit_rpm, cage_rpm), self.listed_limit_rpm)

    @unloaded
    def speed_margin(self) -> Array:
        return _headroom(self.speed_limit_rpm, self.speed_rpm)

    @unloaded
    def reference_speed_margin(self) -> Array:
        return _headroom(self.b.reference_rpm, self.speed_rpm)

    @lazy
    def thrust_limit_n(self) -> Num:
        return self.family.thrust_limit_n(self.b, self.loads, self.settings.in_oil)

    @unloaded
    def _cold_mm2s(self) -> Array | None:
        if (oil := self.settings.oil) is None:
            return None
        cold_mm2s = floats(self.viscosity_mm2s.max(axis=-1, keepdims=True))
        start_c = self.settings.stated.start_temperature
        return cold_mm2s if start_c is None else np.maximum(cold_mm2s, oil.at(floats(start_c)))

    @lazy
    def minimum_load_margin(self) -> Array:
        """The sure load over the least that prevents skidding, with the thickest oil met."""
        family = self.family
        b = self.b
        settings = self.settings
        part = self.service.part_load_factor
        radial_n, axial_n, outer_n, _ = sure = self.nominal
        if not self.service.fully_loaded:
            sure = Loads(radial_n * part, axial_n * part, outer_n * part, self.speed_rpm)
        cold_mm2s = self._cold_mm2s
        load_n = family.equivalent_load_n(b, sure.radial_n, sure.axial_n, settings.clearance)
        margin = family.minimum_load_margin(b, sure, load_n, cold_mm2s, settings.in_oil)
        return self.while_turning(margin, np.inf)

    @lazy
    def grease_life_h(self) -> Array:
        """Unbounded for open bearings, which can be regreased; NaN where no formula holds."""
        life_h = grease.grease_life_h(
            mean_diameter_mm=self.b.mean_diameter_mm,
            speed_rpm=self.speed_rpm,
            load_ratio=self.while_turning(self.load_n / self.b.rating_n, 0.0),
            temperature_c=self.temperature_c,
        )
        ages = self.b.capped & (self.share > 0)
        return np.where(ages, life_h if self.family.ball else np.nan, np.inf)

    @lazy
    def pressure_mpa(self) -> Array:
        family = self.family
        return contact.peak_pressure_mpa(
            static_safety=self.static_safety, at_c0_mpa=family.pressure_at_c0_mpa, ball=family.ball
        )


def _headroom(limit_rpm: Array, speed_rpm: Array) -> Array:
    """A limit that the catalogue does not give cannot be passed."""
    return ratio(np.where(np.isnan(limit_rpm), np.inf, limit_rpm), speed_rpm)
