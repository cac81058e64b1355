"""Puts a layout's devices in the order to install them: the most coverage for the money first."""

from collections.abc import Iterator

import numpy as np

from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.placement.beams import Throws
from uhfplanner.mine.placement.bench import Bench, Choice, Trial, serving_signals
from uhfplanner.mine.placement.effort import SEARCH_SHARE
from uhfplanner.mine.placement.pool import Pool
from uhfplanner.mine.placement.stages import stage
from uhfplanner.mine.plan import Radio, Reflector
from uhfplanner.progress import Progress

_STEPS_PER_ESTIMATE = 10  # one reflector changes little of what reaches the others


def in_order(
    bench: Bench, pool: Pool, best: Trial, progress: Progress
) -> Iterator[tuple[Radio | Reflector, Trial]]:
    """Each device under its own name, with the layout up to it. A repeater waits for its link."""
    trial, count = bench.judged(Choice(), bench.start), len(best.choice.singly())
    throws = bench.beams.none
    for done in range(count):
        if trial.score <= best.score:
            return
        watch = stage(progress, SEARCH_SHARE + (1 - SEARCH_SHARE) * done / count, "Confirming each step")
        if done % _STEPS_PER_ESTIMATE == 0 or isinstance(trial.coverage.plan.marks[-1], Radio):
            throws = bench.throws(serving_signals(trial.coverage, trial.coverage.serving))
        ranked = _ranked(bench, pool, trial, best.choice - trial.choice, throws)
        for device in ranked:  # if every one leaves a link wanting, the steps that follow restore it
            if _keeps_links(trial, (step := _step(bench, trial, device, watch))[1]):
                break
        yield step
        trial = step[1]


def _keeps_links(before: Trial, after: Trial) -> bool:
    served = before.coverage.serving
    return not after.idle.sites and bool(after.coverage.serving[: len(served)][served].all())


def _ranked(bench: Bench, pool: Pool, trial: Trial, left: Choice, throws: Throws) -> Iterator[Choice]:
    """Those that are `left`, the best buy first, but for repeaters that hear nothing yet, which come last."""
    case, goal = trial.cases[None], bench.goal
    worth, devices, unheard = bench.needs.urgency(case.lit), left.singly(), []
    repeaters = [pool.members[site].lit @ worth / goal.repeater_cost for site in left.sites]
    reflectors = (bench.lighting(throws, case.lit) @ worth)[list(left.mounts)] / goal.reflector_cost
    for place in np.argsort(-np.r_[repeaters, reflectors], kind="stable"):
        device, signals = devices[place], serving_signals(trial.coverage, case.serving)
        if device.mounts or any(bench.heard(each)[device.sites[0]] for each in reversed(signals)):
            yield device
        else:
            unheard.append(device)
    yield from unheard


def _step(bench: Bench, trial: Trial, device: Choice, watch: Progress) -> tuple[Radio | Reflector, Trial]:
    plan, start = trial.coverage.plan, bench.start
    mark: Radio | Reflector
    if device.sites:
        mark = bench.sites.repeater(device.sites[0], plan.free_name("Repeater"))
    else:
        mark = bench.mounts.reflector(device.mounts[0], plan.free_name(Reflector.title))
    coverage = Coverage(start.scenario, plan.adding(mark), start.floor_db, watch)
    return mark, bench.judged(trial.choice + device, coverage)
