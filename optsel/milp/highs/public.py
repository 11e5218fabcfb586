"""The model as users meet it: with every candidate, under readable names, and as a file."""

import io
import re
from collections import defaultdict
from typing import Any

import numpy as np
import pyomo.core as pyo

from optsel.inputs.errors import Fault, refuse
from optsel.milp.highs.model import build_model, taken, weighted
from optsel.milp.program import Program
from optsel.milp.space import Space
from optsel.selection.set_limits import TOTAL_COLUMNS

# What is passed on to the solver, or only holds data. Blocks are looked into.
_UNDERSTOOD = (
    pyo.Var, pyo.Constraint, pyo.Objective, pyo.Block, pyo.Expression, pyo.Param, pyo.Set,
    pyo.RangeSet, pyo.SetOf, pyo.BooleanVar, pyo.Suffix, pyo.BuildAction, pyo.BuildCheck,
)  # fmt: skip
_LINEAR_FORMS = (
    "Write it as linear constraints: by the transformation gdp.bigm or core.logical_to_linear, "
    'or for Piecewise with pw_repn="INC".'
)


def named_model(space: Space, program: Program) -> Any:
    """Return the model of `space.program()`, less any broken layouts, with named expressions."""
    model, catalogue = build_model(program), space.job.catalogue
    picks, arrangements = defaultdict(list), defaultdict(list)
    for option, (number, rows) in enumerate(
        zip(program.slot.tolist(), program.row.tolist(), strict=True)
    ):
        slot = space.slots[number]
        for position, row in zip(slot.positions, rows, strict=False):
            picks[position, catalogue.label(row)].append(option)
        if (
            slot.shaft
            and slot.positions[0] == space.job.cases[0].gearbox.shafts[slot.shaft].supports[0]
        ):
            arrangements[slot.shaft, slot.arrangement].append(option)
    for name, groups in (("pick", picks), ("arrangement", arrangements)):
        sums = {key: taken(model, np.array(options)) for key, options in groups.items()}
        model.add_component(
            name, pyo.Expression(pyo.Set(initialize=list(sums), dimen=2), initialize=sums)
        )
    kept = np.isin(space.bare.layout, program.layout)
    if space.waivers[kept].any():
        model.waivers = pyo.Expression(expr=weighted(model, space.waivers[kept]))
        model.most_waivers = pyo.Param(initialize=0, mutable=True)
        model.practice = pyo.Constraint(expr=model.waivers <= model.most_waivers)
    for name, column in TOTAL_COLUMNS.items():
        if not np.isnan(values := space.total(name)[kept]).any():
            model.add_component(f"total_{column}", pyo.Expression(expr=weighted(model, values)))
    return model


def impossible_model() -> Any:
    """Return the model of a study in which some position has no candidate."""
    model = pyo.ConcreteModel("optsel")
    model.choose = pyo.Var([0], domain=pyo.Binary)
    model.one_option = pyo.Constraint(expr=model.choose[0] == 2)
    model.objective = pyo.Objective(expr=model.choose[0])
    return model


def backbone(model: Any) -> list[tuple[Any, Any]]:
    """Return the model's own constraints, each with its expression."""
    return [(row, row.expr) for row in model.component_data_objects(pyo.Constraint)]


def refuse_unsolvable(model: Any, own: list[tuple[Any, Any]]) -> None:
    """Refuse every active component that the solver would not see, and changes to our own."""
    faults = [
        Fault(f"HiGHS takes no {part.ctype.__name__}. {_LINEAR_FORMS}", part.name)
        for part in model.component_objects(active=True, descend_into=True)
        if part.ctype not in _UNDERSTOOD
    ]
    faults += [
        Fault("must be continuous, or take every whole number in a range.", variable.name)
        for variable in model.component_data_objects(pyo.Var)
        if not (variable.is_integer() or variable.is_continuous() or variable.fixed)
    ]
    active = {id(row) for row in model.component_data_objects(pyo.Constraint, active=True)}
    changed = any(id(row) not in active or row.expr is not expr for row, expr in own)
    if changed or not all(variable.is_integer() for variable in model.choose.values()):
        fix = "Change the study instead, and build again."
        faults.append(Fault(f"the model's own constraints and variables must stay. {fix}"))
    refuse(faults)


def lp_text(model: Any, labels: list[str]) -> str:
    """Return a model in CPLEX LP format. Names are cut down to letters, digits and _."""
    from pyomo.repn.plugins.lp_writer import LPWriter

    numbers: dict[int, int] = {}

    def name_of(component: Any) -> str:
        parent, index = component.parent_component().local_name, component.index()
        detail = "" if index is None else index
        if parent == "choose" and labels:
            detail = labels[index]
        plain = re.sub(r"[^A-Za-z0-9]+", "_", str(detail)).strip("_")[:150]
        return f"{parent}_{numbers.setdefault(id(component), len(numbers))}_{plain}".rstrip("_")

    stream = io.StringIO()
    LPWriter().write(model, stream, labeler=name_of)
    return stream.getvalue()
