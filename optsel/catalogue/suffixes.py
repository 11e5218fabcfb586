"""The meaning of a designation's parts, in words, across makers' spellings."""

import re

from optsel.catalogue.designation import decode

_ANGULAR = "angular_contact_ball"
CLEARANCE = re.compile(r"(?<![A-Z])(?<!QCL7)C[2-5](?!\d)|(?<=[A-Z]{2})C[2-5]$")
_AXIAL_CLEARANCE = re.compile(r"(?:BE|AC|B)(C[ABC])")  # of angular bearings for universal matching
# Pattern, meaning, and the family that it is limited to. Longer spellings come first.
_SUFFIXES = (
    ("RHA|RZ|R", "internal design (Koyo)", "spherical_roller"),
    ("JR|R", "internal design for higher load; J is to ISO 355 (Koyo)", "tapered_roller"),
    ("D(?![BFT])", "steep contact angle, as series 313", "tapered_roller"),
    ("CV", "full complement, no cage; modified internal design", "cylindrical_roller"),
    ("VH", "full complement, no cage; the rollers hold themselves", "cylindrical_roller"),
    ("HB1", "bainite-hardened rings", ""),
    ("W20", "three lubrication holes in the outer ring", ""),
    ("2RSL", "low-friction contact seals on both sides", ""),
    ("2RS[1HRD]?|2HRS|LL[UH]|DDU|2CS\\d?|2LS", "contact seals on both sides", ""),
    ("RS[1HLR]?|LU|DU", "contact seal on one side", ""),
    ("2RZ|2BRS|LLB|VV", "non-contact seals on both sides", ""),
    ("RZ|LB", "non-contact seal on one side", ""),
    ("2ZR?|ZZ", "shields on both sides", ""),
    ("ZR?", "shield on one side", ""),
    ("CL7C", "reduced friction and run-out, for pinions", "tapered_roller"),
    ("C[12]", "less internal clearance than normal", ""),
    ("C[345]|J[345]0", "more internal clearance than normal", ""),
    ("CM", "internal clearance for electric motors", ""),
    ("CN", "normal internal clearance", ""),
    ("P[2456]", "closer tolerances than normal", ""),
    ("W33", "lubrication groove and three holes in the outer ring", ""),
    ("K30", "tapered bore, 1:30", ""),
    ("K", "tapered bore, 1:12", ""),
    ("NR", "snap ring groove and snap ring", ""),
    ("N2", "two locating slots in the outer ring", ""),
    ("N", "snap ring groove", ""),
    ("DB", "matched back-to-back", ""),
    ("DF", "matched face-to-face", ""),
    ("DT", "matched in tandem", ""),
    ("CB", "for universal matching, normal axial clearance", _ANGULAR),
    ("AC|A5", "contact angle 25°", _ANGULAR),
    ("B", "contact angle 40°", _ANGULAR),
    ("C[DE]?", "contact angle 15°", _ANGULAR),
    ("A", "contact angle 30°", _ANGULAR),
    ("A", "contact angle 30°, no filling slots", "double_row_angular_contact_ball"),
    ("B", "steep contact angle", "tapered_roller"),
    ("X", "boundary dimensions changed to match ISO", "tapered_roller"),
    ("Q", "improved contact geometry and finish", "tapered_roller"),
    ("C[CA]", "internal design with a guide ring", "spherical_roller"),
    ("EC|E", "internal design for higher load", ""),
    ("TN9?|TVP2?|TVH|T2X?|G15|P", "polyamide cage", ""),
    ("M[ABL]?|G1", "machined brass cage", ""),
    ("Y", "pressed brass cage", ""),
    ("J[12R]?", "pressed steel cage", ""),
    ("V", "full complement, no cage", ""),
)
_DESIGNS = {
    "NCF": "full complement; takes thrust one way",
    "NJG": "full complement; takes thrust one way",
    "K": "needle roller and cage assembly, with no rings",
    "HK": "drawn cup with open ends, with no inner ring",
    "BK": "drawn cup with a closed end, with no inner ring",
    "NKI": "machined rings, with an inner ring",
}
_UNKNOWN = "maker's own code; see its catalogue"


def explain(text: str, family: str) -> list[tuple[str, str]]:
    """Return each part of a designation with its meaning."""
    parts = decode(text)
    found = []
    if parts.series:
        found.append((parts.series, f"type and series: {family.replace('_', ' ')}"))
    if parts.design in _DESIGNS:
        found.append((parts.design, _DESIGNS[parts.design]))
    if parts.inch:
        found.append((text, "inch sizes: the numbers of cone and cup, which hold no bore code"))
    if parts.bore_mm is not None:
        found.append((parts.bore_code, f"bore {parts.bore_mm:g} mm"))
    for group in filter(None, re.split(r"[-/. ]+", parts.suffix)):
        found += _suffixes(group, family)
    return found


def _suffixes(group: str, family: str) -> list[tuple[str, str]]:
    """Peel known codes off a group of letters; what follows an unknown one stays unknown."""
    for pattern, meaning, only in _SUFFIXES:
        if only in ("", family) and (code := re.match(pattern, group)):
            rest = group[code.end() :]
            if not re.match(r"\d\d|\d$", rest):
                return [(code[0], meaning), *(_suffixes(rest, family) if rest else [])]
    return [(group, _UNKNOWN)]


def clearance_named(designation: str) -> str | None:
    """Return the clearance class that a designation holds.

    >>> [clearance_named(text) for text in ("6208-2Z/C3", "7208 BECBP", "6208")]
    ['C3', 'CB', None]
    """
    if found := CLEARANCE.search(designation):
        return found[0]
    found = _AXIAL_CLEARANCE.search(designation)
    return found[1] if found else None
