"""An answer as JSON, piece by piece."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from optsel.physics.arrays import Array, floats
from optsel.result.answers import Steps

_STEPS_AT_ONCE = 5000


def json_chunks(content: Any) -> Iterator[str]:
    """Yield JSON. A long cycle's steps are written from their columns, which is far quicker."""
    waiting: list[Steps[Any]] = []

    def as_rows(value: Any) -> list[Any] | None:
        if isinstance(value, Steps) and len(value) and not value.records:
            waiting.append(value)
            return None  # its "null" is the next chunk
        return list(value)

    margin = ""
    for chunk in json.JSONEncoder(indent=2, allow_nan=False, default=as_rows).iterencode(content):
        if waiting:
            yield from _rows(waiting.pop(), margin)
            continue
        if "\n" in chunk:
            margin = chunk[chunk.rindex("\n") :]
        yield chunk
    yield "\n"


def _rows(steps: Steps[Any], margin: str) -> Iterator[str]:
    """`margin` is a line break, and the indent of the line on which the list opens."""
    fields = ",".join(f'{margin}    "{key}": %s' for key in ("name", *steps.columns))
    row = f"{margin}  {{{fields}{margin}  }}"
    for start in range(0, len(steps), _STEPS_AT_ONCE):
        some = slice(start, start + _STEPS_AT_ONCE)
        texts = (_numbers(column[some]) for column in steps.columns.values())
        rows = zip(map(json.dumps, steps.names[some]), *texts, strict=True)
        yield ("," if start else "[") + ",".join(map(row.__mod__, rows))
    yield f"{margin}]"


def _numbers(column: Array) -> list[str]:
    """Binned cycles repeat their values, so each is spelt once."""
    bits, index = np.unique(floats(column).view(np.int64), return_inverse=True)
    values = bits.view(np.float64)
    texts = np.array(list(map(repr, values.tolist())), dtype=object)
    texts[~np.isfinite(values)] = "null"
    return list(texts[index])
