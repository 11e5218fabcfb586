"""Units as the trade spells them. Pint is asked only for those that are not listed here."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from numbers import Real
from typing import Any

from optsel.inputs import numbers

LBF_N = 4.4482216152605
INCH_MM = 25.4
POUND_KG = 0.45359237
HORSEPOWER_W = 550 * LBF_N * 0.3048
LARGEST = 1e15


@dataclass(frozen=True, eq=False)
class Dimension:
    """A kind of quantity: its unit inside optsel, and the factors of other spellings."""

    name: str
    unit: str
    spellings: Mapping[str, float]
    pint_unit: str | None = None  # None where pint would misread, as it does 1/min

    def listed(self, unit: str) -> tuple[float, float] | None:
        """Return the factor and offset of a spelling that is listed here."""
        key = _squashed(unit)
        if self is TEMPERATURE and key in _TEMPERATURES:
            return _TEMPERATURES[key]
        factor = next((f for names, f in self.spellings.items() if key in names.split()), None)
        return None if factor is None else (factor, 0.0)


def _squashed(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit.replace("\u00ba", "\u00b0")).lower()
    text = numbers.tidy(text).replace("\u03bc", "u").replace("\u2032", "'").replace("\u201d", '"')
    return re.sub(r"[\s.*\u00b7\u22c5^_-]", "", text)


_TEMPERATURES = {
    **dict.fromkeys(["f", "°f", "degf", "fahrenheit"], (5 / 9, -160 / 9)),
    **dict.fromkeys(["k", "kelvin"], (1.0, -273.15)),
}
NUMBER = Dimension("plain number", "", {})
FORCE = Dimension(
    "force",
    "N",
    {
        "n newton newtons н 牛 牛顿": 1,
        "kn кн 千牛 千牛顿": 1e3,
        "dan дан": 10,
        "kgf kp кгс 公斤力 千克力": 9.80665,
        "lbf lb lbs": LBF_N,
    },
    "newton",
)
LENGTH = Dimension(
    "length",
    "mm",
    {
        "mm мм 毫米": 1,
        "um мкм": 1e-3,
        "cm см 厘米": 10,
        "m м 米": 1e3,
        "in inch inches zoll pouce pouces pulg pulgadas pollici дюйм 英寸 \" ''": INCH_MM,
    },
    "mm",
)
SPEED = Dimension(
    "speed",
    "r/min",
    {
        "rpm r/min 1/min min1 u/min /min rev/min upm tr/min umin1 rmin1 trmin1": 1,
        "t/min trs/min tours/min tpm giri/min giri/minuto g/min giri/1' vueltas/min": 1,
        "об/мин 1/мин мин1 обмин 转/分 转/分钟 转每分 转/min 轉/分 r/分": 1,
        "rps r/s rev/s u/s 1/s s1 hz tr/s giri/s об/с 1/с гц 转/秒": 60,
        "rad/s rad/sec рад/с 弧度/秒": 30 / math.pi,
        "krpm": 1e3,
    },
)
TORQUE = Dimension(
    "torque",
    "N·m",
    {
        "nm нм 牛米 牛顿米": 1,
        "knm кнм 千牛米": 1e3,
        "nmm нмм 牛毫米": 1e-3,
        "ncm": 1e-2,
        "danm mdan": 10,
        "kgfm kpm кгсм": 9.80665,
        "lbft lbfft ftlb ftlbf ftlbs lbsft": LBF_N * 0.3048,
        "lbin lbfin inlb inlbf inlbs lbsin": LBF_N * 0.0254,
    },
    "newton * meter",
)
POWER = Dimension(
    "power",
    "W",
    {"w watt вт 瓦": 1, "kw квт 千瓦": 1e3, "hp bhp": HORSEPOWER_W, "ps cv ch лс": 735.49875},
    "watt",
)
MASS = Dimension("mass", "kg", {"kg кг 千克 公斤": 1, "g г 克": 1e-3, "lb lbs": POUND_KG}, "kg")
TIME = Dimension(
    "time",
    "h",
    {
        "h hr hrs hour hours std stunden heures horas ore ч час часы часов 小时": 1,
        "min mins minutes minuten minutos minuti мин 分钟": 1 / 60,
        "s sec secs seconds sek sekunden secondes seg segundos secondi с сек 秒": 1 / 3600,
        "ms мс 毫秒": 1 / 3.6e6,
    },
    "hour",
)
TEMPERATURE = Dimension("temperature", "°C", {"c °c degc celsius ° °с 摄氏度": 1})
TEMPERATURE_DIFFERENCE = Dimension(
    "temperature difference", "K", {"k kelvin c °c degc": 1, "f °f degf": 5 / 9}
)
VISCOSITY = Dimension("viscosity", "mm²/s", {"mm2/s cst": 1, "m2/s": 1e6}, "mm**2/s")
ANGLE = Dimension(
    "angle",
    "°",
    {
        "° deg degree degrees grad degrés grados gradi град 度": 1,
        "' arcmin min minutes": 1 / 60,
        "rad": 180 / math.pi,
        "mrad": 0.18 / math.pi,
    },
)
PERCENT = Dimension("percentage", "%", {"% percent pct": 1})
FRACTION = Dimension("fraction", "%", {"% percent pct": 0.01})
SHARE = Dimension("share of time", "h", {**TIME.spellings, **PERCENT.spellings}, "hour")
REVOLUTIONS = Dimension(
    "count of revolutions", "rev", {"rev revs u tr tours giri об 转": 1, "mrev": 1e6, "% pct": 1}
)
PRESSURE = Dimension("pressure", "MPa", {"mpa n/mm2": 1, "gpa": 1e3}, "MPa")
STIFFNESS = Dimension("stiffness", "N/µm", {"n/um kn/mm": 1, "n/mm": 1e-3}, "newton/micrometer")
CONDUCTANCE = Dimension("heat flow per kelvin", "W/K", {"w/k w/°c": 1})
MONEY = Dimension("price", "EUR", {"€ $ £ ¥ eur usd gbp chf jpy cny inr sek rub руб ₽ rmb 元": 1})
IN_HEADINGS = (
    FORCE,
    LENGTH,
    SPEED,
    TORQUE,
    POWER,
    MASS,
    SHARE,
    TEMPERATURE,
    ANGLE,
    REVOLUTIONS,
    MONEY,
)
_ALL_SPELLINGS = {s for one in IN_HEADINGS for names in one.spellings for s in names.split()}


def is_listed(unit: str) -> bool:
    """Tell whether text is a unit that a table's heading may hold."""
    key = _squashed(unit)
    return key in _ALL_SPELLINGS or key in _TEMPERATURES


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=1024)
def conversion(unit: str, dimension: Dimension) -> tuple[float, float]:
    """Return the factor and offset from `unit` to the dimension's own."""
    if not unit:
        return 1.0, 0.0
    if (listed := dimension.listed(unit)) is not None:
        return listed
    if dimension.pint_unit and re.fullmatch(r"[^\W\d]{1,20}([ */·][^\W\d]{1,20}){0,2}", unit):
        try:
            registry = _registry()
            one = registry.Quantity(1.0, registry.parse_units(unit))
            return float(one.to(dimension.pint_unit).magnitude), 0.0
        except Exception:  # pint raises many kinds for text that is no unit
            pass
    if dimension is NUMBER:
        raise ValueError("takes no unit. Write a plain number.")
    raise ValueError(f'"{unit}" is no unit of {dimension.name}. Use {dimension.unit}, for one.')


def quantity(value: object, dimension: Dimension) -> float:
    """Return a number, or text with a unit, in the dimension's own unit.

    >>> quantity("7,5 kN", FORCE), quantity("1 1/4 in", LENGTH)
    (7500.0, 31.75)
    """
    if type(value) is float and -LARGEST < value < LARGEST:
        return value
    if isinstance(value, str):
        number, unit = numbers.typed(value)
        factor, offset = conversion(unit, dimension)
        value = number * factor + offset
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ValueError(f"is not a {dimension.name}. Write a number, or a number and a unit.")
    if not -LARGEST < value < LARGEST:  # type: ignore[operator]
        raise ValueError("must be a finite number, below 1e15.")
    return float(value)
