"""What a duty table's columns are called, in seven languages."""

import re
import unicodedata

from optsel.inputs import headers, units
from optsel.inputs.headers import Field
from optsel.inputs.layout import Place
from optsel.study.duty import DIMENSIONS


def _qualified(names: str, before: str, after: str = "") -> str:
    """Return names alone, and with each word that leaves their meaning as it is."""
    bare = names.split()
    joined = [word + name for word in before.split() for name in bare]
    joined += [name + word for word in (before + " " + after).split() for name in bare]
    return " ".join(bare + joined)


_MEAN = "mean average avg actual measured "
_DRIVE = _MEAN + "input shaft motor engine drive"
_FRENCH = "moteur dumoteur dentrée entrée moyenne moyen"
_SPANISH = "motor delmotor deentrada entrada media medio"
_ITALIAN = "motore delmotore ingresso iningresso media"
_RUSSIAN = "двигателя вала входноговала навходе"
# These may stand for other things than a share of time, and are held against their values.
VAGUE_SHARES = "fraction percent percentage % duty q pourcentage porcentaje percentuale процент"
FREQUENCIES = "frequency occurrence probability haeufigkeit fréquence frecuencia frequenza 频率"
_SPELLINGS = {
    "share": [
        "share timeshare shareoftime timefraction fraction percent percentage %time percenttime",
        "percentoftime % duty hours duration anteil zeitanteil dauer stunden laufzeit q",
        "%oftime fractionoftime operatinghours runninghours operatingtime betriebsstunden",
        "durée heures partdutemps %dutemps duración horas %deltiempo durata ore %deltempo",
        "доля долявремени длительность продолжительность часы 占比 时间占比 时间比例 持续时间 时长",
        VAGUE_SHARES,
    ],
    "revolutions": [
        "revolutions revs cycles umdrehungen ueberrollungen lastspiele nombredetours ciclos cicli",
        "числоциклов циклы 循环次数",
    ],
    "speed": [
        _qualified("speed rotationalspeed rpm", _DRIVE),
        "drehzahl =n motordrehzahl antriebsdrehzahl eingangsdrehzahl mittleredrehzahl",
        _qualified("vitesse vitessederotation régime", "", _FRENCH),
        _qualified("velocidad velocidaddegiro velocidadderotación", "", _SPANISH),
        _qualified("velocità velocitàdirotazione regime", "", _ITALIAN),
        _qualified("частотавращения скоростьвращения скорость", "средняя", _RUSSIAN),
        _qualified("转速 轉速 速度", "输入 电机 平均"),
    ],
    "torque": [
        _qualified("torque", _DRIVE),
        "drehmoment moment md mt =M =T motormoment antriebsmoment eingangsmoment",
        _qualified("couple par coppia", "", f"{_FRENCH} {_SPANISH} {_ITALIAN}"),
        "momento momentotorcente momentotorsor",
        _qualified("крутящиймомент вращающиймомент момент", "", _RUSSIAN),
        _qualified("扭矩 转矩", "输入 电机 平均"),
    ],
    "power": [
        _qualified("power", _DRIVE),
        "leistung =P antriebsleistung puissance potencia potenza мощность 功率 输入功率",
    ],
    "temperature": [
        "temperature temp oiltemperature oiltemp temperatur oeltemperatur bearingtemperature",
        "température températuredhuile temperatura temperaturadelaceite temperaturaolio",
        "температура температурамасла 温度 油温",
    ],
    "load_factor": [
        "loadfactor applicationfactor servicefactor lastfaktor betriebsfaktor shockfactor",
        "anwendungsfaktor facteurdecharge facteurdeservice factordecarga factordeservicio",
        "fattoredicarico fattorediservizio коэффициентнагрузки коэффициентбезопасности",
        "载荷系数 工况系数",
    ],
    "radial": [
        _qualified("radial radialload radialforce", _MEAN),
        "radiallast radialkraft fr chargeradiale effortradial forceradiale cargaradial",
        "fuerzaradial caricoradiale forzaradiale радиальнаянагрузка радиальнаясила",
        "径向载荷 径向负荷 径向力",
    ],
    "axial": [
        _qualified("axial axialload axialforce thrust thrustload", _MEAN),
        "axiallast axialkraft fa chargeaxiale effortaxial forceaxiale cargaaxial fuerzaaxial",
        "caricoassiale forzaassiale осеваянагрузка осеваясила 轴向载荷 轴向负荷 轴向力",
    ],
}
_NAME = (
    "name step stepname loadcase case lastfall stufe bezeichnung nom étape cas casdecharge nombre "
    "paso caso casodecarga nome fase режим название наименование 名称 工况"
)
_TIME = "time zeit =t temps tiempo tempo время 时间 heure hora ora uhrzeit"
_TIMESTAMP = (
    "timestamp elapsed elapsedtime zeitstempel datetime timeelapsed elapsedtimetotal "
    "totalelapsedtime dateandtime timeutc datumzeit datumuhrzeit horodatage dateheure dateetheure "
    "tempsécoulé fechayhora fechahora marcadetiempo dataora dataeora датаивремя датавремя "
    "меткавремени 时间戳 日期时间"
)
_LOOKS = {
    "speed": r"speed|rpm|drehzahl|vitesse|velocid|velocit|скорост|вращени|оборот|速",
    "torque": r"torque|trq|moment|couple|coppia|момент|矩",
    "power": r"power|leistung|puissance|poten[cz]|мощност|功率",
    "load_factor": r"fa[ck]tor|facteur|fattore|coeff|коэфф|系数|^k_?[a-z]$",
    "axial": r"axial|thrust|assial|осев|轴向",
    "radial": r"radial|load|force|last\b|kraft|charge|effort|carga|fuerza|carico|forza|нагруз|"
    r"сила|载荷|负荷|力|^f_?[a-z]\d?\b",
    "temperature": r"temperat|températ|temp\b|температ|温",
}


def plain(text: str) -> str:
    """Return text without its accents."""
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


def _field(name: str, dimension: units.Dimension | None, spellings: str) -> Field:
    both = dict.fromkeys(f"{spellings} {plain(spellings)}".split())
    return Field(name, dimension, " ".join(both), name)


FIELDS = (
    _field("name", None, _NAME),
    _field("engaged", None, "engaged"),
    _field("date", None, "date datum fecha data дата 日期"),
    _field("time", units.SHARE, _TIME),
    _field("timestamp", units.TIME, _TIMESTAMP),
    *(_field(name, DIMENSIONS[name], " ".join(own)) for name, own in _SPELLINGS.items()),
)


def is_among(place: Place, words: str) -> bool:
    """Tell whether a column's heading, less any unit, is one of these words."""
    names = {plain(name).lower() for name in headers.names(place.heading)}
    return not names.isdisjoint(plain(words).split())


def looks_like(place: Place) -> str | None:
    """Return the field that an unused column suggests, by its unit or else by its words."""
    named = [name for name, words in _LOOKS.items() if re.search(words, place.heading.lower())]
    by_unit = [n for n in _LOOKS if n != "load_factor" and DIMENSIONS[n].listed(place.unit or "?")]
    both = [name for name in named if name in by_unit]
    return next(iter(both or by_unit[-1:] or named), None)
