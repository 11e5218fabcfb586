"""Each position's conditions and requirements, with the defaults filled in and listed."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from optsel.physics import contamination, viscosity
from optsel.physics.arrays import Array, floats
from optsel.physics.grease import GREASES
from optsel.study import guides
from optsel.study.conditions import Conditions, Lubricant, Require

DEFAULT_TEMPERATURE_C = 70.0
_NEED_LUBRICANT = {"life_model": ("modified",), "friction_model": ("skf", "palmgren")}
# Keys that act only under one life model.
_ONLY_WITH = {
    "a2": "adjusted",
    "a3": "adjusted",
    "reliability_factor": "textbook",
    "skf_explorer": "modified",
    "ep_additives": "modified",
    "contamination": "modified",
}


class Conflict(ValueError):
    """Two conditions that cannot go together; `key` is the one to change."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def _usual_index(base: str) -> float:
    return 95.0 if base == "mineral" else 150.0


class Oil(NamedTuple):
    """A lubricant's viscosity curve; both points are the same for a fixed viscosity."""

    v40_mm2s: float
    v100_mm2s: float
    base: str
    viscosity_index: float | None  # where the curve comes from a viscosity index
    grease: str | None

    @property
    def fixed(self) -> bool:
        return self.v40_mm2s == self.v100_mm2s

    @property
    def grade_index(self) -> float:
        """The viscosity index that an ISO VG of this kind of oil has."""
        return _usual_index(self.base) if self.viscosity_index is None else self.viscosity_index

    def at(self, temperature_c: Array) -> Array:
        """Return the viscosity in mm2/s."""
        if self.fixed:
            return floats(self.v40_mm2s + 0 * temperature_c)
        points = {"v40_mm2s": self.v40_mm2s, "v100_mm2s": self.v100_mm2s}
        return viscosity.at_temperature_mm2s(**points, temperature_c=temperature_c)


@dataclass(frozen=True, eq=False)
class Settings:
    """A position's conditions, complete. `stated` has those that the study gave."""

    stated: Conditions
    oil: Oil | None
    lubrication: str
    life_model: str
    friction_model: str
    contamination: float | str | tuple[int, int]
    clearance: str
    load_factor: float
    part_load_factor: float  # the product of its factors below 1
    rotation_factor: float
    induced_thrust_factor: float
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def in_oil(self) -> bool:
        return self.lubrication != "grease"

    @property
    def over_cycle(self) -> bool:
        """Whether heat is balanced over the whole duty cycle, and not in each step."""
        return self.stated.heat_balance == "cycle"

    @property
    def surroundings_c(self) -> float | None:
        """The temperature to which a bearing gives off heat, if its own is to be solved."""
        ambient_c = self.stated.ambient_temperature
        return self.stated.sump_temperature if ambient_c is None else ambient_c


def _stated(section: Conditions | Require | None) -> dict[str, Any]:
    return {} if section is None else {k: v for k, v in vars(section).items() if v is not None}


@lru_cache(maxsize=4096)
def resolve(shared: Conditions, own: Conditions | None) -> Settings:
    """Merge a position's conditions into the study's, and fill in the defaults."""
    stated = _merged(shared, own)
    notes: list[str] = []

    def chosen(key: str, default: str, remark: str = "") -> Any:
        if getattr(stated, key) is None:
            notes.append(f"conditions.{key}: {default}{remark} (default).")
        return getattr(stated, key) or default

    oil = _oil(stated.lubricant, notes)
    if stated.a2 or stated.a3:
        usual_life = "adjusted"
    elif oil:
        usual_life = "modified"
    else:
        usual_life = "basic"
    life_model = chosen("life_model", usual_life, "" if oil else ", as no lubricant is stated")
    friction_model = chosen("friction_model", "skf" if oil else "coulomb")
    lubrication = chosen("lubrication", "oil_bath" if oil and not oil.grease else "grease")
    clearance = chosen("clearance", "CN", " in operation")
    _check(stated, oil, life_model, lubrication)
    return Settings(
        stated,
        oil,
        lubrication,
        life_model,
        friction_model,
        _contamination(stated, notes) if life_model == "modified" else 1.0,
        clearance,
        *_load_factors(stated, notes),
        _rotation_factor(stated, notes),
        0.5 if stated.induced_thrust_factor is None else stated.induced_thrust_factor,
        tuple(notes),
        (*_idle_keys(stated, life_model, friction_model, lubrication), *_misleading(stated)),
    )


def _merged(shared: Conditions, own: Conditions | None) -> Conditions:
    if own is None:
        return shared
    for key in ("weibull", "analysis"):
        if getattr(own, key):
            raise Conflict(
                key, "holds for the whole system. State it under the study's conditions."
            )
    update = _stated(own)
    if own.lubricant and own.lubricant.grease:
        update.setdefault("lubrication", "grease")
    return shared.model_copy(update=update)


def _oil(lubricant: Lubricant | None, notes: list[str]) -> Oil | None:
    if lubricant is None:
        return None
    base = lubricant.base or "mineral"
    if lubricant.base is None:
        notes.append("The lubricant's base oil is mineral (default).")
    if lubricant.grease:
        return Oil(*GREASES[lubricant.grease][:2], base, None, lubricant.grease)
    if lubricant.viscosity:
        return Oil(lubricant.viscosity, lubricant.viscosity, base, None, None)
    v40_mm2s = lubricant.v40 or lubricant.vg or 0.0
    if lubricant.v100:
        return Oil(v40_mm2s, lubricant.v100, base, None, None)
    index = lubricant.viscosity_index
    if index is None:
        index = _usual_index(base)
        notes.append(f"The oil's viscosity index is {index:g} (default).")
    return Oil(v40_mm2s, viscosity.v100_from_index_mm2s(v40_mm2s, index), base, index, None)


