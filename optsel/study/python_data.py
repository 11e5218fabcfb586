"""Python's objects as the dicts, lists and scalars that a study file would hold."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

from optsel.inputs import limits
from optsel.study.conditions import Revolutions
from optsel.study.parameters.formula import Formula
from optsel.study.values import Section


def plain_data(value: Any, depth: int = 0) -> Any:
    """Copy Python input. Arrays, frames, paths and another study's sections are converted."""
    if value is None or type(value) in (float, int, str, bool):
        return value
    if isinstance(value, Formula):
        return str(value)
    limits.enforce(depth, limits.NESTING, "levels of nesting", "Flatten it.")
    if isinstance(value, Section):
        aliases = {key: own.alias for key, own in type(value).model_fields.items()}
        stated = ((key, item) for key, item in value if key in value.model_fields_set)
        return plain_data({aliases.get(k) or k: as_written(k, v) for k, v in stated}, depth)
    if isinstance(value, Revolutions):
        return f"{value.mrev:.12f} Mrev"
    if isinstance(value, Mapping):
        return {str(key): plain_data(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain_data(item, depth + 1) for item in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "columns"):
        return plain_data(value.to_dict("records"), depth)
    return plain_data(value.tolist(), depth) if hasattr(value, "tolist") else value


def as_written(key: str, value: Any) -> Any:
    """Undo validation for the few keys that are held in another form than they are written in."""
    if key == "power" and isinstance(value, float):
        return f"{value:.12f} W"
    if key == "contamination" and isinstance(value, tuple):
        return f"-/{value[0]}/{value[1]}"
    if key == "wall" and value is None:
        return False
    if key == "minimise" and isinstance(value, tuple) and value and isinstance(value[0], tuple):
        return dict(value[0]) if len(value) == 1 else [goal[0][0] for goal in value]
    return value


def texts_in(data: Any) -> Iterator[str]:
    """Yield every text among the values of plain data."""
    if isinstance(data, str):
        yield data.strip()
    elif isinstance(data, dict | list):
        for item in data.values() if isinstance(data, dict) else data:
            yield from texts_in(item)
