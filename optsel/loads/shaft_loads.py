"""The loads on one shaft, and how its supports share them."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

import numpy as np

from optsel.loads import statics
from optsel.loads.arrangements import Arrangement
from optsel.loads.bending.outline import Shaped
from optsel.loads.bending.stations import Station
from optsel.loads.statics import Resultant
from optsel.memo import keyed, lazy
from optsel.physics.arrays import Array, Num, floats
from optsel.study.gearing import Shaft


@dataclass(frozen=True)
class ShaftLoads:
    """The outer loads on a shaft, or on a planet's pin, before any load factor."""

    speed_rpm: Array
    load: Resultant
    supports_mm: tuple[float, ...] | None
    stated_radial_n: tuple[Array, ...] | None
    supports: list[str]  # the positions, first one first
    stations: list[Station]  # the loads along it; none where its bearings' loads are stated
    unplaced_nmm: Array  # the torque of its couplings that state no z
    spec: Shaft
    arrangements: tuple[Arrangement, ...]
    shape: Shaped | None = None  # on three or more supports, whose bores are fixed
    from_beam_n: Array | None = None  # their loads, as supports x (x, y) x steps
    relative_rpm: dict[str, Array] = field(default_factory=dict)  # of bearings seated in a shaft
    stage: int | None = None  # the mesh whose planets turn on it
    centrifugal_n: Array | None = None  # on such a planet

    @lazy
    def paired(self) -> tuple[str, str]:
        """The two supports that may hold it between them."""
        return self.spec.paired

    @lazy
    def key(self) -> Hashable:
        """Equal for shafts that are made alike, and have the same loads at the same places."""
        spec, relative = self.spec, self.relative_rpm
        made = spec.sections, spec.material, spec.coupling_at, self.paired
        places = tuple(self.supports), self.supports_mm, tuple(relative)
        values: list[Num] = [self.speed_rpm, self.unplaced_nmm, *relative.values()]
        for at_mm, force_n, couple_nmm, torque_nmm in self.stations:
            values += [at_mm, *force_n, *couple_nmm, torque_nmm]
        loads = [own.tobytes() if isinstance(own, np.ndarray) else own for own in values]
        return keyed(made, places, self.stated_radial_n is None, *loads)

    @property
    def by_statics(self) -> bool:
        """Whether its bearings' loads follow from where two reactions act."""
        two = self.supports_mm is not None and len(self.supports) == 2
        return two and self.stated_radial_n is None

    @property
    def sign(self) -> int:
        """-1 for a pin, whose loads are reported as those of its planet."""
        return 1 if self.stage is None else -1

    def speed_at(self, position: str) -> Array:
        """Return the speed of one of a bearing's rings against the other."""
        return self.relative_rpm.get(position, self.speed_rpm)

    def radial_n(self, outward_mm: tuple[Num, Num] | None = None) -> tuple[Array, ...]:
        """Return the radial loads, with each reaction that far outside its bearing's middle."""
        if self.stated_radial_n is not None:
            return self.stated_radial_n
        if outward_mm is None:
            return self._at_the_middles_n
        return tuple([np.sqrt(x * x + y * y) for x, y in self.components_n(outward_mm)])

    @lazy
    def _at_the_middles_n(self) -> tuple[Array, ...]:
        return self.radial_n((0.0, 0.0))

    @lazy
    def thrust_towards_n(self) -> dict[int, Array]:
        """The outer thrust towards +z (1) and towards -z (-1)."""
        return {way: np.maximum(way * self.load.thrust_n, 0) for way in (1, -1)}

    def components_n(
        self, outward_mm: tuple[Num, Num] = (0.0, 0.0)
    ) -> tuple[tuple[Array, Array], ...]:
        """Return those loads along x and y. Only the reactions of two supports can move."""
        assert self.supports_mm is not None
        if self.from_beam_n is not None:
            return tuple((x_n, y_n) for x_n, y_n in self.from_beam_n)
        if len(self.supports) == 1:
            return ((self.load.x_n, self.load.y_n),)
        first_mm = self.supports_mm[0] - outward_mm[0]
        second_mm = first_mm + np.maximum(self.span_mm(outward_mm), 1e-3)
        return statics.support_loads_n(self.load, first_mm, second_mm)

    def on_two_rows_n(self, apart_mm: Num) -> Array:
        """Return the larger load on two rows that lie to either side of a lone support."""
        assert self.supports_mm is not None
        z_mm = self.supports_mm[0]
        rows = statics.support_loads_n(self.load, z_mm - apart_mm / 2, z_mm + apart_mm / 2)
        return floats(np.maximum(np.hypot(*rows[0]), np.hypot(*rows[1])))

    @property
    def tilted(self) -> bool:
        """Whether a lone bearing must take a moment."""
        if len(self.supports) > 1:
            return False
        return bool((2 * self.on_two_rows_n(1.0) > (1 + 1e-6) * self.radial_n()[0]).any())

    def spun(self, speed: Num) -> "ShaftLoads":
        """Return a pin's loads with the centrifugal force of a multiplied speed."""
        assert self.centrifugal_n is not None
        x_n = self.load.x_n - (speed**2 - 1) * self.centrifugal_n
        return replace(self, load=self.load._replace(x_n=x_n))

    def in_steps(self, steps: Array) -> "ShaftLoads":
        """Return the bearings' loads in some steps."""
        stated = self.stated_radial_n
        return replace(
            self,
            speed_rpm=self.speed_rpm[steps],
            load=Resultant(*(part[steps] for part in self.load)),
            stated_radial_n=stated and tuple(own[steps] for own in stated),
            stations=[],
            from_beam_n=None if self.from_beam_n is None else self.from_beam_n[..., steps],
            relative_rpm={name: own[steps] for name, own in self.relative_rpm.items()},
            centrifugal_n=None if self.centrifugal_n is None else self.centrifugal_n[steps],
        )

    def beside(self, others: list["ShaftLoads"]) -> "ShaftLoads":
        """Return the outer loads of like shafts on two supports, as shafts x 1 x steps."""
        loads = np.array([own.load for own in (self, *others)]).swapaxes(0, 1)[:, :, None]
        return replace(self, load=Resultant(*loads), stations=[])

    def span_mm(self, outward_mm: tuple[Num, Num]) -> Num:
        """Return the distance between the pair's reactions; with no z it is unbounded."""
        if self.supports_mm is None:
            return np.inf + outward_mm[0] + outward_mm[1]
        first_mm, second_mm = (self.supports_mm[self.supports.index(p)] for p in self.paired)
        return second_mm - first_mm + outward_mm[0] + outward_mm[1]
