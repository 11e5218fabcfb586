"""What a study makes of the keys that a sweep varies: unknown ones, and whole-number ones."""

import math
from collections.abc import Iterator
from typing import Any

from optsel.analyses.sweep.points import Axis, Hypercube, Points, Span, Values, WholeSpan
from optsel.inputs.errors import Fault, InputError
from optsel.study import overrides
from optsel.study.parameters.formula import worked_out
from optsel.study.schema import Study, origin_of, variant
from optsel.study.values import NOT_WHOLE

_FRACTION = 0.3719  # no usual factor turns this into itself


def key_faults(study: Study, key: str, value: Any) -> list[Fault]:
    """Return what is wrong with a key whatever its value."""
    data = origin_of(study).data
    try:
        keys = overrides.expanded(data, key)
        for own in keys:
            overrides.path_of(data, own)
    except InputError as error:
        return error.faults
    try:
        variant(study, {key: value})
    except InputError as error:
        unknown = (fault for fault in error.faults if fault.message.startswith("unknown key"))
        return [fault for fault in unknown if any(own.startswith(fault.key) for own in keys)]
    return []


def _faults_with(study: Study, key: str, value: float) -> Iterator[Fault]:
    try:
        changed = variant(study, {key: value})
    except InputError as error:
        yield from error.faults
        return
    for values in changed.scenarios.values():
        try:
            variant(changed, overrides.flattened(values))
        except InputError as error:
            yield from error.faults


def _is_whole(study: Study, key: str, span: Span) -> bool:
    """Tell whether a fraction in this key is a fraction in a count, as in `$z` or `97 - $z`."""
    for end in (span.start, span.stop):
        for fault in _faults_with(study, key, math.floor(end) + _FRACTION):
            if fault.message.startswith(NOT_WHOLE):
                fraction = round(float(str(worked_out(fault.value)).split()[0]) % 1, 4)
                if fraction in (_FRACTION, round(1 - _FRACTION, 4)):
                    return True
    return False


def _whole(study: Study, key: str, values: Span | list[Any]) -> Span | list[Any]:
    """Return the whole numbers of a range if the key takes no others, and else the values."""
    if not isinstance(values, Span) or values.unit or not _is_whole(study, key, values):
        return values
    low, high = sorted((values.start, values.stop))
    ends = [math.ceil(low), math.floor(high)]
    if ends[0] > ends[1]:
        raise InputError(Fault(f"takes whole numbers, and none is from {low:g} to {high:g}.", key))
    start, stop = ends if values.start <= values.stop else ends[::-1]
    if values.count is None:
        return WholeSpan(start, stop)
    if all(isinstance(values[i], int) for i in range(min(values.count, 2))):
        return values
    even = Span(start, stop, min(values.count, abs(stop - start) + 1))
    return [math.floor(float(even[i]) + 0.5) for i in range(len(even))]


def _whole_axis(study: Study, axis: Axis) -> Axis:
    if isinstance(axis, Values):
        return Values(axis.keys[0], _whole(study, axis.keys[0], axis.values))
    if isinstance(axis, Hypercube):
        ranges = {key: _whole(study, key, own) for key, own in axis.ranges.items()}
        return axis if ranges == axis.ranges else Hypercube(ranges, axis.count, axis.seed)
    return axis


def in_whole_numbers(study: Study, points: Points) -> tuple[Points, list[str]]:
    """Return points with whole values where keys need them, and a warning for each grid moved."""
    axes = [_whole_axis(study, axis) for axis in points.axes]
    warnings = [
        f"{new.keys[0]} takes whole numbers, so its grid is the {len(new)} nearest to even steps, "
        f"from {new.values[0]} to {new.values[len(new) - 1]}."
        for old, new in zip(points.axes, axes, strict=True)
        if isinstance(old, Values) and isinstance(new, Values) and new.values is not old.values
    ]
    return Points(axes), warnings
