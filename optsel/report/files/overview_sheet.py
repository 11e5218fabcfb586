"""The sheet on which a workbook opens: the answer in words, and the parts to order."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from optsel.analyses.batch import Batch
from optsel.analyses.joint import Family
from optsel.analyses.pareto import Front
from optsel.analyses.sweep.swept import Swept
from optsel.explain.why import Why
from optsel.inputs.words import counted
from optsel.report import labels, overviews, sets, summary, winners
from optsel.report.display import Display, bearing, words
from optsel.report.summary import Grid
from optsel.result.answers import Result, Results, Tabular
from optsel.study.loader import title


class Block(NamedTuple):
    """A heading over sentences or a table. The first block's heading is the sheet's title."""

    heading: str
    body: list[str] | Grid


def blocks_of(answer: Tabular, show: Display) -> list[Block]:
    """Return what the sheet holds, from the top."""
    show = labels.fitted(show, answer)
    if isinstance(answer, Results) and answer.failure:
        answer = answer.failure
    if isinstance(answer, Result):
        first, *others = _of_result(answer, show)
    elif isinstance(answer, Results):
        first, *others = _of_sets(answer, show)
    elif isinstance(answer, Batch):
        first, *others = _of_batch(answer, show)
    elif isinstance(answer, Swept):
        first, *others = _of_sweep(answer)
    else:
        assert isinstance(answer, Why)
        texts = [one.text for one in (answer, *answer.others)]
        first, others = Block(f"{answer.bearing} at {answer.position}", texts), []
    studies = [own._study for own in labels.results_in(answer)] or [getattr(answer, "study", None)]
    stated = [f"{name}: {text}" for name, text in labels.title_block(studies)]
    blocks = [first, Block("", stated), *others, Block("Warnings", overviews.warnings_of(answer))]
    return [
        Block(heading, body if isinstance(body, Grid) else list(map(show.sentence, body)))
        for heading, body in blocks
        if (body.rows if isinstance(body, Grid) else body)
    ]


def _standing(status: str, gap: float | None, *more: str) -> list[str]:
    return ["Result: " + "; ".join(filter(None, [summary.status(status, gap), *more]))]


def _totals(amounts: Iterable[tuple[str, str]]) -> list[str]:
    return [f"{name}: {amount}" for name, amount in amounts]


def _of_result(result: Result, show: Display) -> Iterator[Block]:
    goal = summary.objective(result) if result.positions else ""
    standing = _standing(result.status, result.gap, goal, summary.alert([result]))
    yield Block(summary.name_of(result), standing)
    yield Block("Before you build it", summary.risks(result))
    yield Block("Fails", summary.failures(result))
    yield Block("Parts to order", sets.parts([(result, 1)], show))
    yield Block("Totals", _totals(summary.totals(result.totals, show)))
    yield Block("Bearings, with the load factor included", _bearings(result, show))
    shafts = [
        f"{name}: {words(own['arrangement'])}. {' '.join(own['mounting'])}"
        for name, own in result.shafts.items()
    ]
    yield Block("Shafts", shafts)
    yield Block("Headroom", summary.headroom(result))
    yield Block("These cannot hold together", result.conflicts)
    yield Block("Any one of these remedies works", [one["text"] for one in result.remedies])


def _bearings(result: Result, show: Display) -> Grid:
    keys = ("life_h", "static_safety", "power_loss_w")
    rows = [
        [
            name,
            bearing(own),
            summary.seat(own, "shaft", show),
            summary.seat(own, "housing", show),
            words(own.get("decided_by", own["binding"]) or "-"),
            *(show.text(key, own.get(key)) for key in keys),
        ]
        for name, own in result.positions.items()
    ]
    headings = ["Position", "Bearing", "Shaft fit", "Housing fit", "Limited by"]
    return Grid([*headings, *map(show.heading, keys)], rows, "lllllrrr")


def _of_sets(results: Results, show: Display) -> Iterator[Block]:
    standing = _standing(results.status, None, counted(len(results), "set"), summary.alert(results))
    yield Block(summary.name_of(results[0]), standing)
    result, which = sets.featured(results)
    yield Block(f"Parts to order for {which}", sets.parts([(result, 1)], show))
    if isinstance(results, Front):
        yield Block("The front", overviews.front(results, show))
    else:
        yield Block("The best sets", overviews.ranking(results, show, changes=False))
    yield Block("Bearings of each set", sets.whole(results, "\n", 12))


def _of_batch(batch: Batch, show: Display) -> Iterator[Block]:
    results = batch.studies
    alert = summary.alert(results.values())
    if isinstance(batch, Family):
        studies = counted(len(results), "study", "studies")
        yield Block(f"{studies} jointly", _standing(batch.status, batch.gap, alert))
        fleet = [(own, own._study.quantity if own._study else 1) for own in results.values()]
        yield Block("Parts to order for the whole fleet", sets.parts(fleet, show))
        yield Block("Totals of the whole fleet", _totals(summary.totals(batch.totals, show)))
        yield Block("These cannot hold together", batch.conflicts)
    else:
        outcomes = "; ".join(filter(None, [overviews.outcomes(batch), alert]))
        yield Block(counted(len(results), "study", "studies"), [outcomes])
        for name, own in results.items():
            parts = sets.parts([(own, 1)], labels.fitted(show, own))
            yield Block(f"Parts to order for {name}", parts)
    yield Block("One gearbox of each study", overviews.studies(batch, show))


def _of_sweep(swept: Swept) -> Iterator[Block]:
    lines = [overviews.counts(swept.content()["counts"]), f"Varied: {', '.join(swept.keys)}"]
    yield Block(title(swept.study) if swept.study else "Sweep", lines)
    yield Block("The sets that win most often", winners.winning_sets(swept))
