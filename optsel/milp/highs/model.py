"""The Pyomo model. Physics enters only as coefficients.

choose[o]    1 if option o is taken: a bearing in a slot, or an adjusted pair
arrange[l]   1 if layout l is taken, for the shafts that have a choice
beside[c]    1 if two outer rings clear each other axially and not radially
stocked[s, p]  1 if part p is used by any position of stock s
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.core.expr import LinearExpression

from optsel.milp.program import Cap, Program
from optsel.physics.arrays import Array


def linear(coefficients: Iterable[float], variables: Iterable[Any]) -> Any:
    """Return a weighted sum, built without Pyomo's slow operator overloading."""
    return LinearExpression(
        constant=0, linear_coefs=list(coefficients), linear_vars=list(variables)
    )


def taken(model: Any, options: Array, weights: Array | None = None) -> Any:
    """Return the sum of `choose` over some options, each times its weight."""
    choose = model.choose
    variables = [choose[option] for option in options.tolist()]
    return linear([1] * len(variables) if weights is None else weights.tolist(), variables)


def weighted(model: Any, column: Array) -> Any:
    """Return the sum of a column over the chosen options."""
    options = np.flatnonzero(column)
    return taken(model, options, column[options])


def _add(model: Any, name: str, rows: dict[Any, Any]) -> None:
    if rows:
        model.add_component(
            name,
            pyo.Constraint(list(rows), rule=lambda _, *key: rows[key[0] if len(key) == 1 else key]),
        )


def build_model(program: Program) -> Any:
    """Return the model of a program in which every layout is whole."""
    if not (np.isfinite(program.goals).all() and np.isfinite(program.usage).all()):
        raise ArithmeticError("a coefficient of the model is not finite")
    model = pyo.ConcreteModel("optsel")
    model.choose = pyo.Var(range(len(program)), domain=pyo.Binary)
    add_one_arrangement(model, program)
    add_one_option(model, program)
    add_budget(model, program)
    add_same(model, program)
    add_part_numbers(model, program)
    model.objective = pyo.Objective(expr=goal(model, program, 0))
    return model


def solution(model: Any, program: Program, chosen: Program) -> Array:
    """Return a feasible set as values of the model's variables, in their order."""
    arranged = np.isin(list(getattr(model, "arrange", ())), chosen.layout)
    used = program.take(np.isin(program.number, chosen.number)).usage.sum(axis=1)
    beside = [used[i] > program.caps[i].reach for i in getattr(model, "beside", ())]
    parts = [chosen.parts(stock) for stock in program.stocks]
    stocked = [part in parts[s] for s, part in getattr(model, "stocked", ())]
    return np.concatenate(
        [np.isin(program.number, chosen.number), arranged, beside, stocked]
    ).astype(float)


def goal(model: Any, program: Program, number: int) -> Any:
    """Return a goal: its sum over the chosen options, and any charge for each stocked part."""
    total = weighted(model, program.goals[number]) if len(program.goals) else linear([], [])
    for s, stock in enumerate(program.stocks):
        if stock.charge and stock.charge[number]:
            parts = [variable for (own, _), variable in model.stocked.items() if own == s]
            total = total + linear([stock.charge[number]] * len(parts), parts)
    return total


def add_one_arrangement(model: Any, program: Program) -> None:
    """Give each shaft one arrangement.

    sum over l in layouts(g) of arrange[l] = 1    for each group g with a choice
    """
    layouts: dict[int, list[int]] = {}
    for layout in np.unique(program.layout).tolist():
        layouts.setdefault(int(program.group_of_layout[layout]), []).append(layout)
    free = {group: own for group, own in layouts.items() if len(own) > 1}
    if free:
        model.arrange = pyo.Var(
            [layout for own in free.values() for layout in own], domain=pyo.Binary
        )
    rows = {
        g: linear([1] * len(own), map(model.arrange.__getitem__, own)) == 1
        for g, own in free.items()
    }
    _add(model, "one_arrangement", rows)


def add_one_option(model: Any, program: Program) -> None:
    """Fill each slot of a chosen arrangement once, and the other slots not at all.

    sum over o in options(s) of choose[o] = arrange[layout(s)], or 1    for each slot s
    """
    rows, arrange = {}, dict(getattr(model, "arrange", {}).items())
    for own in program.by_slot():
        layout = int(program.layout[own.start])
        wanted = arrange.get(layout, 1)
        rows[int(program.slot[own.start])] = taken(model, np.arange(own.start, own.stop)) == wanted
    _add(model, "one_option", rows)


