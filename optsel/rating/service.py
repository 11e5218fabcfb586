"""The conditions under which one position runs, step by step."""

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from optsel.memo import keyed, lazy
from optsel.physics.arrays import Array, floats
from optsel.study.duty import Duty
from optsel.study.settings import DEFAULT_TEMPERATURE_C, Settings

_SHORT = 512  # bytes that are their own key


def digest(*arrays: Array) -> bytes:
    """Return a short key for the content of arrays."""
    content = b"|".join([a.tobytes() for a in arrays])
    return content if len(content) <= _SHORT else hashlib.blake2b(content, digest_size=20).digest()


@dataclass(frozen=True, eq=False)
class Service:
    """A position's settings in a duty cycle. `own_temperature` says that it states one itself."""

    settings: Settings
    duty: Duty
    own_temperature: bool

    @lazy
    def stated_c(self) -> Array:
        """The stated temperature of each step; NaN where there is none."""
        by_step = self.duty.columns.get("temperature", np.full(len(self.duty), np.nan))
        if (stated_c := self.settings.stated.temperature) is None:
            return by_step
        if self.own_temperature:
            return floats(np.fmax(by_step, stated_c))
        return np.where(np.isnan(by_step), stated_c, by_step)

    @lazy
    def temperature_c(self) -> Array:
        """The temperature of each step, where it is not solved."""
        return np.where(np.isnan(self.stated_c), DEFAULT_TEMPERATURE_C, self.stated_c)

    @lazy
    def viscosity_mm2s(self) -> Array:
        """The viscosity at that temperature; NaN with no lubricant."""
        oil = self.settings.oil
        return oil.at(self.temperature_c) if oil else np.full(len(self.duty), np.nan)

    @lazy
    def load_factor(self) -> Array:
        """The whole load factor of each step."""
        return self.settings.load_factor * self.duty.load_factor

    @lazy
    def part_load_factor(self) -> Array:
        """The factors below 1 of each step. One above 1 is a reserve, and cannot be counted on."""
        return floats(self.settings.part_load_factor * np.minimum(self.duty.load_factor, 1.0))

    @lazy
    def fully_loaded(self) -> bool:
        return bool((self.part_load_factor == 1).all())

    @lazy
    def coldest_c(self) -> Array:
        """The temperature of each step from which a solved bearing warms, and which it keeps."""
        stated = self.settings.stated
        around_c = (stated.ambient_temperature, stated.sump_temperature)
        return floats(np.fmax(self.stated_c, max(c for c in around_c if c is not None)))

    @property
    def steps_interact(self) -> bool:
        """Whether one step's temperature depends on the other steps."""
        solved = self.settings.surroundings_c is not None and len(self.duty) > 1
        return solved and (self.settings.over_cycle or self.duty.measured)

    @lazy
    def key(self) -> tuple[Settings, float, bytes]:
        """Equal for services that rate every bearing alike."""
        by_step = digest(self.duty.share, self.stated_c, self.duty.load_factor)
        return self.settings, self.duty.measured_h, by_step

    @lazy
    def unloaded_key(self) -> Hashable:
        """Equal for services that differ in their load factors at most."""
        stated = vars(self.settings.stated) | {"load_factor": None, "shock_factor": None}
        return keyed(*stated.values(), self.stated_c.tobytes())


@lru_cache(maxsize=16)
def service_of(settings: Settings, duty: Duty, own_temperature: bool) -> Service:
    """Return one service for all positions that run alike, so that it is worked out once."""
    return Service(settings, duty, own_temperature)
