"""The study's axes for each shaft. Parallel shafts that act on each other share theirs."""

import numpy as np

from optsel.exchange.mapping.bodies import Body, Groups, Machine


def align(machine: Machine) -> None:
    """Give each body its frame, which keeps its own origin."""
    groups = _parallel_groups(machine)
    for own in {id(group): group for group in groups.values()}.values():
        first = next((body for body in own if body.main.flag("defines_speed")), own[0])
        for body in own:
            body.frame = first.frame._replace(origin=body.frame.origin)
    _turn_worm_wheels(machine, groups)


def _parallel_groups(machine: Machine) -> dict[Body, list[Body]]:
    pairs = machine.model.tuples("stage", "gear_1", "gear_2")
    pairs += [(joint.inner, joint.outer) for joint in machine.joints]
    sets = Groups()
    for pair in pairs:
        one, other = map(machine.body, pair)
        if not (one.held or other.held) and one.frame.parallel(other.frame):
            sets.join(one.main, other.main)
    by_root: dict[int, list[Body]] = {}
    for body in machine.bodies:
        by_root.setdefault(sets.root(body.main).id, []).append(body)
    return {body: own for own in by_root.values() for body in own}


def _turn_worm_wheels(machine: Machine, groups: dict[Body, list[Body]]) -> None:
    """In a study, a wheel's +z points the way that its worm's surface moves."""
    settled: set[Body] = set()
    for stage, *gears in machine.model.tuples("stage", "stage", "gear_1", "gear_2"):
        worm, wheel = (machine.body(g) for g in sorted(gears, key=lambda g: g.type != "worm_gear"))
        if stage.type != "worm_stage" or worm.held or wheel.held:
            continue
        moving = np.cross(worm.frame.z, wheel.frame.origin - worm.frame.origin)
        if moving @ wheel.frame.z < 0:
            free = [body for body in (wheel, worm) if body not in settled]
            if not free:
                raise stage.error("lies so that no axes of a study fit it and the other worms.")
            for body in groups[free[0]]:
                body.frame = body.frame.turned_over()
        settled.update(groups[worm], groups[wheel])
