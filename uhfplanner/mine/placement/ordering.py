"""Puts a layout's devices in the order to install them: the most coverage for the money first."""

from collections.abc import Iterator

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.placement.effort import SEARCH_SHARE
from uhfplanner.mine.placement.trials import Additions, Trial, Trials, serving_nodes
from uhfplanner.mine.placement.tried_sites import TriedSites
from uhfplanner.mine.plan import Radio, Reflector
from uhfplanner.progress import Progress, stage

_MOST_FLIGHTS = 5e6  # of rays, for steps that are all final
_STEPS_PER_ESTIMATE = 10  # one reflector changes little of what reaches the others


def in_order(
    trials: Trials, tried_sites: TriedSites, best: Trial, progress: Progress
) -> Iterator[tuple[Radio | Reflector, Trial]]:
    """Each device under its own name, with the layout up to it. A repeater waits for its link.

    The steps of a long list are drafts, but for the last.
    """
    count, reach = len(best.choice.singly()), trials.previews.none
    flights = count * sum(each.rays.flights for each in best.coverage.signals)
    draft = count > _STEPS_PER_ESTIMATE and flights > _MOST_FLIGHTS
    trial = trials.judged(Additions(), Coverage(trials.start.scenario, trials.start.plan, draft=draft))
    for done in range(count):
        if trial.score <= best.score and not draft:
            return
        watch = stage(progress, SEARCH_SHARE + (1 - SEARCH_SHARE) * done / count, "Confirming each step")
        if done % _STEPS_PER_ESTIMATE == 0 or isinstance(trial.coverage.plan.marks[-1], Radio):
            reach = trials.reach(serving_nodes(trial.coverage, trial.coverage.serving))
        ranked = _ranked(trials, tried_sites, trial, best.choice - trial.choice, reach)
        for device in ranked:  # if every one leaves a link wanting, the steps that follow restore it
            if _keeps_links(
                trial, (step := _step(trials, trial, device, watch, draft=draft and done < count - 1))[1]
            ):
                break
        yield step
        trial = step[1]


def _keeps_links(before: Trial, after: Trial) -> bool:
    served = before.coverage.serving
    return not after.idle.sites and bool(after.coverage.serving[: len(served)][served].all())


def _ranked(
    trials: Trials, tried_sites: TriedSites, trial: Trial, left: Additions, reach: Floats
) -> Iterator[Additions]:
    """Those that are `left`, the best buy first, but for repeaters that hear nothing yet, which come last."""
    case, goal = trial.cases[None], trials.goal
    worth, devices, unheard = trials.needs.urgency(case.lit), left.singly(), []
    repeaters = [tried_sites.known[site].lit @ worth / goal.repeater_cost for site in left.sites]
    reflectors = (trials.lighting(reach, case.lit) @ worth)[list(left.mounts)] / goal.reflector_cost
    for place in np.argsort(-np.r_[repeaters, reflectors], kind="stable"):
        device, nodes = devices[place], serving_nodes(trial.coverage, case.serving)
        if device.mounts or any(trials.heard(each)[device.sites[0]] for each in reversed(nodes)):
            yield device
        else:
            unheard.append(device)
    yield from unheard


def _step(
    trials: Trials, trial: Trial, device: Additions, watch: Progress, *, draft: bool
) -> tuple[Radio | Reflector, Trial]:
    plan, start = trial.coverage.plan, trials.start
    mark: Radio | Reflector
    if device.sites:
        mark = trials.sites.repeater(device.sites[0], plan.free_name("Repeater"))
    else:
        mark = trials.mounts.reflector(device.mounts[0], plan.free_name(Reflector.title))
    coverage = Coverage(start.scenario, plan.adding(mark), watch, draft=draft)
    return mark, trials.judged(trial.choice + device, coverage)
