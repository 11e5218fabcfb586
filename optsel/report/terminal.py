"""Answers in the terminal. Users' text is never read as markup."""

from __future__ import annotations

import os
import sys
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from optsel.inputs.words import counted
from optsel.report import comparison, labels, overviews, sets, summary
from optsel.report.display import Display, bearing, words
from optsel.report.folding import folded
from optsel.report.plain_text import printable
from optsel.report.shell_words import set_options
from optsel.report.summary import NO_BREAK, Grid
from optsel.result.answers import Result, Results, Tabular
from optsel.result.keys import Position, Remedy, Totals

if TYPE_CHECKING:  # one result is printed without loading the other analyses
    from optsel.analyses.batch import Batch
    from optsel.explain.why import Why

WIDTH = 100  # where the output is no terminal
_COLOURS = {"optimal": "green", "pass": "green", "chosen": "green", "feasible": "yellow"}
_FILM_COLUMNS = {
    "temperature_c": "T",
    "viscosity_mm2s": "nu",
    "rated_viscosity_mm2s": "nu1",
    "kappa": "kappa",
    "e_c": "e_C",
    "a_iso": "a_ISO",
    "life_h": "Life",
    "friction_torque_nmm": "Torque",
    "power_loss_w": "Loss",
}


def _narrow(key: str) -> str:
    """Return a dotted key with a line for each part, so that many columns fit."""
    return key.removeprefix("positions.").removeprefix("parameters.").replace(".", "\n")


def _in_two_lines(heading: str) -> str:
    return heading.replace(" [", "\n[").replace("Relative ", "Relative\n")


