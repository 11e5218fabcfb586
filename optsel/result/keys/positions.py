"""The records of one position: its pick, steps, mounting and checks."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict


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
