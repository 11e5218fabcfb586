"""YAML and JSON as plain data, with the line of every key and within the size limits.

Values are built from the parser's events, so that depth and alias expansion are counted
before they cost anything, and every duplicate key is reported.
"""

import re
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from optsel.inputs import limits
from optsel.inputs.errors import Fault, InputError

KeyPath: TypeAlias = tuple[str | int, ...]

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[+-]?(0|[1-9]\d{0,17})", re.ASCII)
_FLOAT = re.compile(r"[+-]?((\d+\.\d*|\.\d+)([eE][+-]?\d+)?|\d+e[+-]?\d+)", re.ASCII)
_PATH = re.compile(r'(?i)"([a-z]:\\.*|.*\.(csv|tsv|txt|dat|log|out|xls[xmb]?|ods))"')
_WANTED_ESCAPE = re.compile(r'\\([\\/"]|u[0-9a-fA-F]{4})')
_BACKSLASHES = (
    "In double quotes a backslash starts an escape. Write a path in single quotes, or with /."
)


@dataclass
class Document:
    """Parsed data, the line of each key, and the faults that did not stop the parser."""

    data: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)


def _scalar(event: Any) -> Any:
    """Resolve a scalar. 22208E1 and 007 stay text: they may be designations."""
    text: str = event.value
    if event.style or event.tag:  # JSON writes rare characters as two escapes
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text):
        return int(text)
    if re.fullmatch(r"[1-9]\d{0,2}(_\d{3}){1,5}", text):
        return int(text)
    return float(text) if _FLOAT.fullmatch(text) else text


class _Builder:
    def __init__(self, text: str, name: str) -> None:
        self.events = iter(YAML(typ="safe", pure=True).parse(text))
        self.text = text
        self.name = name
        self.document = Document()
        self.values = 0
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.deepest = 0

    def build(self) -> Document:
        starts = 0
        for event in self.events:
            if isinstance(event, events.DocumentStartEvent):
                data = self.node(next(self.events), ())
                if data is not None:
                    self.document.data = data
                    starts = starts + 1
                if starts > 1:
                    raise self.fault(event, "holds a second document. Keep one study to a file.")
        return self.document

    def fault(self, event: Any, message: str) -> InputError:
        return InputError(Fault(message, file=self.name, line=event.start_mark.line + 1))

    def count(self, values: int, depth: int) -> None:
        self.values = self.values + values
        self.deepest = max(self.deepest, depth)
        limits.enforce(depth, limits.NESTING, "levels of nesting", "Flatten it.", self.name)
        fix = "Put long duty cycles in a table."
        limits.enforce(self.values, limits.YAML_VALUES, "values, aliases expanded", fix, self.name)

    def node(self, event: Any, path: KeyPath) -> Any:
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.fault(event, f"*{event.anchor} names no finished anchor above it.")
            value, size, height = self.anchors[event.anchor]
            self.count(size, len(path) + height)
            return value
        before = self.values
        outer_deepest = self.deepest
        self.deepest = 0
        self.count(1, len(path))
        if isinstance(event, events.ScalarEvent):
            self.check_path(event)
            value = _scalar(event)
        elif isinstance(event, events.SequenceStartEvent):
            value = self.sequence(path)
        else:
            value = self.mapping(path)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.values - before, self.deepest - len(path))
        self.deepest = max(self.deepest, outer_deepest)
        return value

    def check_path(self, event: Any) -> None:
        """Refuse "data\\new.csv", which YAML reads as having a line break in it."""
        written = self.text[event.start_mark.index : event.end_mark.index]
        if _PATH.fullmatch(written) and "\\" in _WANTED_ESCAPE.sub("", written):
            raise self.fault(event, f"{written} is not read as written. {_BACKSLASHES}")

    def sequence(self, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self.events), events.SequenceEndEvent):
            self.document.lines[(*path, len(items))] = event.start_mark.line + 1
            items.append(self.node(event, (*path, len(items))))
        return items

    def mapping(self, path: KeyPath) -> dict[str, Any]:
        items: dict[str, Any] = {}
        while not isinstance(event := next(self.events), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                raise self.fault(event, "a key must be plain text. Check the brackets here.")
            key = event.value
            line = event.start_mark.line + 1
            if key in items:
                first = self.document.lines[(*path, key)]
                dotted = ".".join(map(str, (*path, key)))
                message = f"duplicate key, first on line {first}. Keep one of the two."
                self.document.faults.append(Fault(message, dotted, None, self.name, line))
            self.document.lines[(*path, key)] = line
            items[key] = self.node(next(self.events), (*path, key))
        merged = items.pop("<<", [])
        for source in merged if isinstance(merged, list) else [merged]:
            if not isinstance(source, dict):
                raise self.fault(event, "<< merges mappings only.")
            items = {**source, **items}
        return items


def parse(text: str, name: str = "") -> Document:
    """Parse YAML or JSON text."""
    if _INTEGER.fullmatch(text):  # a table of points is thousands of bare numbers
        return Document(int(text))
    if _FLOAT.fullmatch(text):
        return Document(float(text))
    text = text.replace("\u00a0", " ")
    text = re.sub(r"(?<=\S)[ \t]*\t[ \t]*", " ", text)
    if text.lstrip().startswith("{"):
        text = text.replace("\t", " ")
    try:
        return _Builder(text, name).build()
    except YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or getattr(error, "reason", "unreadable")
        fix = "Indent with spaces." if "\\t" in problem else "Check indents, brackets and quotes."
        if "escape" in problem:
            fix = _BACKSLASHES
        message = f"not valid YAML: {problem}. {fix}"
        raise InputError(Fault(message, file=name, line=mark and mark.line + 1)) from None
