"""A shaft on three or more supports, whose loads depend on how it bends."""

from dataclasses import replace

import numpy as np

from optsel.loads.bending.outline import Outline
from optsel.loads.bending.shaft_beam import ShaftBeam
from optsel.loads.gear_bodies import GearBody
from optsel.loads.shaft_loads import ShaftLoads
from optsel.physics.arrays import floats


def with_reactions(loads: ShaftLoads, gears: list[GearBody]) -> ShaftLoads:
    """Add a shaft's shape, and its supports' loads. Its sections fix every bore."""
    spec, steps = loads.spec, len(loads.speed_rpm)
    reach_mm = [station.at_mm for station in loads.stations]
    if spec.coupling_at is not None:
        reach_mm.append(spec.coupling_at)
    outline = Outline(floats(loads.supports_mm or ()), spec.sections, reach_mm, gears, [])
    bores_mm = floats([[outline.under(i)[0].diameter for i in range(len(loads.supports))]])
    shape = outline.shaped(bores_mm, draft_mm=0.0)
    turning = loads.speed_rpm != 0
    beam = ShaftBeam(outline, spec.material, loads.stations, {}, np.ones(steps), turning)
    return replace(loads, shape=shape, from_beam_n=-beam.reactions_n(shape.shapes))
