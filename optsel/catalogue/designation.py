"""What a designation tells: type, series and bore (ISO 15 and DIN 623 practice), and seals."""

import math
import re
from typing import NamedTuple

_NUMERIC_SERIES = {
    "deep_groove_ball": "60 62 63 64 42 43 67 68 69 160 161 617 618 619 622 623 628 630 637 638",
    "angular_contact_ball": "70 72 73 74 78 79 708 718 719",
    "double_row_angular_contact_ball": "32 33 52 53",
    "self_aligning_ball": "12 13 22 23 112 130 139",
    "tapered_roller": "302 303 313 320 322 323 329 330 331 332",
    "spherical_roller": "213 222 223 230 231 232 238 239 240 241 248 249",
    "thrust_ball": "511 512 513 514",
    "cylindrical_roller_thrust": "811 812 893 894",
    "spherical_roller_thrust": "292 293 294",
}
_FAMILY_OF = {code: family for family, codes in _NUMERIC_SERIES.items() for code in codes.split()}
_FILED_AS = {"67": "617", "68": "618", "69": "619", "52": "32", "53": "33"}
_SMALL_BORES_MM = {"00": 10, "01": 12, "02": 15, "03": 17}

_MARKS = re.compile(r"^[\s*►▶▸→➔>'•]+|[\s*]+$|\s*;.*$")
_AS_NUMBER = re.compile(r"(\d{1,3})[,. ']?(\d{3})(?:[.,]00?)?")
_MAKERS_PREFIX = re.compile(r"^(?:W |E2\.|4T-|HR ?|SS?-?)(?=\d)")
_LETTERED = re.compile(r"(NUP|NUB|NU|NJG|NJ|NF|NH|NCF|NNF|NNU|NN|NA|N|QJ)?[ -]?(\d+)")
_BORE_IN_MM = re.compile(r"/(?!2AS|5K|5C)(\d+(?:\.\d+)?)")
_INCH_TAPERED = re.compile(r"(J?)(LL|LM|L|HM|HH|H|M|EE)[ -]?\d{4,6}(?!\d)")
_CONE_AND_CUP = re.compile(r"(?:A ?)?((\d)\d{2,5})(?: ?[A-Z])?/(?:A ?)?(\2\d{2,5})(?!\d)")
_ISO_355 = re.compile(r"(T\d[A-G]{2})[ -]?(\d{3})(?!\d)")
_TOROIDAL = re.compile(r"C[ -]?(2[23]|3[0129]|4[019]|59|6[09])(?=\d\d(?!\d)|/\d)(\d*)")
_NEEDLE = re.compile(r"(NKIS?|NKS?|RNA|HK|BK|K(?=[ -]?\d+ ?[X×] ?\d))[ -]?(\d+)([\d/X×,. ]*)")
_SEAL = re.compile(
    r"(?P<contact>2?(?:RS[1HLRD]?|HRS)|LL?[UH]|DD?U|2CS\d?|2LS)"
    r"|(?P<non_contact>(?<!J)2?RZ|2?BRS|LL?B|VV)"
    r"|(?P<shield>2?ZR?|ZZ)"
)
_MAKER = re.compile(r"(?i)^(?:SKF|FAG|INA|NSK|NTN|SNR|KOYO|JTEKT|NACHI|TIMKEN|NKE|ZKL|IKO)[ -]+")
_PAIR = re.compile(r"\s*2\s*(?:[×*]|[xX](?=[\s\d]|[A-Za-z]{2}))\s*")
# A last suffix that leaves sizes and ratings alone: clearance, plain tolerance class or grease.
_VARIANT = re.compile(
    r"(?i)(?:[-/. ]*(?:C[1-5][HLM]?|CN|CM|(?<!V)P[056][2-5]?|J[345]0)"
    r"|[-/. ]+(?:GJN|GE2|GWB|WT|L?[HM]?T\d{0,3}|2AS|5K|5C|L\d{3}|AS2S?|NS7S?)"
    r"|(?<=C[2-5])(?:GJN|WT|L?[HM]T\d{0,3}|E))$"
)
_GAP, _GAP_BETWEEN_DIGITS = re.compile(r"[\s-]"), re.compile(r"(?<=\d)[\s-]+(?=\d)")
_ANGLES_DEG = (("AC|A5", 25.0), ("B", 40.0), ("C(?![A-C])", 15.0), ("A", 30.0))


