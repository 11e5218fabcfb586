"""A study's Pyomo model, open to a user's own constraints."""

from dataclasses import replace
from typing import Any

from optsel.analyses.solve import concluded
from optsel.inputs.errors import InputError
from optsel.milp.effort import Effort, effort_for
from optsel.milp.giving_way import UNPROVEN_WAIVERS, fewest_waivers
from optsel.milp.highs import public
from optsel.milp.highs.stages import Stages
from optsel.milp.optimise import INFEASIBLE, optimise
from optsel.milp.presolve import bounds
from optsel.milp.program import Outcome, Program
from optsel.milp.space import space_of
from optsel.result.answers import Result
from optsel.result.describe import answer
from optsel.selection.job import prepare
from optsel.selection.options import Scope
from optsel.selection.practice.waivers import ANY_NUMBER
from optsel.study.schema import Study, expect_study, origin_of


class Problem:
    """`model` holds every candidate that meets its position's requirements, dominated or not."""

    model: Any

    def __init__(self, study: Study) -> None:
        self._space = space_of(prepare(study), Scope(needs_loss=True, most_waivers=ANY_NUMBER))
        self._program = bounds.whole_layouts(self._space.program())
        if self._program is None:
            self.model = public.impossible_model()
        else:
            self.model = public.named_model(self._space, self._program)
        self._fewest = fewest_waivers(self._space.job).most_waivers or 0
        self._allow(self._fewest)
        self._own = public.backbone(self.model)

    def _allow(self, waivers: int) -> None:
        if hasattr(self.model, "most_waivers"):
            self.model.most_waivers.set_value(waivers)

    def _run(self, program: Program, waivers: int, effort: Effort) -> tuple[Stages, Outcome]:
        self._allow(waivers)
        stages = Stages(self.model, program, effort)
        return stages, stages.run()

    def _with_fewest_waivers(self, program: Program, effort: Effort) -> tuple[Stages, Outcome]:
        """Added constraints may leave no set that keeps the rules which the study alone keeps."""
        stages, outcome = self._run(program, self._fewest, effort)
        if outcome.status != "infeasible" or not hasattr(self.model, "most_waivers"):
            return stages, outcome
        stages, outcome = self._run(program, ANY_NUMBER, effort)
        if outcome.chosen is None:
            return stages, outcome
        for waivers in range(self._fewest + 1, self._space.waivers[outcome.chosen.number].sum()):
            fewer = self._run(program, waivers, effort)
            if fewer[1].chosen is not None:
                return fewer
            if fewer[1].status != "infeasible":
                return stages, outcome._replace(status="feasible", remark=UNPROVEN_WAIVERS)
        return stages, outcome

    def solve(self, *, time_limit: float | None = None, gap: float = 0.0) -> Result:
        """Solve the model as it now stands, and leave the solution in its variables."""
        effort = effort_for(time_limit, gap)
        public.refuse_unsolvable(self.model, self._own)
        if self._program is None:
            return concluded(self._space, INFEASIBLE, effort)
        stages, outcome = self._with_fewest_waivers(self._program, effort)
        stages.store()
        if (
            outcome.status == "infeasible"
            and optimise(self._program, effort).status != "infeasible"
        ):
            conflict = (
                "the constraints that were added to the model; the study alone is not at fault"
            )
            return replace(answer(self._space, outcome), conflicts=[conflict])
        result = concluded(self._space, outcome, effort)
        return result if outcome.chosen is None else replace(result, objective=stages.objective())

    def lp_text(self) -> str:
        """Return the model in CPLEX LP format."""
        public.refuse_unsolvable(self.model, [])
        labels = [] if self._program is None else self._space.labels(self._program)
        return public.lp_text(self.model, labels)


def build(study: Study) -> Problem:
    """Return the study's mixed-integer model, ready to extend and solve."""
    expect_study(study)
    if study.conditions.analysis == "elastic":
        message = (
            "is no linear constraint, so the model cannot hold it. Use solve; or build with "
            "analysis: rigid, and check the answer with elastic."
        )
        raise InputError(origin_of(study).fault(("conditions", "analysis"), message, "elastic"))
    return Problem(study)
