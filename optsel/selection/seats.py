"""What a position asks of its bearing: conditions, filters on rows, and checks on figures."""

from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np

from optsel.catalogue.table import Catalogue
from optsel.inputs.errors import Fault, InputError, attempt, refuse
from optsel.inputs.yaml_text import KeyPath
from optsel.loads.gearbox import Gearbox
from optsel.memo import Recent, lazy
from optsel.physics.arrays import Array
from optsel.rating.service import Service, service_of
from optsel.selection import envelopes, on_request, row_filters
from optsel.selection.position_checks import Check, checks_of
from optsel.selection.row_filters import Filter
from optsel.study import overrides, settings
from optsel.study.conditions import Conditions
from optsel.study.duty import Duty
from optsel.study.schema import Study, origin_of
from optsel.study.sections import Position
from optsel.study.settings import Conflict, Demand


@dataclass(frozen=True, eq=False)
class Seat:
    """One position in one scenario. Its surroundings add filters to those that it is `stated` with.

    Variants of a study share a seat while it stays the same.
    """

    spec: Position
    service: Service
    demands: dict[str, Demand]
    checks: list[Check]
    filters: list[Filter]
    stated: "Seat | None" = None

    @lazy
    def figures(self) -> tuple[str, ...]:
        """The names of the figures that are checked."""
        return tuple(check.figure for check in self.checks)

    @lazy
    def kept(self) -> Array:
        """Which catalogue rows pass all filters."""
        return np.asarray(reduce(np.logical_and, [one.kept for one in self.filters]))

    @lazy
    def rows(self) -> Array:
        return self.kept.nonzero()[0]


_SURROUNDED: Recent[Seat] = Recent(most=512)


def stated_seats(
    study: Study,
    duty: Duty | None,
    gearbox: Gearbox | None,
    catalogue: Catalogue | None,
    faults: list[Fault],
) -> dict[str, Seat]:
    """Return the seats. Their faults are looked for even where an earlier stage has failed."""
    seats = {}
    for position, spec in study.positions.items():
        outer_turns = gearbox is not None and position in gearbox.outer_ring_turns
        resolved = attempt(partial(_settings, study, position, outer_turns), faults)
        if catalogue is not None:
            faults += row_filters.faults_of(study, position, catalogue)
        if resolved and duty and gearbox and catalogue and not faults:
            own_temperature = (
                spec.conditions is not None and spec.conditions.temperature is not None
            )
            service = service_of(resolved[0], duty, own_temperature)
            seats[position] = _seat(study, position, service, resolved[1], gearbox, catalogue)
    return seats


def with_requirements(seats: dict[str, Seat], study: Study, faults: list[Fault]) -> dict[str, Seat]:
    """Return the seats of a study from those of a variant that differs only in `require`."""
    found = {}
    asked: dict[tuple[Service, str], tuple[dict[str, Demand], list[Check]]] = {}
    for name, seat in seats.items():
        own = seat.service.settings
        kind = seat.service, name if seat.spec.require or seat.spec.conditions else ""
        if kind not in asked:
            if (demands := attempt(partial(_demands, study, name, own), faults)) is None:
                continue
            asked[kind] = demands, _checks(seat.spec, name, own, demands)
        found[name] = Seat(seat.spec, seat.service, *asked[kind], seat.filters)
    return found


def _condition_path(spec: Position, name: str, key: str) -> KeyPath:
    own = spec.conditions is not None and getattr(spec.conditions, key) is not None
    return ("positions", name, "conditions", key) if own else ("conditions", key)


def _settings(
    study: Study, name: str, outer_turns: bool
) -> tuple[settings.Settings, dict[str, Demand]]:
    spec, origin = study.positions[name], origin_of(study)
    own = spec.conditions
    if outer_turns and not (own and own.rotating_ring):
        own = (own or Conditions()).model_copy(update={"rotating_ring": "outer"})
    try:
        resolved = settings.resolve(study.conditions, own)
    except Conflict as conflict:
        raise InputError(
            origin.fault(_condition_path(spec, name, conflict.key), str(conflict))
        ) from None
    return resolved, _demands(study, name, resolved)


def _demands(study: Study, name: str, resolved: settings.Settings) -> dict[str, Demand]:
    origin = origin_of(study)
    demands = settings.demands(name, study.require, study.positions[name].require)
    unmet = {
        "kappa": (resolved.oil, "conditions.lubricant"),
        "temperature": (
            resolved.surroundings_c,
            "conditions.ambient_temperature or sump_temperature",
        ),
    }
    refuse(
        [
            origin.fault(
                overrides.path_of(origin.data, demands[key].key), f"needs {needs}. State it."
            )
            for key, (given, needs) in unmet.items()
            if key in demands and given is None
        ]
    )
    return demands


def _checks(
    spec: Position, name: str, resolved: settings.Settings, demands: dict[str, Demand]
) -> list[Check]:
    keys = {"misalignment": ".".join(map(str, _condition_path(spec, name, "misalignment")))}
    return checks_of(resolved, demands, keys)


def _seat(
    study: Study,
    name: str,
    service: Service,
    demands: dict[str, Demand],
    gearbox: Gearbox,
    catalogue: Catalogue,
) -> Seat:
    spec = study.positions[name]
    filters = [
        *row_filters.of_position(
            catalogue, study, name, service.settings, name in gearbox.positions
        ),
        *on_request.filters_of(catalogue, study, spec),
    ]
    return Seat(spec, service, demands, _checks(spec, name, service.settings, demands), filters)


def surrounded(seat: Seat, study: Study, name: str, gearbox: Gearbox, catalogue: Catalogue) -> Seat:
    """Add the filters that follow from a seat's shaft and gears."""
    filters = [
        *row_filters.of_sections(catalogue, study, name),
        *envelopes.filters_of(catalogue, study, gearbox, name),
        *row_filters.of_gears(catalogue, gearbox.housing.gear_room.get(name, [])),
    ]
    if not filters:
        return seat
    key = seat, *[(one.key, one.text, one.limit) for one in filters]
    return _SURROUNDED.get(key) or _SURROUNDED.put(
        key, replace(seat, filters=seat.filters + filters, stated=seat)
    )
