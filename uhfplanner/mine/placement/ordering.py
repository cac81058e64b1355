"""Puts a layout's devices in the order to install them: the most coverage for the money first."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from uhfplanner.arrays import Floats
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.placement.cores import followed
from uhfplanner.mine.placement.proposal import Step
from uhfplanner.mine.placement.task import Device
from uhfplanner.mine.placement.trials import Additions, Trial, Trials, serving_nodes
from uhfplanner.mine.placement.tried_sites import TriedSites
from uhfplanner.mine.placement.verdicts import covered_share
from uhfplanner.mine.plan import Radio, Reflector

_MOST_FLIGHTS = 1e7  # of rays, for a final map of every step
_MOST_MAPS = 3  # for the reflectors of a long list


def in_order(trials: Trials, tried_sites: TriedSites, best: Trial) -> Iterator[Step]:
    """Each device under its own name. A repeater waits for its link.

    A long list is mapped in draft, and its reflectors several at a time.
    """
    count, start = len(best.choice.singly()), trials.start
    draft = count * sum(each.rays.flights for each in best.coverage.signals) > _MOST_FLIGHTS
    together = math.ceil(len(best.choice.mounts) / _MOST_MAPS) if draft else 1
    trial = trials.judged(Additions(), Coverage(start.scenario, start.plan, trials.effort.watch, draft=draft))
    while (done := len(trial.choice.singly())) < count and (draft or trial.score > best.score):
        # If every choice leaves a link wanting, the steps that follow restore it.
        for devices, gains in _choices(trials, tried_sites, trial, best.choice - trial.choice, together):
            last = done + len(gains) == count
            after = _with(trials, trial, devices, draft=draft and not last)
            if _keeps_links(trial, after):
                break
        shares = covered_share(trial.coverage), covered_share(after.coverage)
        costs = np.linspace(trial.score.cost, after.score.cost, len(gains) + 1)[1:]
        between = np.interp(gains.cumsum(), (0, gains.sum()), shares)
        plan = after.coverage.plan
        marks: Sequence[Device] = (
            plan.active(Radio)[-1:] if devices.sites else plan.active(Reflector)[-len(gains) :]
        )
        yield from map(Step, zip(marks), costs.tolist(), [*between[:-1].tolist(), shares[1]])
        trial = after


def _keeps_links(before: Trial, after: Trial) -> bool:
    served = before.coverage.serving
    return not after.idle.sites and bool(after.coverage.serving[: len(served)][served].all())


def _choices(
    trials: Trials, tried_sites: TriedSites, trial: Trial, left: Additions, together: int
) -> Iterator[tuple[Additions, Floats]]:
    """What might come next, with each device's part in what they add together.

    The best buy comes first, but for repeaters that hear nothing yet, which come last.
    """
    case, goal, needs = trial.cases[None], trials.goal, trials.needs
    nodes, devices = serving_nodes(trial.coverage, case.serving), left.singly()
    lighting = trials.lighting(trials.reach(nodes), case.lit)[list(left.mounts)]

    def buys(worth: Floats) -> Floats:
        repeaters = [tried_sites.known[site].lit @ worth / goal.repeater_cost for site in left.sites]
        return np.r_[repeaters, lighting @ worth / goal.reflector_cost]

    worth, heard = needs.urgency(case.lit), np.ones(len(devices), dtype=bool)
    heard[: len(left.sites)] = np.any([trials.heard(each)[list(left.sites)] for each in nodes], axis=0)
    ranked = np.lexsort((-buys(worth), ~heard))
    mounts, gains = list[int](), list[float]()
    while len(mounts) < together and heard.any():
        value = np.where(heard, buys(worth), -1)
        if not devices[place := int(value.argmax())].mounts:
            if not mounts:
                break
            heard[place] = False  # a batch that is begun is filled
            continue
        mounts, gains, heard[place] = [*mounts, *devices[place].mounts], [*gains, value[place] + 1e-30], False
        worth[lighting[[place - len(left.sites)]].indices] = 0
    several = [(Additions(mounts=tuple(mounts)), np.array(gains))] * (len(mounts) > 1)
    return chain(several, ((devices[place], np.ones(1)) for place in ranked))


def _with(trials: Trials, trial: Trial, devices: Additions, *, draft: bool) -> Trial:
    plan = trial.coverage.plan
    for site in devices.sites:
        plan = plan.adding(trials.sites.repeater(site, plan.free_name("Repeater")))
    for mount in devices.mounts:
        plan = plan.adding(trials.mounts.reflector(mount, plan.free_name(Reflector.title)))
    coverage = Coverage(trials.start.scenario, plan, trials.effort.watch, draft=draft)
    return trials.judged(trial.choice + devices, followed(coverage))
