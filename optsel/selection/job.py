"""A study made ready to rate: its catalogue, and its loads and requirements in each scenario."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import TypeVar

import numpy as np

from optsel.catalogue.matched_sets import with_matched_sets
from optsel.catalogue.table import Catalogue
from optsel.inputs.errors import Fault, InputError, refuse
from optsel.inputs.yaml_text import KeyPath
from optsel.loads.gearbox import Gearbox, gearbox_of
from optsel.memo import Recent, lazy
from optsel.physics.arrays import Array
from optsel.rating.service import Service, service_of
from optsel.selection import envelopes, on_request, row_filters
from optsel.selection.position_checks import Check, checks_of
from optsel.selection.row_filters import Filter
from optsel.selection.slots import Group, groups_of
from optsel.study import overrides, settings
from optsel.study.conditions import Conditions
from optsel.study.duty import Duty, named_columns
from optsel.study.duty_table import duty_of
from optsel.study.loader import catalogue_of
from optsel.study.schema import Study, keys_changed, origin_of, variant
from optsel.study.sections import Position
from optsel.study.settings import Conflict, Demand

BASE = "base"
ELASTIC = "conditions.analysis"  # the key under which the elastic check binds
_SAME_IN_ALL_SCENARIOS = (
    "catalogue",
    "prices",
    "minimise",
    "scenarios",
    "quantity",
    "format",
    "practice",
)
_SET_THE_LOADS = ("positions", "duty", "duty_scale", "columns", "shafts", "meshes", "drive")
T = TypeVar("T")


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


@dataclass(frozen=True, eq=False)
class Case:
    """The study itself, or one of its scenarios. `changed` are the keys that the scenario sets."""

    name: str
    study: Study
    duty: Duty
    gearbox: Gearbox
    seats: dict[str, Seat]
    changed: tuple[str, ...] = ()

    def key(self, key: str) -> str:
        """Return where the user wrote the value that a key has in this case."""
        if not self.changed:
            return key
        own = any(
            key == k or key.startswith(k + ".") or k.startswith(key + ".") for k in self.changed
        )
        return f"scenarios.{self.name}.{key}" if own else key


@dataclass(frozen=True, eq=False)
class Job:
    """Everything that rating needs. The first case is the study without a scenario."""

    catalogue: Catalogue
    cases: tuple[Case, ...]
    groups: tuple[Group, ...]

    @property
    def study(self) -> Study:
        return self.cases[0].study

    @lazy
    def index(self) -> dict[str, int]:
        """Each position's number."""
        return {name: i for i, name in enumerate(self.study.positions)}

    @lazy
    def steps(self) -> int:
        """The number of duty steps in all cases."""
        return sum(len(case.duty) for case in self.cases)

    @lazy
    def gear_kinds(self) -> dict[str, frozenset[str]]:
        """The kinds of mesh that each shaft, or each stage's planet, takes part in."""
        kinds = {name: frozenset(["planetary"]) for name in self.cases[0].gearbox.shafts}
        for name in self.study.shafts:
            own = (mesh for mesh in self.study.meshes if name in [end.shaft for end in mesh.ends])
            kinds[name] = frozenset(mesh.kind for mesh in own)
        return kinds

    @lazy
    def cost_matters(self) -> bool:
        """Whether the study minimises or limits cost."""
        return self._matters("cost")

    @lazy
    def loss_matters(self) -> bool:
        """Whether the study minimises or limits power loss."""
        return self._matters("power_loss")

    @lazy
    def second_sourced(self) -> bool:
        """Whether any position must have a second source."""
        seats = (seat for case in self.cases for seat in case.seats.values())
        return any("second_source" in seat.demands for seat in seats)

    @lazy
    def elastic(self) -> bool:
        """Whether a set must also meet its lives by the elastic analysis."""
        return self.study.conditions.analysis == "elastic"

    def _matters(self, total: str) -> bool:
        minimised = any(name == total for goal in self.study.minimise for name, _ in goal)
        return minimised or any(getattr(c.study.limits, total) is not None for c in self.cases)


def _attempt(make: Callable[[], T], faults: list[Fault]) -> T | None:
    """Run one stage of preparation; its faults are kept, to be reported with the others."""
    try:
        return make()
    except InputError as error:
        faults += error.faults
        return None


def prepare(study: Study, earlier: Job | None = None) -> Job:
    """Read and work out all that a study implies, or raise every fault that can be found.

    An `earlier` job of a variant of this study lends its loads and seats, where they are the same.
    """
    if earlier and not study.scenarios and _only_limits_differ(study, earlier.study):
        return Job(earlier.catalogue, (replace(earlier.cases[0], study=study),), earlier.groups)
    faults: list[Fault] = []
    catalogue = _attempt(lambda: with_matched_sets(catalogue_of(study)), faults)
    likes = {c.name: c for c in earlier.cases} if earlier and earlier.catalogue is catalogue else {}
    base = _attempt(lambda: _case(BASE, study, catalogue, likes.get(BASE)), faults)
    refuse(list({str(fault): fault for fault in faults}.values()))
    assert catalogue is not None and base is not None
    groups = groups_of(study, base.gearbox)
    others = [
        _attempt(partial(_scenario, name, base, groups, catalogue, likes.get(name)), faults)
        for name in study.scenarios
    ]
    refuse(faults)
    return Job(catalogue, (base, *filter(None, others)), groups)


