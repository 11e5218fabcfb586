"""The geometry of a planetary stage, and whether it can be built."""

import math
from typing import NamedTuple

from optsel.inputs.units import INCH_MM
from optsel.loads.teeth import ADDENDUM, DEDENDUM, Circles, GearPair, Toothing
from optsel.study.planetary import Planetary

USUAL_FACE = 10.0  # in modules
FULL_RIM = 1.2  # in tooth depths


class PlanetMesh(NamedTuple):
    """A planet's mesh with the sun or with the ring. Diameters are the working ones."""

    member: str
    teeth: int  # the planet's
    at_mm: float  # from the planet's middle
    module_mm: float
    face_mm: float | None  # the planet's
    planet_mm: float
    central_mm: float
    separating: float  # over |Ft|
    twist: float  # tan(working helix angle), positive for a right-hand planet
    planet: Circles
    central: Circles
    depth_mm: float  # of the planet's teeth

    @property
    def outward(self) -> int:
        """On which side of the planet the mesh lies."""
        return 1 if self.member == "ring" else -1


class Geometry(NamedTuple):
    """A simple planet has the same teeth in both meshes."""

    distance_mm: float
    sun: PlanetMesh
    ring: PlanetMesh
    stepped: bool

    @property
    def steps(self) -> tuple[PlanetMesh, ...]:
        """One mesh for each row of the planet's teeth."""
        return (self.sun, self.ring) if self.stepped else (self.sun,)


def geometry_of(mesh: Planetary) -> Geometry:
    """Work out both meshes; ValueError says what is at odds."""
    planet, stepped = mesh.planet, mesh.planet.ring_teeth is not None
    module_mm = mesh.module or INCH_MM / (mesh.diametral_pitch or 1.0)
    inner = _pair(mesh, "sun", module_mm, mesh.helix_angle, planet.profile_shift)
    distance_mm = mesh.centre_distance or inner.shifted_distance_mm()
    shift = planet.ring_profile_shift
    if not stepped and (shifts := inner.shifts(distance_mm)):
        shift = shifts[0]
    helix_deg = mesh.helix_angle if planet.ring_helix_angle is None else planet.ring_helix_angle
    outer = _pair(mesh, "ring", planet.ring_module or module_mm, helix_deg, shift)
    hand = _hand(mesh, helical=bool(mesh.helix_angle or helix_deg))
    half_mm = (planet.face_width or mesh.face_width or USUAL_FACE * module_mm) / 2 if stepped else 0
    sun_at_mm = -half_mm if planet.sun_at is None else planet.sun_at
    ring_at_mm = half_mm if planet.ring_at is None else planet.ring_at
    sun = _mesh(mesh, "sun", inner, distance_mm, sun_at_mm, hand)
    ring = _mesh(mesh, "ring", outer, distance_mm, ring_at_mm, hand)
    if not stepped:
        ring = ring._replace(planet=sun.planet, depth_mm=sun.depth_mm)
    tip_mm = max(sun.planet.tip_mm, ring.planet.tip_mm)
    if (apart_mm := 2 * distance_mm * math.sin(math.pi / planet.count)) <= tip_mm:
        raise ValueError(
            f"its {planet.count} planets touch: they are {tip_mm:.4g} mm over the tips, and "
            f"{apart_mm:.4g} mm apart. Take fewer planets, or smaller ones."
        )
    return Geometry(distance_mm, sun, ring, stepped)


def _teeth(mesh: Planetary, member: str) -> int:
    """Return the teeth of the planet that mesh with a member."""
    return (member == "ring" and mesh.planet.ring_teeth) or mesh.planet.teeth


def _pair(
    mesh: Planetary, member: str, module_mm: float, helix_deg: float, shift: float | None
) -> GearPair:
    """Return the planet and one of its mates."""
    central, teeth = getattr(mesh, member), _teeth(mesh, member)
    if member == "ring" and central.teeth <= teeth:
        raise ValueError("its ring needs more teeth than the planet.")
    per_tooth_mm = module_mm / math.cos(math.radians(helix_deg))
    root_mm = mesh.planet.root_diameter if member == "sun" else None
    reference_mm = central.teeth * per_tooth_mm * (-1 if member == "ring" else 1)
    gears = (
        Toothing(teeth * per_tooth_mm, shift, root_mm),
        Toothing(reference_mm, central.profile_shift, central.root_diameter),
    )
    return GearPair(gears, module_mm, math.radians(mesh.pressure_angle), math.radians(helix_deg))


def _hand(mesh: Planetary, helical: bool) -> int:
    """Return +1 for a right-hand planet, -1 for a left-hand one, and 0 if it has no thrust."""
    sign = {"right": 1, "left": -1, None: 0}
    hands = {-sign[mesh.sun.hand], sign[mesh.planet.hand], sign[mesh.ring.hand]} - {0}
    if not helical and (hands or mesh.double_helical):
        raise ValueError("has helical gears, but no helix_angle. Add the angle.")
    if not helical or mesh.double_helical:
        return 0
    if not hands:
        raise ValueError("needs hand: right or left on one gear, which sets the way of the thrust.")
    if len(hands) > 1:
        raise ValueError("its planets must have the ring's hand, and the opposite of the sun's.")
    return hands.pop()


def _mesh(
    mesh: Planetary, member: str, pair: GearPair, distance_mm: float, at_mm: float, hand: int
) -> PlanetMesh:
    try:
        separating = math.tan(pair.working_rad(distance_mm))
    except ValueError:
        raise ValueError(
            f"the planets stand at {distance_mm:.2f} mm, too far from the "
            f"{abs(pair.standard_mm):.2f} mm of their mesh with the {member}. "
            "Check the teeth and centre_distance."
        ) from None
    spread = distance_mm / abs(pair.standard_mm)
    planet, central = pair.circles(distance_mm)
    shifted = pair.shifts(distance_mm) is not None
    return PlanetMesh(
        member,
        _teeth(mesh, member),
        at_mm,
        pair.module_mm,
        mesh.planet.face_width or mesh.face_width,
        planet_mm=pair.gears[0].reference_mm * spread,
        central_mm=abs(pair.gears[1].reference_mm) * spread,
        separating=separating,
        twist=hand * math.tan(pair.helix_rad) * spread,
        planet=planet,
        central=central,
        depth_mm=planet.depth_mm if shifted else (ADDENDUM + DEDENDUM) * pair.module_mm,
    )


def evenly_spaced(mesh: Planetary) -> bool:
    """Tell whether alike planets can be put in at equal angles."""
    first, second = _teeth(mesh, "sun"), _teeth(mesh, "ring")
    teeth = mesh.sun.teeth * second + mesh.ring.teeth * first
    return teeth % (mesh.planet.count * math.gcd(first, second)) == 0


def rim_factor(rim_mm: float, depth_mm: float) -> float:
    """Return Y_B of ISO 6336-3, by which a thin rim raises the stress at the tooth root.

    >>> round(rim_factor(45, 45), 2)
    1.29
    """
    if rim_mm >= FULL_RIM * depth_mm:
        return 1.0
    return 1.6 * math.log(2.242 * depth_mm / rim_mm) if rim_mm > 0 else math.inf
