"""Product families that share part numbers."""

import json
from collections.abc import Iterator
from pathlib import Path

import optsel
from benchmarks import release, workloads
from benchmarks.measure import Line, Usage, optsel_command, saved


def _family(folder: Path, harder: bool) -> list[Path]:
    """Return 20 gearboxes, each with a loss budget 15 % above the loss of its lightest set.

    In the harder family it is 10 % below, and all families and 10 mm more of bore are offered.
    """
    studies = []
    for name, keys in workloads.product_family(20).items():
        for position in keys["positions"].values() if harder else ():
            position.update(
                families=None, bore=position["bore"] | {"max": position["bore"]["max"] + 10}
            )
        free = optsel.Study(**keys, **workloads.AS_RELEASED).with_values(
            {"limits.power_loss": None}
        )
        loss_w = optsel.solve(free).totals["power_loss_w"]
        assert loss_w is not None
        keys["limits"]["power_loss"] = (0.9 if harder else 1.15) * loss_w
        studies.append(saved(folder, name, keys))
    return studies


def _outcome(usage: Usage) -> str:
    answer = json.loads(usage.output)
    gap = "no set" if answer["gap"] is None else f"gap {100 * answer['gap']:.2f} %"
    return f"{gap} after {usage.seconds:.1f} s"


def family(folder: Path) -> Iterator[Line]:
    """Twenty gearboxes that share 15 part numbers."""
    for label, harder, limit_s in (("loose", False, 10), ("tight", True, 43)):
        line = ("solve", *_family(folder, harder), "--joint", "--part-numbers", 15, "--json")
        found = release.race(folder, *line, "--time-limit", limit_s)
        work = f"20 gearboxes, 15 part numbers, {label} budgets, time limit {limit_s} s"
        yield Line(work, f"{_outcome(found.now)}, against {_outcome(found.then)}")
        if harder:
            now = optsel_command(*line, "--time-limit", limit_s)
            yield Line("The same, on the defaults", _outcome(now))
