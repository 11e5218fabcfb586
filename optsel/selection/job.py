"""A study made ready to rate: its catalogue, and its loads and requirements in each scenario."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

from optsel.catalogue.matched_sets import with_matched_sets
from optsel.catalogue.table import Catalogue
from optsel.inputs.errors import Fault, InputError, attempt, refuse
from optsel.loads.gearbox import Gearbox, gearbox_of
from optsel.memo import lazy
from optsel.selection.seats import Seat, stated_seats, surrounded, with_requirements
from optsel.selection.slots import Group, groups_of
from optsel.study import overrides
from optsel.study.duty import Duty, named_columns
from optsel.study.duty_table import duty_of
from optsel.study.loader import catalogue_of
from optsel.study.schema import Study, keys_changed, origin_of, variant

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


def prepare(study: Study, earlier: Job | None = None) -> Job:
    """Read and work out all that a study implies, or raise every fault that can be found.

    An `earlier` job of a variant of this study lends its loads and seats, where they are the same.
    """
    if earlier and not study.scenarios and _only_limits_differ(study, earlier.study):
        return Job(earlier.catalogue, (replace(earlier.cases[0], study=study),), earlier.groups)
    faults: list[Fault] = []
    catalogue = attempt(lambda: with_matched_sets(catalogue_of(study)), faults)
    likes = {c.name: c for c in earlier.cases} if earlier and earlier.catalogue is catalogue else {}
    base = attempt(lambda: _case(BASE, study, catalogue, likes.get(BASE)), faults)
    refuse(list({str(fault): fault for fault in faults}.values()))
    assert catalogue is not None and base is not None
    groups = groups_of(study, base.gearbox)
    others = [
        attempt(partial(_scenario, name, base, groups, catalogue, likes.get(name)), faults)
        for name in study.scenarios
    ]
    refuse(faults)
    return Job(catalogue, (base, *filter(None, others)), groups)


def _same(keys: Iterable[str], study: Study, other: Study) -> bool:
    """Overrides copy only what they change, so sections that are one object are equal."""
    origin, others = origin_of(study), origin_of(other)
    same_files = origin.folder is others.folder
    return same_files and all(origin.data.get(key) is others.data.get(key) for key in keys)


def _only_limits_differ(study: Study, other: Study) -> bool:
    data, others = origin_of(study).data, origin_of(other).data
    untouched = (data.keys() | others.keys()) - {"limits", "conditions", "require", "parameters"}
    return (
        _same(untouched, study, other)
        and study.conditions == other.conditions
        and study.require == other.require
        and (study.limits.part_numbers is None) == (other.limits.part_numbers is None)
    )


def _case(name: str, study: Study, catalogue: Catalogue | None, like: Case | None) -> Case | None:
    faults: list[Fault] = []
    duty = attempt(lambda: _duty(study, like), faults)
    gearbox = like.gearbox if like and _same(_SET_THE_LOADS, study, like.study) else None
    if duty and not gearbox:
        gearbox = attempt(lambda: gearbox_of(study, duty), faults)
    if like and duty is like.duty and gearbox and _same_seats(study, gearbox, like):
        stated = {position: seat.stated or seat for position, seat in like.seats.items()}
        if study.require != like.study.require:
            stated = with_requirements(stated, study, faults)
    else:
        stated = stated_seats(study, duty, gearbox, catalogue, faults)
    refuse(faults)
    if not (duty and gearbox and catalogue):
        return None
    seats = {p: surrounded(seat, study, p, gearbox, catalogue) for p, seat in stated.items()}
    return Case(name, study, duty, gearbox, seats)


def _duty(study: Study, like: Case | None) -> Duty:
    """Of the other sections, a duty depends only on the columns that they name or need."""
    if like and _same(("duty", "columns", "positions"), study, like.study):
        other = like.study
        if _same(_SET_THE_LOADS, study, other) or (
            isinstance(study.duty, tuple) and named_columns(study) == named_columns(other)
        ):
            return like.duty
    return duty_of(study)


def _same_seats(study: Study, gearbox: Gearbox, like: Case) -> bool:
    """Tell whether the seats can differ only in what `require` asks of them."""
    other = like.study
    return (
        _same(("positions", "offer", "links"), study, other)
        and study.conditions == other.conditions
        and (study.limits.part_numbers is None) == (other.limits.part_numbers is None)
        and gearbox.outer_ring_turns == like.gearbox.outer_ring_turns
        and gearbox.positions.keys() == like.gearbox.positions.keys()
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
