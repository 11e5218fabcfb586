"""The keys of a result's records, in the order in which they are written.

At run time the records are plain dicts. None stands for an unbounded or unknown figure. Mark a new
key `NotRequired`, as saved results lack it, and add it to the table in docs/python.md.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NotRequired, TypedDict


class Totals(TypedDict, total=False):
    """The figures of a whole set. A result with no set has none, and a family has no life."""

    mass_kg: float | None
    cost: float | None
    power_loss_w: float | None
    system_life_h: float | None
    part_numbers: int
    efficiency: float | None


class CheckEntry(TypedDict):
    """How a bearing or a set stands against one requirement."""

    requirement: str
    key: str
    passed: bool
    value: float | None
    limit: float | None
    margin: float | None
    step: str | None
    scenario: str | None
    unit: str
    text: str
    position: NotRequired[str]  # these two only among the reasons that `why` gives
    role: NotRequired[str | None]


class ElasticStep(TypedDict):
    """One bearing in one duty step by the elastic analysis, at its mean clearance."""

    radial_n: float
    axial_n: float
    moment_nm: float
    tilt_mrad: float
    pressure_mpa: float
    clearance_um: float
    life_h: float | None
    stiffness: list[list[float]]
    element_loads_n: list[list[float]]


class Inside(TypedDict):
    """A bearing's inner geometry."""

    rows: int
    elements: int
    element_diameter_mm: float
    pitch_diameter_mm: float
    roller_length_mm: float | None
    contact_angle_deg: float
    estimated: list[str]


class Step(TypedDict):
    """One bearing in one duty step."""

    name: str
    share: float
    radial_n: float
    axial_n: float
    speed_rpm: float
    equivalent_load_n: float
    static_load_n: float
    temperature_c: float | None
    viscosity_mm2s: float | None
    rated_viscosity_mm2s: float | None
    kappa: float | None
    e_c: float | None
    a_iso: float | None
    basic_life_h: float | None
    life_h: float | None
    damage_share: float
    friction_torque_nmm: float
    rolling_torque_nmm: float
    sliding_torque_nmm: float
    seal_torque_nmm: float
    drag_torque_nmm: float
    power_loss_w: float
    radial_x_n: NotRequired[float | None]
    radial_y_n: NotRequired[float | None]
    load_factor: NotRequired[float]
    elastic: NotRequired[ElasticStep | None]


class Mounting(TypedDict):
    """A bearing's seats, shoulders and clearance. Limits are the lower and the upper."""

    shaft_class: str
    shaft_limits_um: list[float] | None
    shaft_radial_runout_um: float | None
    shaft_shoulder_runout_um: float | None
    housing_class: str
    housing_limits_um: list[float] | None
    housing_radial_runout_um: float | None
    housing_shoulder_runout_um: float | None
    shaft_shoulder_min_mm: float | None
    housing_shoulder_max_mm: float | None
    fillet_max_mm: float | None
    clearance: str


class Position(TypedDict):
    """A position's pick, with the figures of one bearing or matched set."""

    manufacturer: str
    designation: str
    family: str
    seal: str
    matched_set: bool
    bore_mm: float
    outside_mm: float
    width_mm: float
    mass_kg: float | None
    cost: float | None
    rating_n: float | None
    static_rating_n: float | None
    fatigue_limit_n: float | None
    count: int
    shaft: str | None
    role: str
    z_mm: float | None
    pressure_centre_mm: float | None
    basic_life_h: float | None
    life_h: float | None
    a1: float
    static_safety: float | None
    power_loss_w: float
    rolling_loss_w: float
    sliding_loss_w: float
    seal_loss_w: float
    drag_loss_w: float
    starting_torque_nmm: float
    speed_limit_rpm: float | None
    reference_speed_rpm: float | None
    thermal_speed_rpm: float | None
    temperature_c: float | None
    kappa: float | None
    vg_for_kappa_1: int | None
    vg_for_kappa_2: int | None
    grease_life_h: float | None
    contact_pressure_mpa: float
    stiffness_n_per_um: float
    estimated: list[str]
    mounting: Mounting
    steps: Sequence[Step]
    binding: str | None
    checks: list[CheckEntry]
    decided_by: NotRequired[str | None]
    order_as: NotRequired[str]
    slope_mrad: NotRequired[float | None]
    slope_limit_mrad: NotRequired[float | None]
    least_bore_mm: NotRequired[float | None]
    relieved: NotRequired[bool]
    seated_in: NotRequired[str | None]
    seated_at_mm: NotRequired[float | None]
    reference_life_h: NotRequired[float | None]
    basic_reference_life_h: NotRequired[float | None]
    operating_clearance_um: NotRequired[list[float] | None]
    geometry: NotRequired[Inside | None]


