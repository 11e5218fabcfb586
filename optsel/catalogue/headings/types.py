"""A table's own names for its types of bearing, in seven languages."""

import re
from functools import lru_cache

from optsel.inputs.headers import squash
from optsel.physics.families import FAMILIES

UNSUPPORTED = "unsupported"  # a type that is understood, and that optsel has no method for

# Stems as `squash` leaves them: with no spaces and no accents, not even that of й.
_STEMS = {
    "ball": "ball|kugel|bille|bola|sfere|шарик|球(?!面)",
    "roller": "roll|rouleau|rodillo|rulli|ролик|滚子",
    "thrust": "thrust|axial|butee|assial|reggispinta|empuje|(?<!радиально)упорн|推力",
    "aligning": "spherical|pendel|selfalign|rotul|esferic|oscilant|autoalin|orientabil|autoallin"
    "|сферическ|самоустанавл|调心|球面",
    "angular": "angular|schraeg|obliqu|радиальноупорн|角接触",
    "double": "double|tworow|2row|zweireih|deuxrang|2rang|doble|doshileras|duecorone|doppi"
    "|двухрядн|双列",
    "multiple": "fourrow|4row|vierreih|четырехрядн|四列",
    "four": "fourpoint|4point|vierpunkt|quatrepoint|cuatropunt|4punt|quattro(punt|contatt)"
    "|четырехточечн|四点",
    "deep": "deep|rillenkugel|gorgeprofonde|rigid|ranuraprofunda|golaprofonda|深沟",
    "radial": "radial[ei](a|ad)(una|sfere)|радиальн",
    "tapered": "taper|kegelrollen|coniq|conic|коническ|圆锥",
    "needle": "needle|nadel|aiguille|aguja|rullini|игольчат|滚针",
    "cylindrical": "cylind|zylinder|cilindr|цилиндрическ|圆柱",
    "toroidal": "toroid|^carb(?!on|ur)|тороид|圆环",
    "other": "plain|gelenk|gleit|crossed|crossroll|kreuzrollen|linear|slewing|шарнирн|关节",
}
# A tapered or cylindrical bore says nothing of the rolling elements.
_BORE = re.compile(
    "(taper(ed)?|cylindrical)bore|(kegelige|zylindrische)r?bohrung|alesage(coniq|cylindriq)ue"
    "|(agujero|foro)(conico|cilindrico)|(коническ|цилиндрическ)..отверсти|圆[锥柱]孔"
)
# The stems that a name must all hold. The first line that fits holds.
_RULES = (
    ("other", UNSUPPORTED),
    ("thrust angular", UNSUPPORTED),
    ("thrust needle", UNSUPPORTED),
    ("thrust tapered", UNSUPPORTED),
    ("thrust ball", "thrust_ball"),
    ("thrust aligning", "spherical_roller_thrust"),
    ("thrust cylindrical", "cylindrical_roller_thrust"),
    ("thrust", ""),
    ("toroidal", "toroidal_roller"),
    ("four", "four_point_contact_ball"),
    ("aligning ball", "self_aligning_ball"),
    ("aligning roller", "spherical_roller"),
    ("tapered double", UNSUPPORTED),
    ("tapered multiple", UNSUPPORTED),
    ("tapered", "tapered_roller"),
    ("angular roller", ""),
    ("angular double", "double_row_angular_contact_ball"),
    ("angular", "angular_contact_ball"),
    ("needle", "needle_roller"),
    ("cylindrical", "cylindrical_roller"),
    ("deep roller", ""),
    ("deep", "deep_groove_ball"),
    ("radial ball", "deep_groove_ball"),
)
_LAST_RESORTS = {
    "spherical|srb$": "spherical_roller",
    "selfalign": "self_aligning_ball",
    "acbb$": "angular_contact_ball",
    "dgbb$": "deep_groove_ball",
    "trb$": "tapered_roller",
    "crb$": "cylindrical_roller",
}


def _word(text: str) -> str:
    return _BORE.sub("", squash(text).lower())


@lru_cache(maxsize=1024)
def _stems(text: str) -> frozenset[str]:
    word = _word(text)
    return frozenset(stem for stem, pattern in _STEMS.items() if re.search(pattern, word))


@lru_cache(maxsize=1024)
def family_named(text: str) -> str:
    """Return the family that a name stands for, `UNSUPPORTED`, or "" if it does not tell.

    >>> family_named("Roulement à rouleaux coniques"), family_named("s_row")
    ('tapered_roller', '')
    """
    for stems, family in _RULES:
        if _stems(text).issuperset(stems.split()):
            return family
    word = _word(text)
    return next((name for pattern, name in _LAST_RESORTS.items() if re.search(pattern, word)), "")


def contradicts(text: str, family: str) -> bool:
    """Tell whether a name too vague for a family, such as "roller", still rules this one out."""
    stems, kind = _stems(text), FAMILIES[family]
    own, other = ("ball", "roller") if kind.ball else ("roller", "ball")
    return (other in stems and own not in stems) or ("thrust" in stems and not kind.thrust_bearing)
