"""Which rules bind, and how many of them a bearing or a set needs waived."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias, get_args

import numpy as np

from optsel.physics.arrays import Array, some
from optsel.selection.job import Job
from optsel.selection.options import Scope
from optsel.selection.practice.placed import Placed, Reading
from optsel.selection.practice.rules import ROOM, RULES, Rule, Stage
from optsel.study.schema import Study
from optsel.study.sections import Practice

Binding: TypeAlias = dict[Stage, list[Rule]]
ANY_NUMBER = 100_000  # of waivers: more than a study can need
NEVER = 1_000_000  # what breaking a strict rule counts


def is_strict(study: Study, rule: Rule) -> bool:
    """Tell whether a rule never gives way."""
    return _is_strict(study.practice, rule)


def _is_strict(practice: Practice, rule: Rule) -> bool:
    return rule is ROOM or getattr(practice, rule.name) is True


def rules_on(study: Study) -> list[Rule]:
    """Return the rules that a study does not switch off."""
    return _rules_on(study.practice)


def _rules_on(practice: Practice) -> list[Rule]:
    stated = vars(practice)
    return [rule for rule in RULES if stated[rule.name] is not False]


def may_give_way(study: Study) -> bool:
    """Tell whether a study has any default rule."""
    return not all(is_strict(study, rule) for rule in rules_on(study))


def _exempt(at: Placed, rule: Rule, stage: Stage) -> Array:
    """A rule on both of a shaft's bearings is lifted where either position names its type."""
    if not rule.of_type or is_strict(at.job.study, rule):
        return np.zeros(at.rows.shape, dtype=bool)
    return at.named | at.partner.named if stage == "partner" else at.named


@lru_cache(maxsize=16)
def binding(job: Job, scope: Scope) -> Binding:
    """Return the rules that are looked at in each stage."""
    return _binding(job.study.practice, scope.ignored, scope.most_waivers is None)


@lru_cache(maxsize=256)
def _binding(practice: Practice, ignored: frozenset[str], strict_only: bool) -> Binding:
    rules = [rule for rule in _rules_on(practice) if rule.key not in ignored]
    rules = [rule for rule in rules if _is_strict(practice, rule) or not strict_only]
    return {stage: [rule for rule in rules if stage in rule.tests] for stage in get_args(Stage)}


def count(at: Placed, stage: Stage, scope: Scope) -> Array:
    """Return the waivers that each row needs in one stage; `NEVER` and more if none would do."""
    shape = at.rows.shape
    if at.partner_rows is not None and stage == "partner":
        shape = np.broadcast(at.rows, at.partner_rows).shape
    total = np.zeros(shape, dtype=int)
    for rule in binding(at.job, scope)[stage] if total.size else ():
        if (more := under(rule, at, stage)) is not None:
            total += more
    return total


def under(rule: Rule, at: Placed, stage: Stage) -> Array | None:
    """Return what one rule adds to that count, if anything."""
    if at.rows.size and (reading := rule.tests[stage](at)) and some(broken := reading.broken):
        weight = NEVER if is_strict(at.job.study, rule) else 1
        return np.where(broken & ~_exempt(at, rule, stage), weight, 0)
    return None


def breaking(at: Placed, rule: Rule) -> Array:
    """Mark the rated rows that break a rule, or that make their one partner break it."""
    sides: list[tuple[Stage, Placed]] = [("row", at), ("rated", at)]
    if at.partner_rows is not None:
        sides += [("partner", at), ("partner", at.partner)]
    broken = np.zeros(at.rows.shape, dtype=bool)
    for stage, side in sides:
        if stage in rule.tests and (reading := rule.tests[stage](side)):
            broken |= reading.broken & ~_exempt(side, rule, stage)
    return broken


class Applied(NamedTuple):
    """One rule held against one bearing."""

    rule: Rule
    at: Placed
    reading: Reading
    strict: bool
    exempt: bool

    @property
    def where(self) -> str:
        """The shaft or the position that keeps or breaks the rule."""
        return self.at.slot.shaft if self.reading.of_shaft else self.at.position

    @property
    def broken(self) -> bool:
        return bool(self.reading.broken.item())

    @property
    def waived(self) -> bool:
        return self.broken and not self.strict and not self.exempt


def applied(at: Placed) -> Iterator[Applied]:
    """Hold one rated bearing against every rule that is on."""
    study = at.job.study
    for rule in rules_on(study):
        for stage, test in rule.tests.items():
            if (stage != "partner" or at.partner_rows is not None) and (reading := test(at)):
                exempt = bool(_exempt(at, rule, stage).item())
                yield Applied(rule, at, reading, is_strict(study, rule), exempt)
