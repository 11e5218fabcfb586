"""How each bearing runs: lubricant, temperature, cleanliness, clearance and reliability."""

from optsel.exchange.mapping.bodies import Machine
from optsel.exchange.mapping.stages import Keys
from optsel.exchange.notes import tidy
from optsel.exchange.rexs.model import Component

_LUBRICATION = {
    "grease": "grease",
    "oil_bath": "oil_bath",
    "oil_injection": "oil_jet",
    "circulating_oil": "oil_jet",
    "oil_air": "oil_air",
    "oil_spot": "oil_air",
}
_CLEARANCES = {"C0": "CN", "CN": "CN", "C2": "C2", "C3": "C3", "C4": "C4", "C5": "C5"}
_SYNTHETIC = ("polyglycol", "polyalfaolefin", "ester", "synthetic")


def conditions_of(machine: Machine, bearing: Component) -> Keys:
    """Return a bearing's `conditions`, but for its temperature."""
    keys = _lubricant(machine, bearing)
    if lubrication := bearing.text("lubrication_type"):
        if lubrication in _LUBRICATION:
            keys["lubrication"] = _LUBRICATION[lubrication]
        else:
            machine.notes.left_out.append(f"The lubrication_type {lubrication}.")
    if (factor := bearing.number("contamination_factor_iso_281_2007")) is not None:
        keys["contamination"] = tidy(factor)
    if clearance := bearing.text("radial_clearance_class").upper():
        if clearance in _CLEARANCES:
            keys["clearance"] = _CLEARANCES[clearance]
            machine.notes.assumed.append("A bearing's clearance class is that in operation.")
        else:
            machine.notes.left_out.append(f"The clearance class {clearance}.")
    return keys


def _lubricant(machine: Machine, bearing: Component) -> Keys:
    model = machine.model
    users = (bearing, *model.of_type("gear_casing"))
    found = next(filter(None, (model.referenced(one, "lubricant") for one in users)), None)
    if found is None and len(every := model.of_type("lubricant")) == 1:
        found = every[0]
        machine.notes.assumed.append(f"Bearings that name no lubricant run in {found}.")
    if found is None:
        return {}
    points = {
        f"v{t}": found.number(f"viscosity_at_{t}_degree_celsius", "mm^2 / s") for t in (40, 100)
    }
    if not points["v40"]:
        machine.notes.left_out.append(f"The {found}, as it has no viscosity at 40 °C.")
        return {}
    lubricant: Keys = {key: tidy(value) for key, value in points.items() if value}
    kind = f"{found.text('lubricant_type_iso_6336_2006')} {found.text('basis')}"
    if any(word in kind for word in _SYNTHETIC):
        lubricant["base"] = "synthetic"
    grease = found.text("kind").lower() in ("grease", "fett")
    return {"lubricant": lubricant} | ({"lubrication": "grease"} if grease else {})


def temperatures_c(machine: Machine, bearing: Component) -> list[float]:
    """Return a bearing's temperature in each load case, or else the casing's; none if unknown."""
    model, found = machine.model, []
    for case in model.cases:
        parts = map(case.of, (bearing, *model.of_type("gear_casing")))
        stated = (part.number("temperature_lubricant", "C") for part in parts)
        found.append(next((tidy(value) for value in stated if value is not None), None))
    known = [value for value in found if value is not None]
    if known and None in found:
        machine.notes.assumed.append(
            "A load case with no temperature has the highest of the others."
        )
    return [max(known) if value is None else value for value in found] if known else []


def shared(by_position: dict[str, Keys]) -> Keys:
    """Take out and return what the positions that state a key agree on."""
    common: Keys = {}
    for key in dict.fromkeys(key for own in by_position.values() for key in own):
        values = [own[key] for own in by_position.values() if key in own]
        everywhere = len(values) == len(by_position) or key == "contamination"
        if everywhere and all(value == values[0] for value in values):
            common[key] = values[0]
            for own in by_position.values():
                own.pop(key, None)
    return common
