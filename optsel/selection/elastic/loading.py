"""The loads on a group in one case, in the steps that are solved."""

from functools import lru_cache

import numpy as np

from optsel.physics import elastic
from optsel.physics.arrays import Array, floats
from optsel.physics.beam import Shapes
from optsel.rating.service import digest
from optsel.selection.elastic.condensing import condensed
from optsel.selection.job import Job
from optsel.selection.practice.shafts import shafts_of


class Loading:
    """`beam` is None for a position on no shaft, a `pin`, and a shaft with unknown forces."""

    def __init__(self, job: Job, number: int, shaft: str, position: str) -> None:
        case, model = job.cases[number], shafts_of(job).get(shaft)
        self.number, self.model = number, model
        self.beam = model.beams[number] if model and model.beams else None
        service = case.seats[position].service
        if shaft:
            own = case.gearbox.shafts[shaft]
            factor = np.max([case.seats[p].service.load_factor for p in own.supports], axis=0)
            thrust_n, radial_n = own.load.thrust_n, own.radial_n()
            speed_rpm = floats([own.speed_rpm, *own.relative_rpm.values()])
        else:
            alone_n, thrust_n, speed_rpm = case.gearbox.positions[position]
            radial_n, factor = (alone_n, np.zeros(len(alone_n))), service.load_factor
        traits_n = floats([*radial_n, thrust_n]) * factor
        if self.beam:
            forces_n = self.beam.loads[: len(self.beam.at_mm)].reshape(-1, len(factor))
            traits_n = np.vstack([traits_n, forces_n[forces_n.any(axis=1)]])
        self.steps, self.share = condensed(
            traits_n, speed_rpm, service.temperature_c, case.duty.share
        )
        self.thrust_n = (thrust_n * factor)[self.steps]
        loads = case.gearbox.shafts.get(shaft)
        self.supports_mm = floats((loads and loads.supports_mm) or ())
        self.pin = loads if loads and loads.stage is not None else None
        self._factor = factor[self.steps]
        self._shafts: dict[tuple[float, ...], tuple[elastic.Shaft, bytes]] = {}
        self.on_shaft = self._on_shaft()

    def _on_shaft(self) -> Array:
        """Return the loads across the shaft, as steps x stations x 5. Supports are stations too."""
        if self.beam is None:
            return np.zeros((len(self.steps), 0, 5))
        forces, couples = np.split(self.beam.loads[:, :, self.steps], 2)
        loads = np.concatenate([forces, np.zeros_like(forces[:, :1]), couples], axis=1)
        return floats(loads.transpose(2, 0, 1))

    def on_pin(self, speed: float) -> Array:
        """Return the load across a planet's pin, about z = 0, as steps x 5."""
        assert self.pin is not None
        x_n, y_n, _, about_x_nmm, about_y_nmm = self.pin.in_steps(self.steps).spun(speed).load
        across = [x_n, y_n, np.zeros(len(x_n)), about_y_nmm, -about_x_nmm]
        return floats(np.column_stack(across) * self._factor[:, None])

    def shaft(self, bores_mm: tuple[float, ...]) -> tuple[elastic.Shaft, bytes]:
        """Return the shaft that has some seats, and a key to its shape and stations."""
        assert self.model is not None and self.beam is not None
        if bores_mm not in self._shafts:
            shape = self.model.shaped(floats([bores_mm]), self.number).shapes
            supports_mm, loads_mm = self.supports_mm, self.beam.at_mm
            modulus_mpa = self.beam.material.modulus
            shaft = elastic.Shaft(shape, supports_mm.tolist(), loads_mm.tolist(), modulus_mpa)
            self._shafts[bores_mm] = shaft, digest(*shape, self.beam.at_mm, floats(modulus_mpa))
        return self._shafts[bores_mm]

    def slopes_on_pins_rad(self, shape: Shapes) -> Array:
        """Return the slope at each support, as supports x (x, y) x steps."""
        assert self.beam is not None
        by_load = self.beam.influence(shape).motion[0, len(self.beam.at_mm) :][: self.beam.pins]
        return floats(np.tensordot(by_load, self.beam.loads[:, :, self.steps], 1))


@lru_cache(maxsize=128)
def loading_of(job: Job, case: int, shaft: str, position: str) -> Loading:
    """Return the loading of a shaft by its first position, or of a position on no shaft."""
    return Loading(job, case, shaft, position)
