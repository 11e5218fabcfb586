"""The parts of a program that only its stocks tie together, as programs of their own."""

from dataclasses import replace

import numpy as np

from optsel.milp.program import Program
from optsel.physics.arrays import Array


def blocks_of(program: Program) -> list[Program]:
    """Return the blocks, without the stocks. An option's number is its place in `program`."""
    group = program.group_of_layout[program.layout]
    tied = [group[usage > 0] for usage in program.usage]
    tied += [
        np.append(tied[i], tied[c.unless])
        for i, c in enumerate(program.caps)
        if c.unless is not None
    ]
    tied += [group[np.isin(program.position, m.positions).any(axis=1)] for m in program.matches]
    block = np.arange(group.max() + 1)
    for groups in tied:
        if len(groups):
            block[np.isin(block, block[groups])] = block[groups].min()
    numbered = replace(program, number=np.arange(len(program)), stocks=())
    return [_alone(numbered.take(block[group] == number)) for number in sorted({*block.tolist()})]


def _renumbered(numbers: Array) -> tuple[Array, Array]:
    return np.unique(numbers, return_inverse=True)


def _alone(part: Program) -> Program:
    slots, slot = _renumbered(part.slot)
    layouts, layout_of_slot = _renumbered(part.layout_of_slot[slots])
    used = np.asarray(part.usage.any(axis=1))
    for i, cap in enumerate(part.caps):
        if cap.unless is not None:
            used[[i, cap.unless]] = used[i] or used[cap.unless]
    place = (np.cumsum(used) - 1).tolist()
    caps = (c._replace(unless=None if c.unless is None else place[c.unless]) for c in part.caps)
    return replace(
        part,
        slot=slot,
        usage=part.usage[used],
        caps=tuple(cap for cap, own in zip(caps, used, strict=True) if own),
        matches=tuple(m for m in part.matches if m.positions[0] in part.position),
        positions_of_slot=part.positions_of_slot[slots],
        layout_of_slot=layout_of_slot,
        group_of_layout=_renumbered(part.group_of_layout[layouts])[1],
        rank_of_layout=part.rank_of_layout[layouts],
    )
