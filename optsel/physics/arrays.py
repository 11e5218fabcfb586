"""Array types and the small numeric helpers that the formulas share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Num: TypeAlias = float | Array
_FEW = 1000


def floats(value: Any) -> Array:
    """Return `value` as an array of floats, without a copy where it is one already."""
    return np.asarray(value, dtype=np.float64)


def some(values: Array) -> bool:
    """Tell whether any value is not zero. On a few values `any` takes five times as long."""
    return bool(np.count_nonzero(values) if values.size < _FEW else values.any())


def every(values: Array) -> bool:
    """Tell whether no value is zero."""
    return bool(np.count_nonzero(values) == values.size if values.size < _FEW else values.all())


def ratio(numerator: Num, denominator: Num) -> Array:
    """Divide a capacity by a demand; with no demand the ratio is infinite.

    >>> ratio(np.array([6.0, 0.0]), np.array([2.0, 0.0]))
    array([ 3., inf])
    """
    if every(denominator) if isinstance(denominator, np.ndarray) else denominator:
        return np.asarray(numerator / denominator)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(np.equal(denominator, 0), np.inf, np.divide(numerator, denominator))


def interpolated(values: Array, nodes: Array, table: Array) -> Array:
    """Interpolate, and keep the order in memory. Numpy is slow on arrays of mixed orders."""
    if values.ndim > 1 and (turned := values.swapaxes(-1, -2)).flags.c_contiguous:
        return np.asarray(np.interp(turned, nodes, table).swapaxes(-1, -2))
    return np.asarray(np.interp(values, nodes, table))


def distinct(*arrays: Array) -> Array:
    """Return the values of some arrays, each once and sorted. `np.unique` would import `numpy.ma`.

    >>> distinct(np.array([3, 1]), np.array([[3, 2]]))
    array([1, 2, 3])
    """
    values = np.concatenate(arrays, axis=None)
    values.sort()
    return np.concatenate([values[:1], values[1:][values[1:] != values[:-1]]])
