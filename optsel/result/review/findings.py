"""All that a result warns of, each with a code and a severity, and the rules that gave way."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from weakref import WeakKeyDictionary

from optsel.catalogue.editions.files import BUILTIN
from optsel.catalogue.table import Catalogue
from optsel.rating.running import Running
from optsel.result import other_makers
from optsel.result.keys import Finding, Waiver
from optsel.result.review import bearings, light_types, shafts, trains
from optsel.result.review.points import SEVERITIES, Point, Severity
from optsel.result.shafts.bent import BentShaft
from optsel.selection import second_source
from optsel.selection.practice.waivers import Applied
from optsel.selection.verdict import Runs, Verdict

_REVIEWED: WeakKeyDictionary[Running, dict[str, Point]] = WeakKeyDictionary()


def finding(code: str, severity: Severity, text: str, positions: Iterable[str] = ()) -> Finding:
    return {"code": code, "severity": severity, "positions": list(positions), "text": text}


def worst_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda one: -SEVERITIES.index(one["severity"]))


def of_set(
    verdict: Verdict, runs: Runs, bent: dict[str, BentShaft], advised: bool = True
) -> list[Finding]:
    """Return the findings on a set's bearings and shafts; unless `advised`, with less text."""
    found = list(_of_bearings(verdict, runs, advised))
    reviewed = {(one["code"], position) for one in found for position in one["positions"]}
    for one in verdict.practice:
        if one.broken and not one.strict and (one.rule.name, one.where) not in reviewed:
            found.append(_of_rule(verdict, one))
    parts = (shafts.review, trains.review, light_types.review)
    for positions, subject, point in (one for part in parts for one in part(verdict, bent)):
        text = f"{subject}: {point.title}: {point.text}"
        found.append(finding(point.code, point.severity, text, positions))
    for name, row in verdict.pick.rows.items():
        flags = flags_on(verdict.job.catalogue, name, row)
        found += [finding("flagged_row", "risk", text, [name]) for text in flags]
    found += _of_other_makers(verdict, advised)
    if verdict.job.elastic:
        from optsel.result.elastic.review import revised

        return revised(verdict, found)
    return found


def _of_other_makers(verdict: Verdict, advised: bool) -> Iterator[Finding]:
    """Purchasing swaps makers, so say where that would fail."""
    failing = set()
    if not verdict.passed:
        failing = {one.position for one in verdict.held() if not one.passed}
        failing |= {position for position, _ in verdict.failed_filters()}
    options = [(slot, verdict.pick.rows_of(slot)) for slot in verdict.pick.slots]
    for slot, name in second_source.unsafe_swaps(verdict.job, options):
        if name not in failing:
            rows = verdict.pick.rows_of(slot)
            text = other_makers.swap_warning(verdict.job, slot, name, rows) if advised else ""
            yield finding("other_makers", "caution", f"{name}: {text}", [name])


def _of_bearings(verdict: Verdict, runs: Runs, advised: bool) -> Iterator[Finding]:
    """Give each point once, for its worst scenario, and name all positions that share it."""
    holders = defaultdict(list)
    slots = {position: slot for slot in verdict.pick.slots for position in slot.positions}
    for name in verdict.job.index:
        worst: dict[str, tuple[Point, str]] = {}
        for case, own in zip(verdict.job.cases, runs, strict=True):
            where = f" (scenario {case.name})" if case.changed else ""
            run = own[name]
            points = bearings.review(run) if advised else _in_brief(run)
            points = points | trains.of_seated(case, slots[name], name, run)
            for code, point in points.items():
                known = worst.setdefault(code, (point, where))[0]
                if point.rank > known.rank:
                    worst[code] = point, where
        for point, where in worst.values():
            text = f"{point.text} {point.advice()}".rstrip() if advised else point.text
            holders[Point(point.title, point.severity, text), where].append(name)
    for (point, where), names in holders.items():
        text = f"{', '.join(names)}{where}: {point.title}: {point.text}"
        yield finding(point.code, point.severity, text, names)


def _in_brief(run: Running) -> dict[str, Point]:
    """A sweep meets the same bearing under the same loads again and again."""
    if (points := _REVIEWED.get(run)) is None:
        points = {code: one._replace(advice=str) for code, one in bearings.review(run).items()}
        _REVIEWED[run] = points
    return points


def _subject(one: Applied) -> str:
    return f"shaft {one.where}" if one.reading.of_shaft else one.where


def _of_rule(verdict: Verdict, one: Applied) -> Finding:
    """A type that the position names is the user's own choice, and so only a caution."""
    positions = [one.where]
    if one.reading.of_shaft:
        positions = verdict.job.cases[0].gearbox.shafts[one.where].supports
    text = f"{_subject(one)}: {one.rule.name.replace('_', ' ')}: {one.reading.text()}."
    return finding(one.rule.name, "caution" if one.exempt else "risk", text, positions)


def waivers(verdict: Verdict) -> list[Waiver]:
    """Return the default rules that the set breaks."""
    return [
        {
            "rule": one.rule.name,
            "where": one.where,
            "text": f"{one.rule.name} is waived at {_subject(one)}, as nothing fits with it: "
            f"{one.reading.text()}.",
        }
        for one in verdict.waived
    ]


def flags_on(catalogue: Catalogue, position: str, row: int) -> list[str]:
    """Return a warning for each flag that the catalogue check puts on a user's row."""
    if catalogue["file"][row] == BUILTIN:
        return []
    from optsel.catalogue.audit import audit

    subject = f"{catalogue.label(row)} ({catalogue['file'][row]} line {catalogue['line'][row]})"
    flags = (flag.text for flag in audit(catalogue) if flag.row == catalogue["part"][row])
    return [f"{position}: the catalogue check flags {subject}: {text}." for text in flags]
