"""A study's Pyomo model, open to a user's own constraints."""

from dataclasses import replace
from typing import Any

from optsel.analyses.solve import concluded
from optsel.milp.effort import effort_for
from optsel.milp.highs import public
from optsel.milp.highs.stages import Stages
from optsel.milp.optimise import INFEASIBLE, optimise
from optsel.milp.presolve import bounds
from optsel.milp.space import space_of
from optsel.result.answers import Result
from optsel.result.describe import answer
from optsel.selection.job import prepare
from optsel.selection.options import Scope
from optsel.study.schema import Study, expect_study


class Problem:
    """`model` holds every candidate that meets its position's requirements, dominated or not."""

    model: Any

    def __init__(self, study: Study) -> None:
        self._space = space_of(prepare(study), Scope(needs_loss=True))
        self._program = bounds.whole_layouts(self._space.program())
        if self._program is None:
            self.model = public.impossible_model()
        else:
            self.model = public.named_model(self._space, self._program)
        self._own = public.backbone(self.model)

    def solve(self, *, time_limit: float | None = None, gap: float = 0.0) -> Result:
        """Solve the model as it now stands, and leave the solution in its variables."""
        effort = effort_for(time_limit, gap)
        public.refuse_unsolvable(self.model, self._own)
        if self._program is None:
            return concluded(self._space, INFEASIBLE, effort)
        stages = Stages(self.model, self._program, effort)
        outcome = stages.run()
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
    return Problem(study)