def _check(stated: Conditions, oil: Oil | None, life_model: str, lubrication: str) -> None:
    for key, needy in _NEED_LUBRICANT.items():
        if oil is None and getattr(stated, key) in needy:
            raise Conflict(key, "needs a viscosity. State conditions.lubricant.")
    if oil and oil.grease and lubrication != "grease":
        raise Conflict("lubrication", f"does not go with {oil.grease}, which is a grease.")
    if isinstance(stated.contamination, tuple) and lubrication == "grease":
        raise Conflict("contamination", "is an oil's ISO 4406 code. With grease, name a level.")
    for key in ("a2", "a3"):
        if getattr(stated, key) and life_model != "adjusted":
            raise Conflict(key, f"belongs to life_model adjusted, and not to {life_model}.")


def _contamination(stated: Conditions, notes: list[str]) -> float | str | tuple[int, int]:
    level = "slight" if stated.contamination is None else stated.contamination
    if isinstance(level, str):
        level = level.removesuffix("_cleanliness")
        small, large = contamination.LEVELS[level]
        origin = " (default)" if stated.contamination is None else ""
        if level in contamination.CLEAN:
            origin += " cleanliness"
        notes.append(
            f"conditions.contamination: {level}{origin}, at the low end of its range: "
            f"e_C {small:g}, or {large:g} from a mean diameter of 100 mm."
        )
    if not isinstance(level, tuple):
        return level
    filtered = bool(stated.inline_filter)
    if (code := contamination.tabulated_code(level, filtered=filtered)) is None:
        raise Conflict("contamination", "is dirtier than ISO 281's charts. State e_C, or severe.")
    where = "an in-line filter" if filtered else "no in-line filter"
    notes.append(f"e_C follows ISO 281's curve for oil of -/{code[0]}/{code[1]} with {where}.")
    return code


def _load_factors(stated: Conditions, notes: list[str]) -> tuple[float, float]:
    """Return the product of the factors, and that of those below 1."""
    product = part = 1.0
    for key in ("load_factor", "shock_factor"):
        value: Any = getattr(stated, key) or 1.0
        if isinstance(value, str):
            notes.append(
                f"conditions.{key}: {value} is {guides.LOAD_FACTORS[value]:g}, its range's top."
            )
        factor = guides.LOAD_FACTORS[value] if isinstance(value, str) else value
        product = product * factor
        part = part * min(factor, 1.0)
    if stated.load_factor is None:
        notes.append("conditions.load_factor: 1 (default).")
    return product, part


def _rotation_factor(stated: Conditions, notes: list[str]) -> float:
    if stated.rotation_factor is None and stated.rotating_ring == "outer":
        notes.append("conditions.rotation_factor: 1.2 for a turning outer ring; ISO 281 has none.")
        return 1.2
    return stated.rotation_factor or 1.0


def _idle_keys(
    stated: Conditions, life_model: str, friction_model: str, lubrication: str
) -> tuple[str, ...]:
    """Warn of conditions that were stated, but that the chosen models do not use."""
    idle = {key: f"life_model {m}" for key, m in _ONLY_WITH.items() if m != life_model}
    if friction_model != "skf" or lubrication not in ("oil_bath", "oil_jet"):
        idle["oil_level"] = "friction_model skf, in an oil bath or jet"
    if stated.oil_level is None:
        idle["drag_factor"] = "an oil_level"
    if stated.ambient_temperature is None and stated.sump_temperature is None:
        idle |= dict.fromkeys(["cooling", "oil_cooling"], "an ambient or sump temperature")
        if stated.lubricant is None:
            idle["heat_balance"] = "a lubricant, or an ambient or sump temperature"
    if not isinstance(stated.contamination, tuple):
        idle["inline_filter"] = "an ISO 4406 code as contamination"
    if stated.analysis != "elastic":
        keys = ["operating_clearance", "ring_temperature_difference"]
        idle |= dict.fromkeys(keys, "conditions.analysis elastic")
    return tuple(
        f"conditions.{key} has no effect: it acts only with {needs}."
        for key, needs in idle.items()
        if getattr(stated, key) not in (None, False)
    )


def _misleading(stated: Conditions) -> list[str]:
    if (level := stated.contamination) not in contamination.CLEAN:
        return []
    return [
        f"conditions.contamination: {level} is ISO 281's {level} CLEANLINESS. If you mean that, "
        f"write {level}_cleanliness; for much dirt, write severe."
    ]


class Demand(NamedTuple):
    """A requirement's value, and the dotted key under which the user wrote it."""

    value: Any
    key: str
    stated: bool = True


def demands(name: str, shared: Require, own: Require | None) -> dict[str, Demand]:
    """Return what is required of a position, with the two defaults."""
    found = {"reliability": Demand(90.0, "require.reliability", False)}
    found["static_safety"] = Demand(1.0, "require.static_safety", False)
    for prefix, section in (("", shared), (f"positions.{name}.", own)):
        found |= {k: Demand(v, f"{prefix}require.{k}") for k, v in _stated(section).items()}
    return {key: demand for key, demand in found.items() if demand.value is not False}
