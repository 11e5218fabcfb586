"""The points of a sweep: a grid, a table, a Latin hypercube, or a product of these."""

import hashlib
import json
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from optsel.inputs import limits, numbers
from optsel.inputs.errors import Fault, InputError
from optsel.study import overrides
from optsel.study.python_data import plain_data


@dataclass(frozen=True)
class Span:
    """Values from `start` to `stop` in a unit; a grid takes `count` of them, evenly spaced."""

    start: float
    stop: float
    count: int | None = None
    unit: str = ""

    def at(self, share: float) -> float | int | str:
        """Return the value that far along."""
        value = float(f"{self.start + share * (self.stop - self.start):.12g}")
        number = int(value) if value.is_integer() else value
        return f"{number} {self.unit}" if self.unit else number

    def __len__(self) -> int:
        return self.count or 0

    def __getitem__(self, index: int) -> float | int | str:
        return self.at(index / max(len(self) - 1, 1))


@dataclass(frozen=True)
class WholeSpan(Span):
    """The whole numbers from `start` to `stop`. Each takes an equal share of the range."""

    whole: bool = True  # part of a sweep's identity

    def at(self, share: float) -> int:
        steps = int(share * (abs(self.stop - self.start) + 1))
        return int(self.start + math.copysign(steps, self.stop - self.start))


def parse_values(key: str, text: str) -> Span | list[Any]:
    """Read `start:stop:count`, `start:stop`, or a list with commas between its values."""
    ends = [numbers.read(part) for part in text.split(":")]
    if len(ends) not in (2, 3) or ends[0].point is None or text.lstrip()[:1] in "[{":
        values = overrides.value_of(f"[{text}]")
        if not isinstance(values, list) or not values:
            raise InputError(Fault("must be start:stop:count, or a list of values.", key, text))
        return values
    try:
        (start, unit), (stop, other), *rest = map(numbers.typed, text.split(":"))
        count = rest[0][0] if rest else None
        if (unit and other and unit != other) or (
            count is not None and (count < 1 or count % 1 or rest[0][1])
        ):
            raise ValueError("must be start:stop:count, with one unit and a whole count.")
    except ValueError as error:
        raise InputError(Fault(str(error), key, text)) from None
    _enforce(int(count or 0))
    return Span(start, stop, None if count is None else int(count), unit or other)


def _enforce(count: int) -> None:
    limits.enforce(
        count, limits.SWEEP_POINTS, "sweep points", "Take fewer, or sample with --samples."
    )


class Axis(ABC):
    """Some keys, and the values that they take together."""

    keys: tuple[str, ...]

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def at(self, index: int) -> dict[str, Any]:
        """Return the keys' values at an index."""

    @abstractmethod
    def identity(self) -> Any:
        """Return JSON-like data that tells this axis from any other."""


class Values(Axis):
    """One key of a grid."""

    def __init__(self, key: str, values: Span | list[Any]) -> None:
        if not len(values):
            raise InputError(Fault("needs values: start:stop:count, or a list.", key))
        self.keys = (key,)
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def at(self, index: int) -> dict[str, Any]:
        return {self.keys[0]: self.values[index]}

    def identity(self) -> Any:
        return [self.keys, vars(self.values) if isinstance(self.values, Span) else self.values]


class Rows(Axis):
    """A table of points. A key that a row lacks keeps the study's value."""

    def __init__(self, rows: Iterable[Mapping[str, Any]]) -> None:
        self.rows = [{k: v for k, v in row.items() if v == v} for row in plain_data(rows)]
        self.keys = tuple(dict.fromkeys(key for row in self.rows for key in row))
        if not self.keys:
            raise InputError("the table of points is empty.")

    def __len__(self) -> int:
        return len(self.rows)

    def at(self, index: int) -> dict[str, Any]:
        return self.rows[index]

    def identity(self) -> Any:
        return self.rows


