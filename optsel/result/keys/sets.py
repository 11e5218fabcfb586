"""The records of a whole set: its totals, review, remedies and parts."""

from typing import Any, Literal, NotRequired, TypedDict


class Totals(TypedDict, total=False):
    """The figures of a whole set. A result with no set has none, and a family has no life."""

    mass_kg: float | None
    cost: float | None
    power_loss_w: float | None
    system_life_h: float | None
    part_numbers: int
    efficiency: float | None


class Finding(TypedDict):
    """One point of the design review. `positions` is empty where it is about the whole study."""

    code: str
    severity: Literal["note", "caution", "risk"]
    positions: list[str]
    text: str


class Waiver(TypedDict):
    """A default rule of practice that gave way at one shaft or position."""

    rule: str
    where: str
    text: str


class Headroom(TypedDict):
    """How far load or speed may rise, and what then fails. All are None if nothing does."""

    factor: float | None
    requirement: str | None
    key: str | None
    position: str | None
    scenario: str | None


class Scenario(TypedDict):
    """The requirement that is tightest in a scenario, and the scenario's totals."""

    requirement: str
    position: str | None
    margin: float | None
    passed: bool
    totals: Totals


class Remedy(TypedDict):
    """A change that makes a study feasible. `set` holds dotted keys of the study."""

    text: str
    set: dict[str, Any]


class Rejection(TypedDict):
    """Why a position, in one role, has no candidate."""

    position: str
    role: str
    counted: str
    offered: int
    removed: dict[str, int]
    nearest: str | None
    miss: str | None


class Gain(TypedDict):
    """How much lighter, cheaper, more efficient and longer-lived the free set is."""

    mass_kg: float | None
    cost: float | None
    power_loss_w: float | None
    life_h: float | None


class Comparison(TypedDict):
    """The bearings that a study fixes, beside a result in which they were `freed`."""

    fixed: dict[str, Any]  # a whole result
    freed: list[str]
    gained: Gain
    gained_at: dict[str, Gain]


class Part(TypedDict):
    """A part number that a family of gearboxes needs."""

    manufacturer: str
    designation: str
    quantity: float
    order_as: NotRequired[str]
    order_quantity: NotRequired[float]


# A pick or an arrangement that changes when a bearing is forced. `from` can be no attribute.
Change = TypedDict("Change", {"from": str, "to": str})
