"""The error for bad input, and the located faults that it lists."""

import difflib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

T = TypeVar("T")
_MOST_SHOWN = 40


@dataclass(frozen=True)
class Fault:
    """One problem: what is wrong and how to mend it, then where it stands."""

    message: str
    key: str = ""
    value: Any = None
    file: str = ""
    line: int | None = None

    def __str__(self) -> str:
        subject = self.key if self.value is None else f"{self.key} = {shown(self.value)}"
        place = ", ".join(filter(None, [f"line {self.line}" if self.line else "", subject]))
        return f"{place}: {self.message}" if place else self.message


class InputError(ValueError):
    """Bad input. `faults` lists every problem that was found."""

    def __init__(self, faults: str | Fault | Iterable[Fault]) -> None:
        one = Fault(faults) if isinstance(faults, str) else faults
        self.faults = [one] if isinstance(one, Fault) else list(one)
        super().__init__(self.faults)

    def __str__(self) -> str:
        files = dict.fromkeys(fault.file for fault in self.faults)
        return "\n".join(_section(f, [x for x in self.faults if x.file == f]) for f in files)


def _section(file: str, faults: list[Fault]) -> str:
    if len(faults) == 1:
        return f"{file}: {faults[0]}" if file else str(faults[0])
    lines = [f"  {fault}" for fault in faults[:_MOST_SHOWN]]
    if len(faults) > _MOST_SHOWN:
        lines.append(f"  and {len(faults) - _MOST_SHOWN} more")
    return "\n".join([f"{file or 'the input'} has {len(faults)} problems", *lines])


def refuse(faults: list[Fault]) -> None:
    """Raise if there are any faults."""
    if faults:
        raise InputError(faults)


def shown(value: Any) -> str:
    """Quote a user's value for a message: short, and with no control characters."""
    text = f'"{value}"' if isinstance(value, str) else str(value)
    text = "".join(c if c.isprintable() else " " for c in text[:200])
    return text if len(text) <= 60 else text[:57] + "..."


def nearest(word: object, known: Iterable[str]) -> str:
    """Return a sentence that names the closest known word, or else lists them."""
    by_lower = {name.lower(): name for name in known}
    if close := difflib.get_close_matches(str(word).lower()[:100], by_lower, n=1):
        return f'Did you mean "{by_lower[close[0]]}"?'
    names = list(by_lower.values())
    if not names:
        return "There are none."
    return f"Choose from {', '.join(names[:24])}{', ...' if len(names) > 24 else '.'}"


def attempt(make: Callable[[], T], faults: list[Fault]) -> T | None:
    """Run one stage of some work; its faults are kept, to be reported with the others."""
    try:
        return make()
    except InputError as error:
        faults += error.faults
        return None
