"""All contact with HiGHS. A Pyomo model is compiled once, and then solved as often as needed.

Pyomo's own interface costs more per call than HiGHS needs for these models, and it captures
file descriptors, which hangs under threads. So rows go to highspy directly.
"""

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import highspy
import numpy as np
import pyomo.core as pyo
from pyomo.repn.standard_repn import generate_standard_repn

from optsel.inputs.errors import InputError
from optsel.physics.arrays import Array, floats

LARGEST_COEFFICIENT = 1e14  # from 1e15, HiGHS drops every row and still reports an optimum
LARGE_COLUMNS = 1500
_ONE_AT_A_TIME = threading.Lock()
_STATUS = highspy.HighsModelStatus
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "random_seed": 0,
    "mip_abs_gap": 0.0,
    "mip_feasibility_tolerance": 1e-8,
    "mip_heuristic_run_feasibility_jump": False,
}
# On a small model these cost far more than the search that they are meant to shorten.
_SMALL_MODEL_OPTIONS = {
    "presolve": "off",
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_detect_symmetry": False,
    "mip_pool_soft_limit": 1,
}


class Answer(NamedTuple):
    """`x` is the best solution, if any; `bound` the proven least objective."""

    x: Array | None
    bound: float
    finished: bool


class Relaxation(NamedTuple):
    """The linear relaxation's optimum, and what raising each variable from it costs at least."""

    x: Array
    bound: float
    reduced_cost: Array
    row_dual: Array


def _require_bounded(values: Array) -> None:
    if not (np.abs(values) < LARGEST_COEFFICIENT).all():
        raise InputError(
            "the model has a coefficient that is not finite, or is above 1e14. Rescale it."
        )


def run_alone(run: Callable[[], Any]) -> None:
    """The first solve fixes the number of threads for all later ones, the caller's too."""
    with _ONE_AT_A_TIME:
        highspy.Highs.resetGlobalScheduler(True)
        try:
            run()
        finally:
            highspy.Highs.resetGlobalScheduler(True)


