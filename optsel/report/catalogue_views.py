"""Catalogue listings, profiles and audits in the terminal."""

from typing import Any

from optsel.catalogue.table import Catalogue
from optsel.inputs.words import counted, rounded
from optsel.report.display import Display
from optsel.report.summary import Grid
from optsel.report.terminal import Terminal

_SIZES = {"d_mm": "d", "D_mm": "D", "B_mm": "B"}


def _listing(records: list[dict[str, Any]], show: Display) -> Grid:
    force = (1000 * show.value("_n", 1.0), "lbf") if show.inch else (1.0, "kN")

    def row(r: dict[str, Any]) -> list[str]:
        speeds = (r[key] for key in ("n_lim_rpm", "n_oil_rpm", "n_grease_rpm"))
        name = f"{r['manufacturer'] or ''} {r['designation'] or ''}".strip()
        mass = show.text("mass_kg", r["mass_kg"])
        return [
            f"{name} !" if r["problem"] else name,
            *(show.text(key, r[key]) for key in _SIZES),
            *(rounded(r[key] and r[key] * force[0], 4) for key in ("C_kN", "C0_kN")),
            rounded(next(filter(None, speeds), None)),
            f"{mass}*" if "mass_kg" in r["estimated"] else mass,
        ]

    sizes = [f"{symbol} [{show.unit('d_mm')}]" for symbol in _SIZES.values()]
    headings = [
        "Bearing",
        *sizes,
        f"C [{force[1]}]",
        f"C0 [{force[1]}]",
        "Limit [r/min]",
        show.heading("mass_kg"),
    ]
    return Grid(headings, list(map(row, records)), "lrrrrrrr")


def print_list(catalogue: Catalogue, rows: list[int], show: Display) -> None:
    """Print rows in plain columns, which stays quick for thousands of them."""
    grid = _listing([catalogue.record(row) for row in rows], show)
    widths = [max(map(len, column)) for column in zip(grid.headings, *grid.rows, strict=True)]
    for first, *figures in (grid.headings, *grid.rows):
        print(first.ljust(widths[0]), *map(str.rjust, figures, widths[1:]), sep="  ")
    whole = counted(len(catalogue), "row")
    print(f"\n{len(rows):,} of {whole}. * is estimated; ! cannot be rated.")
    Terminal(show).section("How it was read", catalogue.notes, "dim")


def print_profile(profile: dict[str, Any], show: Display) -> None:
    """Print what a designation means, its figures and its equivalents."""
    terminal = Terminal(show)
    heading = profile["designation"]
    if profile["matched_set"]:
        heading = f"2 × {heading} (figures of the matched set)"
    if not profile["bearings"]:
        heading += " (not in the catalogue as spelt)"
    terminal.line(heading, "bold")
    terminal.grid(
        Grid(
            ["Part", "Meaning"], [[one["part"], one["meaning"]] for one in profile["decoded"]], "ll"
        )
    )
    terminal.grid(_listing(profile["bearings"], show))
    listed = {"manufacturer", "designation", "estimated", "C_kN", "C0_kN", "mass_kg", *_SIZES}
    for record in profile["bearings"]:
        figures = (
            _figure(record, key)
            for key, value in record.items()
            if value is not None and key not in listed
        )
        terminal.section(
            f"{record['manufacturer'] or ''} {record['designation']}".strip(), [", ".join(figures)]
        )
    if profile["equivalents"]:
        terminal.line("\nEquivalents: the same type, size and kind of seal", "bold")
        terminal.grid(_listing(profile["equivalents"], show))


def _figure(record: dict[str, Any], key: str) -> str:
    value = record[key]
    if not isinstance(value, float):
        return f"{key} {value}"
    remark = " (estimated)" if key in record["estimated"] else ""
    return f"{key} {value:g}{remark}"


def print_audit(report: dict[str, Any]) -> None:
    """Print every finding with its line."""
    terminal = Terminal(Display())
    findings = report["findings"]
    flagged = len({finding["line"] for finding in findings})
    terminal.line(
        f"{counted(report['rows'], 'row')}, {report['candidates']:,} can be rated, "
        f"{flagged:,} flagged",
        "bold",
    )
    for kind, heading in (
        ("impossible", "Impossible"),
        ("suspicious", "Suspicious"),
        ("unratable", "Cannot be rated"),
    ):
        own = (f for f in findings if f["kind"] == kind)
        terminal.section(
            heading, (f"line {f['line']}, {f['designation']}: {f['text']}" for f in own)
        )
    terminal.section("Warnings", report["warnings"])
    terminal.section("How it was read", report["notes"], "dim")