class Terminal:
    """Writes to standard output, or with `errors` to standard error."""

    def __init__(self, show: Display, *, errors: bool = False) -> None:
        stream = sys.stderr if errors else sys.stdout
        width = None if stream.isatty() or os.environ.get("COLUMNS") else WIDTH
        self.console = Console(file=stream, width=width, markup=False, highlight=False, emoji=False)
        self.show = show

    def line(self, text: str = "", style: str = "") -> None:
        self.console.print(Text(text, style))

    def headline(
        self, name: str, state: str, gap: float | None = None, tail: str = "", alert: str = ""
    ) -> None:
        colour = _COLOURS.get(state, "red")
        if alert and colour == "green":
            colour = "yellow"
        status = (summary.status(state, gap), f"bold {colour}")
        beside = (alert and f"; {alert}", "bold yellow")
        self.console.print(Text.assemble((f"{name}: ", "bold"), status, tail, beside))

    def section(self, heading: str, lines: Iterable[str], style: str = "") -> None:
        """Print a heading and its lines, indented; nothing if there are none."""
        if not (listed := list(lines)):
            return
        self.line()
        self.line(heading, "bold")
        for text in listed:
            for i, paragraph in enumerate(text.split("\n")):  # a second line is one to copy
                width = 10_000 if i else self.console.width
                wrapped = textwrap.fill(
                    paragraph if i else self.show.sentence(paragraph),
                    width,
                    initial_indent="    " if i else "  ",
                    subsequent_indent="    ",
                    break_on_hyphens=False,
                )
                self.console.print(Text(wrapped.replace(NO_BREAK, " "), style), soft_wrap=True)

    def grid(self, grid: Grid, marked_style: str = "red") -> None:
        if not grid.rows:
            return
        grid = self._printable(grid)
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for i, (heading, align) in enumerate(zip(grid.headings, grid.align, strict=True)):
            longest = max(len(row[i]) for row in grid.rows)
            table.add_column(
                Text(_in_two_lines(heading) if len(heading) > longest else heading),
                justify="right" if align == "r" else "left",
                overflow="fold",
                min_width=longest if align == "r" and longest < 12 else None,
            )
        for i, row in enumerate(grid.rows):
            table.add_row(*map(Text, row), style=marked_style if i in grid.marked else "")
        with self.console.capture() as captured:
            self.console.print(table)
        lines = (text.rstrip() for text in captured.get().replace(NO_BREAK, " ").splitlines())
        print("", *lines, sep="\n", file=self.console.file)

    def _printable(self, grid: Grid) -> Grid:
        """Put in stand-ins before the columns are measured."""

        def cells(texts: list[str]) -> list[str]:
            words = (text.split(NO_BREAK) for text in texts)
            return [
                NO_BREAK.join(printable(w, self.console.encoding) for w in own) for own in words
            ]

        return grid._replace(headings=cells(grid.headings), rows=list(map(cells, grid.rows)))

    def answer(self, answer: Tabular, *, verbose: bool = False) -> None:
        """Print any kind of answer."""
        self.show = labels.fitted(self.show, answer)
        if isinstance(answer, Result):
            self.result(answer, verbose)
            return
        from optsel.analyses.batch import Batch
        from optsel.analyses.sweep.swept import Swept
        from optsel.explain.why import Why

        if isinstance(answer, Results):
            self.results(answer, verbose)
        elif isinstance(answer, Batch):
            self.batch(answer, verbose)
        elif isinstance(answer, Why):
            for one in (answer, *answer.others):
                self.why(one)
        elif isinstance(answer, Swept):
            self.line(overviews.counts(answer.content()["counts"]), "bold")
            rows = overviews.sweep_rows(answer, self.show, summary.MOST_ROWS)
            if answer.recorded:
                rows = rows._replace(headings=list(map(_narrow, rows.headings)))
            self.grid(rows)
            if len(answer.points) > summary.MOST_ROWS:
                self.section("Not shown", ["later points; --out saves all"])
            self.assumptions(answer.assumptions, verbose)

    def assumptions(self, lines: Iterable[str], verbose: bool) -> None:
        self.section("Assumptions", lines if verbose else folded(lines), "dim")

    def result(self, result: Result, verbose: bool) -> None:
        show = self.show
        goal = summary.objective(result) if result.positions else ""
        tail = goal and f", {goal}"
        self.headline(
            summary.name_of(result), result.status, result.gap, tail, summary.alert([result])
        )
        self.section("Before you build it", summary.risks(result), "yellow")
        self.section("Fails", summary.failures(result), "red")
        if result.positions:
            picks = summary.picks(result, show)
            self.grid(picks if self.console.width >= 96 else _without(picks, 2))
            self.section("To order", summary.to_order(result))
            self.section("Totals", [_in_a_line(result.totals, show)])
            self.grid(summary.margins(result, show))
            if note := summary.scenario_note(result):
                self.line(note, "dim")
            self.grid(summary.limits(result, show))
        self.section(comparison.HEADING, comparison.sentences(result))
        for grid in comparison.grids(result, show):
            self.grid(grid)
        if summary.is_elastic(result):
            self.elastic(result, verbose)
        self.shafts(result, verbose)
        self.section("Headroom", summary.headroom(result))
        self.section("These cannot hold together", result.conflicts)
        self.section("Any one of these remedies works", map(_remedy, result.remedies))
        for record in result.rejections:
            self.section(*summary.rejection(record))
        for name, position in result.positions.items() if verbose else ():
            self.audit(name, position)
        self.assumptions(result.assumptions, verbose)

    def elastic(self, result: Result, verbose: bool) -> None:
        """Print both lives, each pair's setting and the geometry; with `verbose`, each step."""
        from optsel.report import elastic_tables as tables

        for table in (tables.lives, tables.settings, tables.geometry):
            self.grid(table(result, self.show))
        for name, position in result.positions.items() if verbose else ():
            grid = tables.steps(position, self.show)
            self.grid(grid._replace(headings=[f"{name}\nin step", *grid.headings[1:]]))

    def shafts(self, result: Result, verbose: bool) -> None:
        """Print the arrangements; with `verbose`, also how to mount each shaft and how it bends."""
        if not verbose:
            arranged = (f"{n}: {words(own['arrangement'])}" for n, own in result.shafts.items())
            line = "; ".join(text.replace(" ", NO_BREAK) for text in arranged)
            self.section("Shafts", filter(None, [line]))
            return
        for name, shaft in result.shafts.items():
            lines = [*shaft["mounting"], *summary.shape(shaft, self.show)]
            self.section(f"Shaft {name}: {words(shaft['arrangement'])}", lines)
        self.grid(summary.shaft_figures(result, self.show))

    def audit(self, name: str, position: Position) -> None:
        """Print what an engineer needs to repeat a position's rating by hand."""
        self.section(
            f"{name}: {bearing(position)}",
            [*summary.details(position, self.show), summary.FACTORED],
        )
        for columns in (summary.LOAD_COLUMNS, _FILM_COLUMNS):
            self.grid(summary.steps(position["steps"], columns, self.show, summary.MOST_ROWS))

    def results(self, results: Results, verbose: bool) -> None:
        from optsel.analyses.pareto import Front

        if results.failure:
            self.result(results.failure, verbose)
            return
        front = isinstance(results, Front)
        tail = (
            f", {counted(len(results), 'point')} of the front"
            if front
            else f", the {counted(len(results), 'best set')}"
        )
        self.headline(
            summary.name_of(results[0]), results.status, None, tail, summary.alert(results)
        )
        grid = (
            overviews.front(results, self.show)
            if isinstance(results, Front)
            else overviews.ranking(results, self.show)
        )
        self.grid(grid, "bold")
        if front:
            self.grid(sets.whole(results, ", ", self.console.width // 25), "bold")
        for i, result in enumerate(results if verbose else (), 1):
            self.line(f"\nSet {i}", "bold")
            self.result(result, verbose)
        shared = dict.fromkeys(text for result in results for text in result.assumptions)
        self.assumptions(() if verbose else shared, verbose)

    def batch(self, batch: Batch, verbose: bool) -> None:
        from optsel.analyses.joint import Family

        joint = batch if isinstance(batch, Family) else None
        alert = summary.alert(batch.studies.values())
        if joint:
            self.headline(
                f"{counted(len(batch.studies), 'study', 'studies')} jointly",
                joint.status,
                joint.gap,
                "",
                alert,
            )
        else:
            self.line(overviews.outcomes(batch) + (alert and f"; {alert}"), "bold")
        self.grid(overviews.studies(batch, self.show))
        if joint:
            self.grid(overviews.stocked(joint))
            self.section(
                "Totals of the whole fleet", filter(None, [_in_a_line(joint.totals, self.show)])
            )
            self.section("These cannot hold together", joint.conflicts)
        for result in batch.studies.values() if verbose else ():
            self.line()
            self.result(result, verbose)
        if not verbose:
            self.section("Assumptions", ["--verbose, --json and --out list each study's."], "dim")

    def why(self, why: Why) -> None:
        self.headline(f"{why.bearing} at {why.position}", why.status)
        lines = [
            f"as {words(role)}: {r['text']}" if (role := r.get("role")) else r["text"]
            for r in why.reasons
        ]
        self.section("Because" if lines else "In short", lines or [why.text])
        self.line()


def _in_a_line(totals: Totals, show: Display) -> str:
    return ", ".join(
        f"{n.lower()} {v}".replace(" ", NO_BREAK) for n, v in summary.totals(totals, show)
    )


def _without(grid: Grid, column: int) -> Grid:
    def cut(cells: Any) -> Any:
        return cells[:column] + cells[column + 1 :]

    return Grid(cut(grid.headings), list(map(cut, grid.rows)), cut(grid.align), grid.marked)


def _remedy(remedy: Remedy) -> str:
    return f"{remedy['text']}\n{set_options(remedy['set'])}"