def _scaled(usage: Array, cap: Cap) -> tuple[Array, float]:
    """Return a row and its bound, scaled to a bound of 1.

    One coefficient above the bound breaks the row whatever its size, so none need pass 2.
    """
    if cap.bound > 0:
        return np.minimum(usage / cap.bound, 2.0), 1.0
    return np.where(usage > 0, 1.0, 0.0), float(np.sign(cap.bound))


def add_budget(model: Any, program: Program) -> None:
    """Bound mass, cost, power loss, system hazard, widths and outside diameters.

        sum over o of usage[c, o] * choose[o] / bound[c] <= 1    for each cap c

    A wall needs only one of two such rows, the radial or the axial: `beside` relaxes the
    first and enforces the second.
    """
    walls = [i for i, cap in enumerate(program.caps) if cap.unless is not None]
    if walls:
        model.beside = pyo.Var(walls, domain=pyo.Binary)
    relief = {i: 5 * model.beside[i] for i in walls}
    relief |= {program.caps[i].unless or 0: 5 - 5 * model.beside[i] for i in walls}
    rows, names = {}, _unique(cap.name for cap in program.caps)
    for i, cap in enumerate(program.caps):
        row, bound = _scaled(program.usage[i], cap)
        options = np.flatnonzero(row) if row.any() else np.zeros(1, dtype=int)
        used = taken(model, options, row[options])
        rows[names[i]] = (used - relief[i] if i in relief else used) <= bound
    _add(model, "budget", rows)


def _unique(names: Iterable[str]) -> Sequence[str]:
    listed = list(names)
    return [f"{name}#{i}" if listed.count(name) > 1 else name for i, name in enumerate(listed)]


def _by_class(options: Array, classes: Array) -> dict[int, Array]:
    order = np.argsort(classes, kind="stable")
    found, starts = np.unique(classes[order], return_index=True)
    return dict(zip(found.tolist(), np.split(options[order], starts[1:]), strict=False))


def add_same(model: Any, program: Program) -> None:
    """Make linked positions agree in bore, outside diameter, bearing or maker.

    sum of choose over p's options of class k = the same for q    for p first, q after it
    """
    rows, nothing = {}, np.zeros(0, dtype=int)
    for name, match in zip(_unique(m.name for m in program.matches), program.matches, strict=True):
        seats = [program.seated(position) for position in match.positions]
        first, *others = (_by_class(options, match.classes[own]) for options, own in seats)
        for position, other in zip(match.positions[1:], others, strict=True):
            for k in sorted({*first, *other}):
                here, there = first.get(k, nothing), other.get(k, nothing)
                signs = np.repeat([1, -1], [len(here), len(there)])
                rows[name, position, k] = taken(model, np.concatenate([here, there]), signs) == 0
    _add(model, "same", rows)


def add_part_numbers(model: Any, program: Program) -> None:
    """Count distinct bearings, and limit them.

    part_used:     sum of choose over p's options with part b <= stocked[s, b]
    part_numbers:  sum over b of stocked[s, b] <= most[s]
    """
    uses = {
        (s, position, part): options
        for s, stock in enumerate(program.stocks)
        for position in stock.positions
        for seated, rows in [program.seated(position)]
        for part, options in _by_class(seated, program.part_of_row[rows]).items()
    }
    if not uses:
        return
    model.stocked = pyo.Var(sorted({(s, part) for s, _, part in uses}), domain=pyo.Binary)
    rows = {
        key: linear(
            [*[1] * len(own), -1],
            [*map(model.choose.__getitem__, own.tolist()), model.stocked[key[0], key[2]]],
        )
        <= 0
        for key, own in uses.items()
    }
    _add(model, "part_used", rows)
    limits = {}
    for s, stock in enumerate(program.stocks):
        if stock.most is not None:
            parts = [variable for (own, _), variable in model.stocked.items() if own == s]
            limits[s] = linear([1] * len(parts), parts) <= stock.most
    _add(model, "part_numbers", limits)
