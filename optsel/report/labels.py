"""What must be said beside a figure, so that it is not taken for more than it is."""

from collections.abc import Iterable
from dataclasses import replace

from optsel.report.display import Display
from optsel.result.answers import Result, Results, Tabular
from optsel.study.schema import Study


def results_in(answer: Tabular) -> list[Result]:
    """Return the results that an answer holds."""
    if isinstance(answer, Result):
        return [answer]
    if isinstance(answer, Results):
        return [answer.failure] if answer.failure else list(answer)
    return list(getattr(answer, "studies", {}).values())


def fitted(show: Display, answer: Tabular) -> Display:
    """Return a display that calls an answer's cost and efficiency what they are."""
    solved = [result for result in results_in(answer) if result.positions]
    notes = [own.assumptions for own in solved] or [getattr(answer, "assumptions", [])]
    relative = {any(text.startswith("Cost is relative") for text in own) for own in notes}
    names = {}
    if True in relative:
        names["cost"] = "Cost, partly relative" if False in relative else "Relative cost"
    if solved and (qualifier := _efficiency(solved[0])):
        names["efficiency"] = f"Efficiency ({qualifier})"
    return replace(show, names=names)


def _efficiency(result: Result) -> str:
    """A mesh that states no efficiency is taken to lose nothing; a worm's is worked out."""
    if result._study is None:  # a saved result says so only in its assumptions
        notes = [text for text in result.assumptions if text.startswith("meshes.")]
        lossless = {"efficiency 1 (default)" in text for text in notes}
    else:
        meshes = (mesh for mesh in result._study.meshes if mesh.type != "coupling")
        lossless = {mesh.efficiency is None and mesh.type != "worm" for mesh in meshes} or {True}
    if True not in lossless:
        return ""
    return "without some meshes" if False in lossless else "bearings only"


def title_block(studies: Iterable[Study | None]) -> list[tuple[str, str]]:
    """Return the entries of the title block, with what several studies state side by side."""
    entries: dict[str, list[str]] = {}
    for study in filter(None, studies):
        for key, text in study.title_block:
            if text:
                entries.setdefault(key.capitalize(), []).append(text)
    return [(name, "; ".join(dict.fromkeys(texts))) for name, texts in entries.items()]