class GearStep(TypedDict):
    """The forces on a gear's teeth in one duty step, before any load factor."""

    name: str
    tangential_n: float
    radial_n: float
    axial_n: float


class Gear(TypedDict):
    """A gear on a shaft."""

    mesh: str
    type: str
    teeth: int | None
    z_mm: float
    pitch_diameter_mm: float
    face_width_mm: float | None
    tip_diameter_mm: NotRequired[float]
    root_diameter_mm: NotRequired[float]
    slope_mrad: NotRequired[float | None]
    deflection_mm: NotRequired[float | None]
    steps: NotRequired[Sequence[GearStep]]
    member: NotRequired[str | None]


class MeshEnd(TypedDict):
    """One side of a mesh, in its own shaft's axes. A coupling has no diameter."""

    shaft: str
    z_mm: float | None
    teeth: int | None
    pitch_diameter_mm: float | None
    tip_diameter_mm: float | None
    root_diameter_mm: float | None
    face_width_mm: float | None
    direction_deg: float
    cone_deg: float
    internal: bool


class MeshRecord(TypedDict):
    """Two gears in mesh, or a belt, chain or coupling. The driver's end is the first."""

    mesh: str
    type: str
    centre_distance_mm: float | None
    ends: list[MeshEnd]


class PlanetaryMember(TypedDict):
    """The sun, the ring or the carrier. A held one has no shaft, and the carrier no teeth."""

    shaft: str | None
    z_mm: float | None
    offset_mm: float
    teeth: int | None
    pitch_diameter_mm: float | None
    tip_diameter_mm: float | None
    root_diameter_mm: float | None
    face_width_mm: float | None


class PlanetaryRecord(TypedDict):
    """A planetary stage."""

    mesh: str
    held: str
    members: dict[str, PlanetaryMember]
    count: int
    centre_distance_mm: float
    evenly_spaced: bool
    load_sharing: float
    planet_gears: list[Gear]
    planet_shaft: str | None
    positions: list[str]
    rim_factor: float | None


class ShaftSection(TypedDict):
    """A stretch of a shaft, as stated or as assumed."""

    from_mm: float
    to_mm: float
    diameter_mm: float
    hole_mm: float
    assumed: bool


class ShaftStep(TypedDict):
    """One shaft in one duty step."""

    name: str
    speed_rpm: float
    torque_nm: float
    thrust_n: float


class ShaftLine(TypedDict):
    """A shaft's axis on its elastic bearings, in the step that moves it most."""

    step: str
    z_mm: list[float]
    x_mm: list[float]
    y_mm: list[float]


class SettingPoint(TypedDict):
    """The reference life at each position of a pair, were it mounted with some end play."""

    end_play_mm: float
    life_h: dict[str, float | None]


class Setting(TypedDict):
    """An adjusted pair's end play, which is negative under preload."""

    source: str
    end_play_mm: float
    preload_n: float
    hot_end_play_mm: list[float]
    hot_preload_n: float
    cold_end_play_mm: float
    cold_preload_n: float
    recommended_end_play_mm: float
    curve: list[SettingPoint]


class Shaft(TypedDict):
    """A shaft's arrangement, what it carries, and how it runs."""

    arrangement: str
    mounting: list[str]
    gears: list[Gear]
    forces_at_mm: list[float]
    steps: Sequence[ShaftStep]
    sections: NotRequired[list[ShaftSection]]
    coupling_ends: NotRequired[list[str] | None]
    planet_of: NotRequired[str | None]
    line: NotRequired[ShaftLine | None]
    setting: NotRequired[Setting | None]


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


def figure_of(record: Mapping[str, object], key: str) -> Any:
    """Return a record's value under a key that is known only at run time, such as a column's."""
    return record[key]
