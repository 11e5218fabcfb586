"""Writing a study as commented YAML, with a line for each small entry."""

import io
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from ruamel.yaml import YAML

from optsel.exchange.notes import Notes
from optsel.inputs.yaml_text import KeyPath

_WIDTH = 100
_IN_BLOCKS = ("duty", "positions", "shafts", "meshes", "require", "sections", "forces", "moments")


def study_text(
    data: dict[str, Any], title: str, notes: Notes, comments: Mapping[KeyPath, str]
) -> str:
    """Return the file. In a comment's path, a list's entry goes by its name if it has one."""
    lines = _comment(title)
    for heading, sentences in notes.sections().items():
        lines += ["#", f"# {heading}"]
        for sentence in sentences:
            lines += _comment(sentence, "# - ", "#   ")
    writer = _Writer(comments)
    for key, value in data.items():
        lines += ["", *writer.entry((key,), value, f"{writer.flow(key)}:")]
    return "\n".join(lines) + "\n"


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def _comment(text: str, first: str = "# ", later: str = "# ") -> list[str]:
    return textwrap.wrap(
        _printable(text),
        _WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_on_hyphens=False,
    )


class _Writer:
    def __init__(self, comments: Mapping[KeyPath, str]) -> None:
        self.comments = comments
        self.yaml = YAML(typ="safe", pure=True)
        self.yaml.default_flow_style = True
        self.yaml.sort_base_mapping_type_on_output = False  # type: ignore[assignment]
        self.yaml.width = 2**30

    def flow(self, value: Any) -> str:
        stream = io.StringIO()
        alone = isinstance(value, dict | list)
        self.yaml.dump(value if alone else [value], stream)
        text = stream.getvalue().strip()
        return text if alone else text[1:-1]

    def entry(self, path: KeyPath, value: Any, lead: str) -> Iterator[str]:
        """Yield the lines of a key or of a list's entry; `lead` is `key:` or `-`."""
        comment = _printable(self.comments.get(path, ""))
        remark = f"  # {comment}" if comment else ""
        if not self._is_block(path, value):
            yield (lead if value is None else f"{lead} {self.flow(value)}") + remark
            return
        inner = list(self._entries(path, value))
        if lead == "-":
            yield f"- {inner.pop(0)}{remark}"
        else:
            yield lead + remark
        yield from (f"  {line}" for line in inner)

    def _is_block(self, path: KeyPath, value: Any) -> bool:
        if not isinstance(value, dict | list) or not value:
            return False
        return path[-1] in _IN_BLOCKS or (len(path) == 2 and path[0] in ("shafts", "meshes"))

    def _entries(self, path: KeyPath, value: dict[str, Any] | list[Any]) -> Iterator[str]:
        if isinstance(value, dict):
            for key, item in value.items():
                yield from self.entry((*path, key), item, f"{self.flow(key)}:")
        else:
            for i, item in enumerate(value):
                name = item.get("name", i) if isinstance(item, dict) else i
                yield from self.entry((*path, name), item, "-")
