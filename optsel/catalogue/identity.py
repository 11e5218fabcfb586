"""What kind of bearing each row of a table is: from its own columns, else its designation."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from optsel.catalogue.columns import SEALS
from optsel.catalogue.designation import Designation
from optsel.inputs.errors import nearest
from optsel.inputs.headers import squash
from optsel.physics.arrays import Array
from optsel.physics.families import FAMILIES, kind_of

_SEAL_WORDS = {
    **{squash(seal): seal for seal in SEALS},
    **dict.fromkeys(["offen", "no", "without", "ohne"], "open"),
    **dict.fromkeys(["ouvert", "abierto", "aperto", "открытыи", "开式"], "open"),
    **dict.fromkeys(["flasque", "flasques", "blindado", "schermato", "防尘盖"], "shield"),
    **dict.fromkeys(["etanche", "sellado", "obturado", "stagno", "密封圈"], "contact"),
    **dict.fromkeys(["shields", "shielded", "deckscheibe", "deckscheiben"], "shield"),
    **dict.fromkeys(["sealed", "seal", "seals", "dichtscheibe", "dichtscheiben"], "contact"),
}


class Identity(NamedTuple):
    """A row's type, and the codes by which constants are looked up."""

    family: str
    design: str
    series: str
    series_code: str
    seal: str
    seal_code: str
    seal_share: float  # of the friction of two seals
    ring_centred_cage: bool
    plain_b_design: bool
    inch: bool


def seal_named(text: str) -> str:
    """Return the kind of seal that a word or a maker's code stands for."""
    seal, code = Designation(suffix=text.upper()).seal
    known = _SEAL_WORDS.get(squash(text).lower(), seal if code == text.upper() else None)
    if known is None:
        raise ValueError(f"unknown seal. {nearest(text, SEALS)}")
    return known if text else ""


def identify(parts: Designation, family: str, design: str, series: str, seal: str) -> Identity:
    """Fill in what the table left empty."""
    finer = parts.family in ("double_row_angular_contact_ball", "four_point_contact_ball")
    if not family or (family == "angular_contact_ball" and finer):
        family = parts.family
    if parts.family == family:
        design, series = design or parts.design, series or parts.series
    if family in ("cylindrical_roller", "needle_roller"):
        design = design.upper()
    told_seal, code = parts.seal
    seal = seal or told_seal
    one_side = bool(re.match("RS[1HRD]?$|HRS|LU|LH|DU", code))
    seal_code = ""
    if seal == "contact":
        seal_code = next((known for known in ("RSL", "RSH") if known in code), "RS1")
    series_code = _series_code(family, design, series, parts)
    seals = seal, seal_code, 0.5 if one_side else 1.0
    inside = parts.ring_centred_cage, parts.plain_b_design
    inch = family == "tapered_roller" and (parts.inch or series.lower() == "inch")
    return Identity(family, design, series, series_code, *seals, *inside, inch)


def columns_of(parts: Sequence[Designation], *stated: Sequence[str]) -> dict[str, Array]:
    """Return the columns that follow from designations, and the rest of `identify`'s arguments."""
    sizeless = (
        Designation(p.family, p.design, p.series, "", None, p.suffix, p.inch) for p in parts
    )
    rows = list(map(cache(identify), sizeless, *stated))  # a series shares one identity
    columns = {
        name: np.array(values, dtype=object if isinstance(values[0], str) else None)
        for name, values in zip(Identity._fields, zip(*rows, strict=True), strict=True)
    }
    angles = [one.contact_angle_deg(row.family) for one, row in zip(parts, rows, strict=True)]
    return columns | {
        "named_bore_mm": np.array([one.bore_mm for one in parts], dtype=float),
        "named_angle_deg": np.array(angles, dtype=float),
    }


def _series_code(family: str, design: str, series: str, parts: Designation) -> str:
    code = series.upper().replace(" ", "")
    if family == "tapered_roller":
        if code in ("INCH", "J") and parts.family == family:
            return parts.series  # friction goes by the prefix, such as LM
        return code.removesuffix("X")
    if family == "needle_roller" and kind_of(family, design) is not FAMILIES[family]:
        return design
    digits = re.sub(r"\D", "", code)
    if family.startswith("spherical") and (parts.suffix.startswith("E") or code.endswith("E")):
        return digits + "E" if digits in ("213", "222", "223", "292", "293", "294") else digits
    if family == "deep_groove_ball":
        return {"68": "618", "69": "619"}.get(digits, digits)
    return digits
