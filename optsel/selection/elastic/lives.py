"""From the load inside a bearing to its reference life over the duty cycle."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optsel.physics import life
from optsel.physics.arrays import Array, Num, floats
from optsel.physics.elastic import ReferenceLife, State
from optsel.rating.figures import steps_of
from optsel.rating.running import Running
from optsel.selection.elastic.loading import Loading


@dataclass(frozen=True, eq=False)
class Rated:
    """A bearing in one case. Its load cases are variants x solved steps.

    The first variant has the mean clearance. The others have the ends of its range, or the tilt
    the other way round. A life is NaN where the shaft's equilibrium was not found.
    """

    run: Running
    loading: Loading
    clearance_mm: Array  # variants x steps, radial
    state: State
    fatigue: ReferenceLife

    def _by_case(self, by_step: Num) -> Array:
        return np.tile(steps_of(self.run, by_step)[self.loading.steps], len(self.clearance_mm))

    def _hours(self, factors: Num) -> Array:
        mrev = self.fatigue.with_factors_mrev(factors)
        hours = life.hours(life_mrev=mrev, speed_rpm=self._by_case(self.run.speed_rpm))
        return np.where(self.state.converged, hours, np.nan).reshape(self.clearance_mm.shape)

    def _a_iso(self, kappa: Num, e_c: Num) -> Array:
        run = self.run
        return self.fatigue.a_iso(
            kappa=self._by_case(kappa),
            e_c=self._by_case(e_c),
            fatigue_limit_n=run.b.fatigue_limit_n.item(),
            scale=floats(run.a_iso_scale).item(),
        )

    def _factors(self) -> Num:
        run, stated = self.run, self.run.settings.stated
        if run.settings.life_model != "modified":
            return (stated.a2 or 1.0) * (stated.a3 or 1.0)
        plain = self._a_iso(run.kappa, run.e_c)
        if not stated.ep_additives:
            return plain
        return life.with_ep_additives(
            plain=plain,
            at_kappa_1=self._a_iso(1.0, run.e_c_at(1.0)),
            kappa=self._by_case(run.kappa)[:, None],
            e_c=self._by_case(run.e_c)[:, None],
            temperature_c=self._by_case(run.temperature_c)[:, None],
        )

    @cached_property
    def step_life_h(self) -> Array:
        """Variants x steps: under the study's life model, at 90 % reliability."""
        return self._hours(self._factors())

    def _over_cycle(self, step_life_h: Array) -> Array:
        known = ~np.isnan(step_life_h).any(axis=1)
        life_h = life.combined_life_h(life_h=step_life_h, share=self.loading.share)
        return np.where(known, life_h, np.nan)

    @cached_property
    def life_h(self) -> Array:
        """The life of each variant over the cycle."""
        return self._over_cycle(self.step_life_h)

    @property
    def basic_life_h(self) -> float:
        """L10r in hours, in the worst variant."""
        return float(self._over_cycle(self._hours(1.0)).min())

    def figure(self, name: str) -> float:
        """Return `life_h` or `life_mrev` in the worst variant."""
        life_h = float(self.life_h.min())
        if name == "life_h":
            return life_h
        mean_rpm = float((self.run.share * self.run.speed_rpm).sum())
        return life_h * (mean_rpm or 1.0) * 60e-6

    @property
    def worst_step(self) -> int:
        """The duty step that does the most damage in the worst variant."""
        damage = self.loading.share / self.step_life_h[self.life_h.argmin()]
        return int(self.loading.steps[damage.argmax()])