class Designation(NamedTuple):
    """The parts of a designation; a part that it does not tell is empty."""

    family: str = ""
    design: str = ""
    series: str = ""
    bore_code: str = ""
    bore_mm: float | None = None
    suffix: str = ""
    inch: bool = False  # a tapered bearing whose rings have inch tolerances

    @property
    def seal(self) -> tuple[str, str]:
        """The kind of cap, and the maker's code for it."""
        if self.family == "spherical_roller" and self.suffix.startswith("RZ"):
            return "open", ""  # Koyo's name for an internal design
        found = _SEAL.search(self.suffix)
        return (found.lastgroup or "open", found[0]) if found else ("open", "")

    @property
    def ring_centred_cage(self) -> bool:
        """Whether the cage is centred on a ring: MA, MB, ML or MP, and Schaeffler's M1A or M1B."""
        return bool(re.search("M(?:1?[AB]|[LP])", self.suffix))

    @property
    def plain_b_design(self) -> bool:
        """Whether the suffix is B, and not the reinforced BE."""
        return bool(re.match("B(?![ -]?E)", self.suffix))

    def contact_angle_deg(self, family: str) -> float | None:
        """Return the angle that the suffix of an angular contact bearing stands for."""
        if family == "double_row_angular_contact_ball":
            return 30.0 if self.suffix.startswith("A") else None
        single_row = _ANGLES_DEG if family == "angular_contact_ball" else ()
        return next((angle for code, angle in single_row if re.match(code, self.suffix)), None)


def unmarked(text: str) -> str:
    """Drop the stars and arrows beside a designation, and a spreadsheet's number format."""
    bare = _MARKS.sub("", text)
    number = _AS_NUMBER.fullmatch(bare)
    return number[1] + number[2] if number else bare


def without_maker(text: str) -> str:
    """Drop a well-known maker's name from before a designation."""
    return _MAKER.sub("", text)


def split_pair(text: str) -> tuple[bool, str]:
    """Tell whether text names a matched set as optsel prints it, and return its bearing.

    >>> split_pair("2 x SKF 32222 J2"), split_pair("2205")
    ((True, 'SKF 32222 J2'), (False, '2205'))
    """
    pair = _PAIR.match(text)
    return (True, text[pair.end() :]) if pair else (False, text)


def plainer_forms(text: str) -> list[str]:
    """Return a designation, then what is left as each suffix of a mere variant is dropped.

    >>> plainer_forms("6209-2Z/C3GJN")
    ['6209-2Z/C3GJN', '6209-2Z/C3', '6209-2Z']
    """
    variant = _VARIANT.search(text) if len(text) <= 80 else None
    return [text, *(plainer_forms(text[: variant.start()]) if variant else ())]


def key(text: str) -> str:
    """Return the form in which designations are compared: NU 208 ECP equals nu208ecp."""
    if text.isalnum():
        return text.upper()
    return _GAP.sub("", _GAP_BETWEEN_DIGITS.sub("~", text.upper().replace("×", "X")))