def _same(keys: tuple[str, ...], study: Study, other: Study) -> bool:
    """Overrides copy only what they change, so sections that are one object are equal."""
    origin, others = origin_of(study), origin_of(other)
    same_files = origin.folder is others.folder
    return same_files and all(origin.data.get(key) is others.data.get(key) for key in keys)


def _only_limits_differ(study: Study, other: Study) -> bool:
    data, others = origin_of(study).data, origin_of(other).data
    untouched = (data.keys() | others.keys()) - {"limits", "conditions", "require", "parameters"}
    return (
        all(data.get(key) is others.get(key) for key in untouched)
        and study.conditions == other.conditions
        and study.require == other.require
        and (study.limits.part_numbers is None) == (other.limits.part_numbers is None)
    )


def _case(name: str, study: Study, catalogue: Catalogue | None, like: Case | None) -> Case | None:
    faults: list[Fault] = []
    duty = _attempt(lambda: _duty(study, like), faults)
    gearbox = like.gearbox if like and _same(_SET_THE_LOADS, study, like.study) else None
    if duty and not gearbox:
        gearbox = _attempt(lambda: gearbox_of(study, duty), faults)
    if like and duty is like.duty and gearbox and _same_seats(study, gearbox, like):
        stated = {position: seat.stated or seat for position, seat in like.seats.items()}
    else:
        stated = _stated_seats(study, duty, gearbox, catalogue, faults)
    refuse(faults)
    if not (duty and gearbox and catalogue):
        return None
    seats = {p: _surrounded(seat, study, p, gearbox, catalogue) for p, seat in stated.items()}
    return Case(name, study, duty, gearbox, seats)


def _duty(study: Study, like: Case | None) -> Duty:
    """Of the other sections, a duty depends only on the columns that they name or need."""
    if like and _same(("duty", "columns", "positions"), study, like.study):
        other = like.study
        listed = isinstance(study.duty, tuple) and named_columns(study) == named_columns(other)
        if listed or _same(_SET_THE_LOADS, study, other):
            return like.duty
    return duty_of(study)


def _same_seats(study: Study, gearbox: Gearbox, like: Case) -> bool:
    other = like.study
    return (
        _same(("positions", "offer", "links"), study, other)
        and (study.conditions, study.require) == (other.conditions, other.require)
        and (study.limits.part_numbers is None) == (other.limits.part_numbers is None)
        and gearbox.outer_ring_turns == like.gearbox.outer_ring_turns
        and gearbox.positions.keys() == like.gearbox.positions.keys()
    )


def _stated_seats(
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
        resolved = _attempt(partial(_settings, study, position, outer_turns), faults)
        if catalogue is not None:
            faults += row_filters.faults_of(study, position, catalogue)
        if resolved and duty and gearbox and catalogue and not faults:
            own_temperature = (
                spec.conditions is not None and spec.conditions.temperature is not None
            )
            service = service_of(resolved[0], duty, own_temperature)
            seats[position] = _seat(study, position, service, resolved[1], gearbox, catalogue)
    return seats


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
    demands = settings.demands(name, study.require, spec.require)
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
    return resolved, demands


def _seat(
    study: Study,
    name: str,
    service: Service,
    demands: dict[str, Demand],
    gearbox: Gearbox,
    catalogue: Catalogue,
) -> Seat:
    spec = study.positions[name]
    keys = {"misalignment": ".".join(map(str, _condition_path(spec, name, "misalignment")))}
    filters = [
        *row_filters.of_position(
            catalogue, study, name, service.settings, name in gearbox.positions
        ),
        *on_request.filters_of(catalogue, study, spec),
    ]
    return Seat(spec, service, demands, checks_of(service.settings, demands, keys), filters)


def _surrounded(
    seat: Seat, study: Study, name: str, gearbox: Gearbox, catalogue: Catalogue
) -> Seat:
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


def _scenario(
    name: str, base: Case, groups: tuple[Group, ...], catalogue: Catalogue, like: Case | None
) -> Case:
    values, origin = overrides.flattened(base.study.scenarios[name]), origin_of(base.study)

    def error(message: str) -> InputError:
        return InputError(origin.fault(("scenarios", name), message))

    if name == BASE:
        raise error("is the name of the study without a scenario. Choose another.")
    if fixed := [key for key in values if key.split(".")[0] in _SAME_IN_ALL_SCENARIOS]:
        raise error(f"cannot change {fixed[0]}, which holds for all scenarios.")
    try:
        study = variant(base.study, values)
        case = _case(name, study, catalogue, like)
        assert case is not None
        same = groups_of(study, case.gearbox) == groups
    except InputError as inner:
        raise InputError(
            error(str(replace(f, line=None))).faults[0] for f in inner.faults
        ) from None
    if (study.conditions.analysis == "elastic") != (base.study.conditions.analysis == "elastic"):
        raise error("cannot change conditions.analysis, which holds for all scenarios.")
    if not same or [p.count for p in study.positions.values()] != [
        s.spec.count for s in base.seats.values()
    ]:
        raise error("cannot change the positions, their counts, or the shafts' arrangements.")
    return replace(case, changed=keys_changed(study, base.study))
