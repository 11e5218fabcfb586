"""The keys of a result's records, in the order in which they are written.

At run time the records are plain dicts. None stands for an unbounded or unknown figure. Mark a new
key `NotRequired`, as saved results lack it, and add it to the table in docs/python.md.
Import them from here.
"""

from collections.abc import Mapping
from typing import Any

from optsel.result.keys.positions import CheckEntry, ElasticStep, Inside, Mounting, Position, Step
from optsel.result.keys.sets import (
    Change,
    Comparison,
    Finding,
    Gain,
    Headroom,
    Part,
    Rejection,
    Remedy,
    Scenario,
    Totals,
    Waiver,
)
from optsel.result.keys.shafts import (
    Gear,
    GearStep,
    MeshEnd,
    MeshRecord,
    PlanetaryMember,
    PlanetaryRecord,
    Setting,
    SettingPoint,
    Shaft,
    ShaftLine,
    ShaftSection,
    ShaftStep,
)

__all__ = [
    "Change",
    "CheckEntry",
    "Comparison",
    "ElasticStep",
    "Finding",
    "Gain",
    "Gear",
    "GearStep",
    "Headroom",
    "Inside",
    "MeshEnd",
    "MeshRecord",
    "Mounting",
    "Part",
    "PlanetaryMember",
    "PlanetaryRecord",
    "Position",
    "Rejection",
    "Remedy",
    "Scenario",
    "Setting",
    "SettingPoint",
    "Shaft",
    "ShaftLine",
    "ShaftSection",
    "ShaftStep",
    "Step",
    "Totals",
    "Waiver",
    "figure_of",
]


def figure_of(record: Mapping[str, object], key: str) -> Any:
    """Return a record's value under a key that is known only at run time, such as a column's."""
    return record[key]