class Hypercube(Axis):
    """Samples that put one point in each of `count` equal strata of every key's range."""

    def __init__(self, ranges: Mapping[str, Span | list[Any]], count: int, seed: int) -> None:
        if (
            count < 1
            or seed < 0
            or not ranges
            or not all(isinstance(r, Span) or r for r in ranges.values())
        ):
            raise InputError(
                "a Latin hypercube needs ranges to vary, 1 or more samples, and a seed from 0."
            )
        _enforce(count)
        self.keys = tuple(ranges)
        self.ranges = ranges
        self.count = count
        self.seed = seed
        # Raw bits, because numpy keeps only those the same from release to release.
        bits = np.random.PCG64(seed)
        self.shares = [
            (bits.random_raw(count).argsort(kind="stable") + (bits.random_raw(count) >> 11) / 2**53)
            / count
            for _ in ranges
        ]

    def __len__(self) -> int:
        return self.count

    def at(self, index: int) -> dict[str, Any]:
        placed = zip(self.ranges.items(), (float(s[index]) for s in self.shares), strict=True)
        return {k: r.at(s) if isinstance(r, Span) else r[int(s * len(r))] for (k, r), s in placed}

    def identity(self) -> Any:
        ranges = {key: vars(r) if isinstance(r, Span) else r for key, r in self.ranges.items()}
        return [ranges, self.count, self.seed]


class Points:
    """Every combination of the axes, numbered with the last axis running fastest."""

    def __init__(self, axes: Sequence[Axis]) -> None:
        self.axes = axes
        self.keys = [key for axis in axes for key in axis.keys]
        if not self.keys:
            raise InputError("there is nothing to vary. Give --vary KEY=VALUES, or --points FILE.")
        if twice := [key for key in self.keys if self.keys.count(key) > 1]:
            raise InputError(Fault("is varied twice. Keep one.", twice[0]))
        self.count = math.prod(map(len, axes))
        _enforce(self.count)
        self.strides = [math.prod(map(len, axes[i + 1 :])) for i in range(len(axes))]

    def at(self, number: int) -> dict[str, Any]:
        """Return the values of a point."""
        parts = (
            axis.at(number // stride % len(axis))
            for axis, stride in zip(self.axes, self.strides, strict=True)
        )
        return {key: value for part in parts for key, value in part.items()}

    def in_order(self, directions: Sequence[int]) -> Iterator[int]:
        """Yield the points' numbers. Axes with a direction run fastest; -1 runs one backwards."""
        fastest_first = sorted(range(len(self.axes)), key=lambda i: (directions[i] == 0, -i))
        for turn in range(self.count):
            number = 0
            rest = turn
            for i in fastest_first:
                rest, index = divmod(rest, len(self.axes[i]))
                number += self.strides[i] * (
                    len(self.axes[i]) - 1 - index if directions[i] < 0 else index
                )
            yield number

    def digest(self) -> bytes:
        """Return a key that differs for any other set of points."""
        return hashlib.sha256(
            json.dumps([a.identity() for a in self.axes], default=str).encode()
        ).digest()


def points_of(
    vary: Mapping[str, Any],
    table: Any,
    samples: int | None,
    seed: int,
) -> Points:
    """Return the points for Python's or the command line's arguments.

    With `samples`, a tuple of two numbers is a range, and a list a set of choices.
    """
    ranges: dict[str, Span | list[Any]] = {}
    for key, values in vary.items():
        if isinstance(values, str):
            ranges[key] = parse_values(key, values)
        elif samples is not None and isinstance(values, tuple) and len(values) == 2:
            ranges[key] = parse_values(key, f"{values[0]}:{values[1]}")
        else:
            _enforce(len(values) if hasattr(values, "__len__") else 0)
            listed = plain_data(list(values) if isinstance(values, Iterator) else values)
            ranges[key] = listed if isinstance(listed, list) else [listed]
    axes: list[Axis] = [] if table is None else [Rows(table)]
    if samples is not None:
        return Points([*axes, Hypercube(ranges, samples, seed)])
    return Points(axes + [Values(key, values) for key, values in ranges.items()])
