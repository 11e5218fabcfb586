"""Sifting the bearings of an adjusted slot loses no pair that passes."""

import random

import numpy as np
import pytest

import optsel
from optsel.selection.job import prepare
from optsel.selection.options import AS_STATED, candidates, options_of
from optsel.selection.rated.hopeful import hopeful


def shaft_study(seed):
    draw = random.Random(seed)
    span = draw.choice([40, 90, 300])
    forces = [
        {"at": draw.uniform(-80, span + 80), **{axis: draw.uniform(-9e3, 9e3) for axis in "xyz"}}
        for _ in range(2)
    ]
    conditions = {"lubricant": "VG 100"} if seed % 2 else {"rotating_ring": "outer"}
    return optsel.Study(
        duty=[{"share": 3, "speed": 900}, {"share": 1, "speed": 4000, "load_factor": 0.5}],
        conditions=conditions,
        positions={name: {"bore": {"min": 30, "max": 45}} for name in "ab"},
        shafts={"s": {"supports": {"a": 0, "b": span}, "forces": forces}},
        require={"life": draw.choice([1000, 10_000]), "static_safety": draw.choice([1, 4])},
    )


@pytest.mark.parametrize("seed", range(10))
def test_no_passing_pair_is_lost(seed):
    job = prepare(shaft_study(seed))
    slots = [one.slots[0] for one in job.groups[0].layouts if one.slots[0].role == "adjusted"]
    sifted = 0
    for slot in slots:
        options = options_of(job, slot)
        each = [candidates(job, slot, position) for position in slot.positions]
        for place in (0, 1):
            kept = hopeful(job, slot, AS_STATED, place, each[place], each[1 - place])
            assert np.isin(options.rows[options.passing, place], each[place][kept]).all()
            sifted += (~kept).sum()
    assert sifted


def test_a_shaft_with_no_bore_limits_solves():
    free = shaft_study(0).with_values({"positions.a.bore": None, "positions.b.bore": None})
    assert optsel.solve(free).status == "optimal"
