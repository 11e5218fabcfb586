"""The records of shafts, and of the gears and stages on them."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict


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
