"""Splitting a layout so that no rule ties its two supports together any more.

Whether a bearing keeps a rule may depend on its partner, but only on a few of its traits.
Partners that act alike on every option are one class. With a layout for each pair of classes,
every option has a fixed count of waivers, and each pair of options stands in just one layout. So
the rules bind exactly, with no constraint of their own, and presolve needs to know nothing of them.
"""

from collections.abc import Iterator

import numpy as np

from optsel.physics.arrays import Array
from optsel.selection import set_limits
from optsel.selection.options import Scope
from optsel.selection.pools.pool import Pool, Survivors
from optsel.selection.practice import waivers
from optsel.selection.practice.placed import Placed


def split(pools: list[Pool], scope: Scope) -> Iterator[list[Survivors]]:
    """Yield the options of a layout's slots, once for each pair of classes that has any."""
    if not pools[0].rules["partner"]:
        yield [pool.survivors for pool in pools]
        return
    whole = [_by_itself(pool, scope) for pool in pools]
    coupled = pools[0].slot.shaft and not pools[0].slot.loaded_by_pick
    if not coupled or not all(len(own.rows) for own in whole):
        yield whole
        return
    first, second = (
        Placed(pool.job, pool.slot, pool.slot.positions[0], own.rows[:, 0])
        for pool, own in zip(pools[:2], whole, strict=False)
    )
    firsts, seconds = _classes(first, second, scope), _classes(second, first, scope)
    most, any_left = scope.most_waivers or 0, False
    for is_first, on_second in firsts:
        for is_second, on_first in seconds:
            one = _within(whole[0], is_first, on_first, most)
            other = _within(whole[1], is_second, on_second, most)
            if len(one.rows) and len(other.rows):
                any_left = True
                yield [one, other, *whole[2:]]
    if not any_left:
        yield [own.take(np.zeros(0, dtype=int)) for own in whole]


def _by_itself(pool: Pool, scope: Scope) -> Survivors:
    """Return a pool's options. A support outside the shaft's pair gets its waivers here."""
    own = pool.survivors
    at = Placed(pool.job, pool.slot, pool.slot.positions[0], own.rows[:, 0], own.rows[:, 0])
    if at.support is None or at.partner_position != at.position:
        return own
    every = np.ones(len(own.rows), dtype=bool)
    return _within(own, every, waivers.count(at, "partner", scope), scope.most_waivers or 0)


def _classes(own: Placed, other: Placed, scope: Scope) -> list[tuple[Array, Array]]:
    """Return which of `own` are in each class, and the waivers that it brings upon `other`."""
    catalogue = own.job.catalogue
    traits = [np.unique(own("bore_mm"), return_inverse=True)[1]]
    if own.slot.role == "cross_locating":
        traits += [own("kind"), set_limits.classes(catalogue, "manufacturer")[own.rows], own.named]
    code = np.ravel_multi_index(traits, [int(trait.max()) + 1 for trait in traits])
    _, examples, example_of = np.unique(code, return_index=True, return_inverse=True)
    beside = other._replace(rows=other.rows[None, :], partner_rows=own.rows[examples, None])
    effects = waivers.count(beside, "partner", scope)
    np.minimum(effects, (scope.most_waivers or 0) + 1, out=effects)
    firsts: dict[bytes, int] = {}
    class_of = np.array([firsts.setdefault(row.tobytes(), i) for i, row in enumerate(effects)])
    return [(class_of[example_of] == i, effects[i]) for i in firsts.values()]


def _within(options: Survivors, in_class: Array, more: Array, most: int) -> Survivors:
    total = options.waivers + more
    return options._replace(waivers=total).take(in_class & (total <= most))