class Session:
    """A compiled model. Rows added here do not change the Pyomo model."""

    def __init__(self, model: Any) -> None:
        self.variables = list(model.component_data_objects(pyo.Var))
        self._column = {id(variable): i for i, variable in enumerate(self.variables)}
        self.integral = np.array([variable.is_integer() for variable in self.variables])
        self.large = len(self.variables) > LARGE_COLUMNS
        self._highs = highspy.Highs()
        if self.large:
            self._highs.HandleUserInterrupt = True
        self._set(_OPTIONS if self.large else _OPTIONS | _SMALL_MODEL_OPTIONS)
        bounds = floats([(v.value, v.value) if v.fixed else v.bounds for v in self.variables])
        self._lower = np.nan_to_num(bounds[:, 0], nan=-np.inf)
        self._upper = np.nan_to_num(bounds[:, 1], nan=np.inf)
        self._all = np.arange(len(self.variables), dtype=np.int32)
        self._ok(self._highs.addVars(len(self._all), self._lower, self._upper))
        self._set_integral(self.integral)
        constraints = list(model.component_data_objects(pyo.Constraint, active=True))
        self.row = {id(constraint): i for i, constraint in enumerate(constraints)}
        self._add_constraints(constraints)

    def _ok(self, status: Any) -> None:
        if status == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS refused part of the model, or an option")

    def _set(self, options: dict[str, Any]) -> None:
        for name, value in options.items():
            self._ok(self._highs.setOptionValue(name, value))

    def _set_integral(self, integral: Array) -> None:
        self._ok(
            self._highs.changeColsIntegrality(len(self._all), self._all, integral.astype(np.uint8))
        )

    def _terms(self, expression: Any) -> tuple[list[int], list[float], float]:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise InputError(
                f"HiGHS takes linear models only, and this is not: {str(expression)[:80]}"
            )
        if foreign := [v.name for v in form.linear_vars if id(v) not in self._column]:
            raise InputError(f"the variable {foreign[0]} is no part of the model. Add it.")
        return (
            [self._column[id(v)] for v in form.linear_vars],
            list(form.linear_coefs),
            form.constant,
        )

    def vector(self, expression: Any) -> Array:
        """Return a linear expression's coefficient on each variable."""
        columns, coefficients, _ = self._terms(expression)
        vector = np.zeros(len(self.variables))
        vector[columns] = coefficients
        return vector

    def least(self, cost: Array) -> float:
        """Return the least value that a cost can have within the variables' own bounds."""
        used = cost != 0
        return float(cost[used] @ np.where(cost > 0, self._lower, self._upper)[used])

    def numbers_of(self, variables: Iterable[Any]) -> list[int]:
        """Return the column of each variable."""
        return [self._column[id(one)] for one in variables]

    def columns_of(self, variables: Any) -> Array:
        """Return which columns belong to an indexed variable."""
        return np.isin(self._all, self.numbers_of(variables.values()))

    def _add_constraints(self, constraints: Iterable[Any]) -> None:
        columns: list[int] = []
        starts, values, lower, upper = [], [], [], []
        for constraint in constraints:
            low, body, high = constraint.to_bounded_expression(evaluate_bounds=True)
            own_columns, own_values, constant = self._terms(body)
            starts.append(len(columns))
            columns += own_columns
            values += own_values
            lower.append(-math.inf if low is None else low - constant)
            upper.append(math.inf if high is None else high - constant)
        _require_bounded(floats(values))
        indices = np.array(starts, dtype=np.int32), np.array(columns, dtype=np.int32)
        self._ok(
            self._highs.addRows(
                len(starts), floats(lower), floats(upper), len(values), *indices, floats(values)
            )
        )

    def add_row(self, vector: Array, most: float) -> int:
        """Require vector . x <= most, and return the row's number."""
        _require_bounded(vector)
        columns = np.flatnonzero(vector).astype(np.int32)
        self._ok(self._highs.addRow(-math.inf, most, len(columns), columns, vector[columns]))
        return int(self._highs.getNumRow()) - 1

    def release_row(self, row: int) -> None:
        """Stop a row from binding."""
        self._ok(self._highs.changeRowBounds(row, -math.inf, math.inf))

    @contextmanager
    def cutoff(self, most: float) -> Iterator[None]:
        """Let the search skip solutions above an objective value; it may still return one."""
        self._set({"objective_bound": most})
        try:
            yield
        finally:
            self._set({"objective_bound": math.inf})

    def allow(self, allowed: Array) -> None:
        """Hold at their lower bound all variables but the allowed ones."""
        upper = np.where(allowed, self._upper, self._lower)
        self._ok(self._highs.changeColsBounds(len(self._all), self._all, self._lower, upper))

    def _run(self, deadline: float, spent_s: float = 0.0) -> Any:
        self._set({"time_limit": spent_s + max(deadline - time.monotonic(), 0.0)})
        run = self._run_interruptibly if self.large else self._highs.run
        run_alone(run)
        return self._highs.getModelStatus()

    def _run_interruptibly(self) -> None:
        """Solve on a thread, so that Ctrl-C is seen."""
        self._highs.startSolve()
        try:
            while not self._highs.wait(0.1)[0]:
                pass
        except BaseException:
            self._highs.cancelSolve()
            self._highs.wait()
            raise

    def _set_cost(self, cost: Array) -> None:
        _require_bounded(cost)
        self._ok(self._highs.changeColsCost(len(self._all), self._all, cost))

    def relax(self, cost: Array, deadline: float) -> Relaxation | None:
        """Solve the linear relaxation; None if it has no optimum in time."""
        self._set_cost(cost)
        self._set_integral(np.zeros_like(self.integral))
        relaxation = None
        # The clock of a linear solve runs on from earlier ones; that of an integer solve does not.
        if self._run(deadline, self._highs.getRunTime()) == _STATUS.kOptimal:
            solution, bound = self._highs.getSolution(), self._highs.getObjectiveValue()
            duals = floats(solution.col_dual), floats(solution.row_dual)
            relaxation = Relaxation(floats(solution.col_value), bound, *duals)
        self._set_integral(self.integral)
        return relaxation

    def minimise(
        self, cost: Array, deadline: float, gap: float = 0.0, start: Array | None = None
    ) -> Answer:
        """Solve to a relative gap. Integer variables come back exact."""
        self._set_cost(cost)
        self._set({"mip_rel_gap": gap})
        if start is not None:
            self._highs.setSolution(len(self._all), self._all, start)
        status = self._run(deadline)
        if status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible) and self.large:
            self._set({"presolve": "off"})  # presolve has been known to err on this
            status = self._run(deadline)
            self._set({"presolve": "choose"})
        if status in (_STATUS.kInfeasible, _STATUS.kObjectiveBound):
            return Answer(None, math.inf, True)
        if status in (_STATUS.kUnbounded, _STATUS.kUnboundedOrInfeasible):
            raise InputError("the model is unbounded. Bound the variables that were added to it.")
        if status not in (_STATUS.kOptimal, _STATUS.kTimeLimit):
            raise RuntimeError(f"HiGHS stopped with {self._highs.modelStatusToString(status)}")
        info, x = self._highs.getInfo(), None
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            x = floats(self._highs.getSolution().col_value)
            x = np.where(self.integral, np.round(x), x)
        return Answer(x, info.mip_dual_bound, status == _STATUS.kOptimal)
