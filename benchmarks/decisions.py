"""Product families and trade-off fronts."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import optsel
from benchmarks import workloads
from benchmarks.measure import Line, optsel_command, timed


def _family(harder: bool) -> dict[str, optsel.Study]:
    """Return 20 gearboxes, each with a loss budget 15 % above the loss of its lightest set.

    In the harder family it is 10 % below, and all families and 10 mm more of bore are offered.
    """
    studies = {}
    for name, keys in workloads.product_family(20).items():
        for position in keys["positions"].values() if harder else ():
            position.update(
                families=None, bore=position["bore"] | {"max": position["bore"]["max"] + 10}
            )
        free = optsel.Study(**keys).with_values({"limits.power_loss": None})
        loss_w = optsel.solve(free).totals["power_loss_w"]
        assert loss_w is not None
        budget_w = (0.9 if harder else 1.15) * loss_w
        studies[name] = free.with_values({"limits.power_loss": budget_w})
    return studies


def family(folder: Path) -> Iterator[Line]:
    """Twenty gearboxes that share 15 part numbers."""
    for label, studies in (
        ("", _family(harder=False)),
        (", tight budgets, all families", _family(harder=True)),
    ):
        for limit_s, target in ((8, "a first set in 10 s"), (43, "a gap of 2 % in 45 s")):
            found, seconds = timed(
                partial(optsel.joint, studies, part_numbers=15, time_limit=limit_s)
            )
            gap = "" if found.gap is None else f", gap {100 * found.gap:.2f} %"
            work = f"20 gearboxes, 15 part numbers{label}, time limit {limit_s} s"
            yield Line(work, target, f"{found.status}{gap}, after {seconds:.1f} s")


def front(folder: Path) -> Iterator[Line]:
    """Mass against loss for the conveyor reducer, as it ships and with a longer front."""
    study = workloads.model_path("conveyor_reducer")
    out = folder / "front.json"
    for label, settings in (
        ("", []),
        (", without its system life", ["--set", "limits=null"]),
        (", at half torque", ["--set", "duty_scale.torque=0.5"]),
    ):
        usage = optsel_command("pareto", study, *settings, "--out", out, runs=3)
        points = len(json.loads(out.read_text(encoding="utf-8"))["points"])
        yield Line(
            f"Front of mass and loss, conveyor reducer{label}",
            "50 points in 10 s",
            f"{points} points, {usage}",
        )
