"""Least diameters of a shaft. Neither rule is a proof of strength, which needs the notches."""

import numpy as np

from optsel.physics.arrays import Array, Num, floats

# Roloff/Matek's fatigue strengths of C45 in reversed bending and in torsion; not confirmed.
_BENDING_MPA, _TORSION_MPA = 350.0, 210.0


def endurance_limit_mpa(*, strength_mpa: float, diameter_mm: Num) -> Array:
    """Return Se of a machined steel shaft (Shigley's Mechanical Engineering Design, chapter 6).

    >>> round(float(endurance_limit_mpa(strength_mpa=900, diameter_mm=40)))
    280
    """
    size_mm = np.clip(diameter_mm, 7.62, 254)
    size = np.where(size_mm <= 51, (size_mm / 7.62) ** -0.107, 1.51 * size_mm**-0.157)
    return floats(min(0.5 * strength_mpa, 700) * min(4.51 * strength_mpa**-0.265, 1) * size)


def notched_nmm(*, moment_nmm: Num, torque_nmm: Num, kf: float, kfs: float) -> Array:
    """Return the distortion-energy sum of a moment and a torque at a notch."""
    return floats(np.sqrt(4 * (kf * moment_nmm) ** 2 + 3 * (kfs * torque_nmm) ** 2))


def _diameter_mm(modulus_mm3: Num, safety: float, hole_ratio: Num) -> Array:
    return floats(np.cbrt(16 * safety * modulus_mm3 / (np.pi * (1 - hole_ratio**4))))


def goodman_diameter_mm(
    *,
    alternating_nmm: Num,
    mean_nmm: Num,
    endurance_mpa: Num,
    strength_mpa: float,
    safety: float,
    hole_ratio: Num = 0.0,
) -> Array:
    """Return the least diameter by DE-Goodman (Shigley, section 7-4); loads are `notched_nmm`."""
    return _diameter_mm(
        alternating_nmm / endurance_mpa + mean_nmm / strength_mpa, safety, hole_ratio
    )


def elliptic_diameter_mm(
    *, alternating_nmm: Num, mean_nmm: Num, endurance_mpa: Num, yield_mpa: float, safety: float
) -> Array:
    """Return the least diameter of a solid shaft by DE-ASME elliptic (Shigley, section 7-4)."""
    return _diameter_mm(np.hypot(alternating_nmm / endurance_mpa, mean_nmm / yield_mpa), safety, 0)


def draft_diameter_mm(*, moment_nmm: Num, torque_nmm: Num) -> Array:
    """Return Roloff/Matek's draft diameter of a solid shaft, with notches and safety built in.

    >>> round(float(draft_diameter_mm(moment_nmm=350_000, torque_nmm=0)), 6)
    34.0
    """
    twist_nmm = _BENDING_MPA * torque_nmm / (1.73 * _TORSION_MPA)
    return floats(3.4 * np.cbrt(np.sqrt(moment_nmm**2 + 0.75 * twist_nmm**2) / _BENDING_MPA))