def decode(text: str) -> Designation:
    """Split a designation.

    >>> decode("NU 2208 ECP").series, decode("62/22-2RS1").bore_mm
    ('NU 22', 22.0)
    """
    text = _MAKERS_PREFIX.sub("", text.upper().strip())
    if not text[:1].isdigit() or "/" in text:
        for special in (_tapered, _needle, _toroidal):
            if parts := special(text):
                return parts
    if not (found := _LETTERED.match(text)):
        return Designation()
    letters, digits, rest = found[1] or "", found[2], text[found.end() :]
    series, code, bore_mm, rest = _size(digits, rest, lettered=bool(letters))
    suffix = rest.strip(" -")
    if letters:
        family = {"NA": "needle_roller", "QJ": "four_point_contact_ball"}.get(letters)
        design = "" if family else letters
        family = family or "cylindrical_roller"
        return Designation(family, design, f"{letters} {series}", code, bore_mm, suffix)
    if series not in _FAMILY_OF:
        return Designation(suffix=suffix)
    steep = "B" if suffix.startswith("B") and series in ("72", "73", "322", "323") else ""
    if series == "303" and re.match("D(?![BFT])", suffix):  # Japanese makers' name for 313
        series = "313"
    filed = _FILED_AS.get(series, series) + steep
    return Designation(_FAMILY_OF[series], "", filed, code, bore_mm, suffix)


def _tapered(text: str) -> Designation | None:
    """Decode the names of ISO 355, and those of inch sets, which hold no bore code."""
    if found := _INCH_TAPERED.match(text):
        return Designation("tapered_roller", series=found[2], inch=not found[1])
    if found := _ISO_355.match(text):
        suffix = text[found.end() :].strip(" -")
        return Designation("tapered_roller", "", found[1], found[2], float(found[2]), suffix)
    found = _CONE_AND_CUP.match(text)
    if found and len(found[1]) == len(found[3]) and found[1] not in _FAMILY_OF:
        return Designation("tapered_roller", series="inch", inch=True)
    return None


def _needle(text: str) -> Designation | None:
    """Decode the needle roller bearings that are named by their sizes, such as HK 2020."""
    if not (found := _NEEDLE.match(text)):
        return None
    design, code, suffix = found[1], found[2], text[found.end() :].strip(" -")
    if design in ("HK", "BK") and len(code) == 4:
        code = code[:2]
    elif design in ("HK", "BK", "RNA") or not found[3].strip():
        return Designation("needle_roller", design, design, suffix=suffix)
    return Designation("needle_roller", design, design, code, float(code), suffix)


def needle_sizes_mm(text: str) -> tuple[float, float]:
    """Return the outside diameter and width that a needle roller bearing's name tells, or NaN.

    >>> needle_sizes_mm("K 30x35x13"), needle_sizes_mm("HK 2016"), needle_sizes_mm("NKI 25/20 TN")
    ((35.0, 13.0), (nan, 16.0), (nan, 20.0))
    """
    found = _NEEDLE.match(without_maker(text).upper())
    if found is None:
        return math.nan, math.nan
    design, more = (
        found[1],
        [float(n) for n in re.findall(r"\d+(?:\.\d+)?", found[3].replace(",", "."))],
    )
    if design == "K" and len(more) >= 2:
        return more[0], more[1]
    if design in ("HK", "BK") and len(found[2]) == 4:
        return math.nan, float(found[2][2:])
    return math.nan, more[0] if design in ("NK", "NKI") and more else math.nan


def _toroidal(text: str) -> Designation | None:
    if not (found := _TOROIDAL.match(text)):
        return None
    series, code, bore_mm, rest = _size(found[1] + found[2], text[found.end() :], lettered=True)
    return Designation("toroidal_roller", "", f"C {series}", code, bore_mm, rest.strip(" -"))


def _size(digits: str, rest: str, *, lettered: bool) -> tuple[str, str, float, str]:
    """Return the series, the bore code, the bore and the remaining text."""
    if len(digits) <= (2 if lettered else 3) and (stated := _BORE_IN_MM.match(rest)):
        return digits, stated[0], float(stated[1]), rest[stated.end() :]
    if len(digits) == 3 and not lettered:
        return digits[:2], digits[2], float(digits[2]), rest
    if len(digits) == 5 and not lettered and digits[4] == "2" and re.match("RS|Z", rest):
        digits, rest = digits[:4], "2" + rest  # 62052RS, written without its hyphen
    code = digits[-2:]
    return digits[:-2], code, float(_SMALL_BORES_MM.get(code, 5 * int(code))), rest
