"""What fails in an infeasible job, in one line and with no search for remedies."""

from optsel.explain.rejections import rejections
from optsel.milp.presolve import bounds
from optsel.milp.program import Program
from optsel.milp.space import space_of
from optsel.result.keys import Rejection
from optsel.selection.job import ELASTIC, Job
from optsel.selection.options import Scope
from optsel.selection.practice.collisions import collisions
from optsel.selection.practice.waivers import is_strict, rules_on

_FREE = Scope(most_waivers=None)  # a default rule is never why nothing fits
_MOST_POSITIONS = 3


def reason(job: Job) -> str:
    """Name the parts that collide, the positions with no bearing, or the limits on the set."""
    if found := collisions(job, _FREE):
        return " | ".join(found)
    if rejected := rejections(job, _FREE):
        texts = {one["position"]: _of_position(one) for one in reversed(rejected)}
        return " | ".join(list(reversed(texts.values()))[:_MOST_POSITIONS])
    program = bounds.whole_layouts(space_of(job, _FREE).program(goals=()))
    if program is None:
        strict = (rule.key for rule in rules_on(job.study) if is_strict(job.study, rule))
        return f"no bearings that pass keep {', '.join(strict)}"
    return _of_set(program)


def _of_position(rejection: Rejection) -> str:
    keys = list(rejection["removed"])
    text = f"{rejection['position']}: no bearing is left"
    if keys:
        text += f" by {keys[-1]}"
    return (
        f"{text}; nearest {rejection['nearest']}: {rejection['miss']}"
        if rejection["miss"]
        else text
    )


def _of_set(program: Program) -> str:
    """Blame the limits that fail by themselves, or else all that can bind."""
    tree = bounds.Tree(program)
    least, most = tree.least_sum(program.usage), -tree.least_sum(-program.usage)

    def passed(sums: list[float]) -> list[str]:
        over = [own > cap.reach for own, cap in zip(sums, program.caps, strict=True)]
        caps = zip(over, program.caps, strict=True)
        return [
            c.name for own, c in caps if own and c.binding and (c.unless is None or over[c.unless])
        ]

    if alone := passed(least.tolist()):
        return f"no set meets {', '.join(dict.fromkeys(alone))}"
    names = passed(most.tolist()) + [match.name for match in program.matches]
    names += [stock.name for stock in program.stocks]
    if program.inspected:
        names.append(f"the reference life ({ELASTIC})")
    *others, last = dict.fromkeys(names)
    return f"no set meets {last}" + (f" together with {', '.join(others)}" if others else "")
