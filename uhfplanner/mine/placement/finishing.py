"""Adds to a layout until it meets the goal. Estimates propose each addition, and a trial accepts it."""

import math
from contextlib import suppress
from itertools import combinations, islice

import numpy as np
import shapely

from uhfplanner.arrays import Bools, Floats
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import Coverage
from uhfplanner.mine.placement.picking import Picks
from uhfplanner.mine.placement.trials import HALF_LINK, LINK, Additions, Trial, Trials, serving_nodes
from uhfplanner.mine.placement.tried_sites import TriedSites, best_chains

_TRIES = 4  # proposals that may fail in a row
_KEPT_PROMISE = 0.7  # reflectors that together add less than this share of their estimate shade each other
_SPOTS_SOUGHT = 4
_FEW = 8  # reflectors


class Finisher:
    """With a `bound`, it gives up at that cost or at the end of the effort. It adds nothing `shunned`."""

    def __init__(
        self,
        trials: Trials,
        tried_sites: TriedSites,
        bound: float = math.inf,
        shunned: Additions | None = None,
    ) -> None:
        self._trials, self._tried_sites, self._bound, self._shunned = (
            trials,
            tried_sites,
            bound,
            shunned or Additions(),
        )

    def finish(self, choice: Additions) -> Trial:
        trial = self.linked(choice)
        hopeless: set[int | None] = set()
        while unmet := [
            lost for lost, case in trial.cases.items() if case.shortfall and lost not in hopeless
        ]:
            lost = None if None in unmet else max(unmet, key=lambda each: trial.cases[each].shortfall)
            if not self._affords(
                trial, min(self._trials.goal.repeater_cost, self._trials.goal.reflector_cost)
            ):
                break
            if better := self._improved(trial, lost):
                trial = better
            else:
                hopeless.add(lost)
                hopeless.update(self._no_worse(trial, unmet))
        return trial

    def _no_worse(self, trial: Trial, cases: list[int | None]) -> list[int | None]:
        """The failures that lose nothing, and so cannot be made good."""
        return [
            lost
            for lost in cases
            if lost is not None and trial.cases[lost].shortfall <= trial.cases[None].shortfall
        ]

    def _affords(self, trial: Trial, cost: float) -> bool:
        in_time = self._bound == math.inf or self._trials.effort.within(1.0)
        return in_time and trial.score.cost + cost < self._bound

    def _free_mounts(self, choice: Additions) -> Bools:
        free = self._trials.free_mounts(choice)
        free[list(self._shunned.mounts)] = False
        return free

    def linked(self, choice: Additions) -> Trial:
        """With reflectors to carry the links that need them, and without repeaters that stay unlinked."""
        trial = self._trials.trial(choice)
        while not trial.coverage.serving.all() and (bridged := self._bridged(trial, None)):
            trial = bridged
        return self._trials.trial(trial.choice - trial.idle) if trial.idle.sites else trial

    def _bridged(self, trial: Trial, lost: int | None) -> Trial | None:
        trials, serving = self._trials, trial.cases[lost].serving
        sites = np.array([*range(trials.sites.installed), *trial.choice.sites])
        wanted = np.isin(np.arange(len(trials.sites)), sites[~serving & (sites != lost)])
        reach = trials.reach(serving_nodes(trial.coverage, serving))
        lit, free = trial.cases[lost].lit, self._free_mounts(trial.choice)
        best_first = np.argsort(-(trials.lighting(reach, lit) @ trials.needs.worth(lit)), kind="stable")

        def carrying(depths: Floats) -> list[int]:
            carries = free & (trials.linking(depths, wanted).sum(axis=1) > 0)
            return best_first[carries[best_first]][:_TRIES].tolist()

        pairs = combinations(carrying(reach[HALF_LINK]), 2)
        apart = (pair for pair in pairs if np.ptp(trials.mounts.node[list(pair)]))
        for added in (*zip(carrying(reach[LINK])), *islice(apart, _TRIES)):
            tried = trials.trial(trial.choice + Additions(mounts=added))
            if tried.cases[lost].serving.sum() > serving.sum():
                return tried
        return None

    def _improved(self, trial: Trial, lost: int | None) -> Trial | None:
        """Reflectors if they can finish the job or are the better buy; else a repeater."""
        goal, picks = self._trials.goal, self._picks(trial, lost)
        price = len(picks.mounts) * goal.reflector_cost
        if (picks.shortfalls[-1] or price > goal.repeater_cost) and (repeated := self._repeated(trial, lost)):
            extra = repeated.score.cost - trial.score.cost
            rate = (picks.shortfalls[0] - repeated.cases[lost].shortfall) / extra
            if not picks.shortfalls[-1] and picks.shortfalls[0] / price > rate:
                return self._reflected(trial, lost, picks) or repeated
            return repeated
        return self._reflected(trial, lost, picks) or self._repeated(trial, lost)

    def _picks(self, trial: Trial, lost: int | None) -> Picks:
        trials, case = self._trials, trial.cases[lost]
        lighting = trials.lighting(trials.reach(serving_nodes(trial.coverage, case.serving)), case.lit)
        return Picks(trials, lighting, case.lit, self._free_mounts(trial.choice))

    def _helps(self, tried: Trial, trial: Trial, lost: int | None, least: float = 0.0) -> bool:
        gained = trial.cases[lost].shortfall - tried.cases[lost].shortfall
        return gained > least and not tried.idle.sites and tried.score.shortfall <= trial.score.shortfall

    def _reflected(self, trial: Trial, lost: int | None, picks: Picks) -> Trial | None:
        trials = self._trials
        for _ in range(_TRIES):
            # The estimate leaves out scatter, so the last few picks may turn out not to be needed.
            count = len(picks.mounts) - len(picks.mounts) // 5
            while count and not self._affords(trial, count * trials.goal.reflector_cost):
                count -= 1
            if not count:
                return None
            shading: tuple[int, ...] = ()
            while count and not shading:
                tried = trials.trial(trial.choice + Additions(mounts=tuple(picks.mounts[:count])))
                promised = picks.shortfalls[0] - picks.shortfalls[count]
                if self._helps(tried, trial, lost, _KEPT_PROMISE * promised * (count > 1)):
                    return tried
                on_route, taken = self._shading_a_link(trial.coverage, tried.coverage), picks.mounts[:count]
                if set(on_route) & set(taken):
                    shading = on_route
                elif on_route and count <= _FEW:  # a link that so few can break has nothing to spare
                    shading = (*on_route, *taken)
                count //= 2
            self._shunned += Additions(mounts=shading or (picks.mounts[0],))
            picks = self._picks(trial, lost)
        return None

    def _shading_a_link(self, before: Coverage, after: Coverage) -> tuple[int, ...]:
        """The mounts along the strongest link that a repeater has lost, if one has."""
        cut_off = before.serving & ~after.serving
        broken = [
            each for each in before.links if each.margin_db >= 0 and cut_off[each.one] != cut_off[each.other]
        ]
        if not broken:
            return ()
        link = max(broken, key=lambda each: each.margin_db)
        ends = before.radios[link.one].at, before.radios[link.other].at
        route = shapely.LineString(ends)
        with suppress(InputError):  # the link is through the rock
            route = shapely.LineString([*before.layout.path(*ends).points, ends[1]])
        crossings = shapely.points(before.layout.network.nodes[self._trials.mounts.node])
        return tuple(np.flatnonzero(shapely.dwithin(route, crossings, before.layout.room_width / 2)).tolist())

    def _repeated(self, trial: Trial, lost: int | None) -> Trial | None:
        """With one more repeater, or a chain of them. New sites are learnt if no known one helps."""
        if not self._affords(trial, self._trials.goal.repeater_cost):
            return None
        if found := self._chained(trial, lost):
            return found
        case, tried_sites = trial.cases[lost], self._tried_sites
        spots = np.flatnonzero(self._trials.needs.worth(case.lit))
        radios = np.array([radio.at for radio in trial.coverage.radios])
        for spot in spots[:: len(spots) // _SPOTS_SOUGHT + 1]:
            if tried_sites.learn(tried_sites.sites_toward(spot, case.serving, radios)) and (
                found := self._chained(trial, lost)
            ):
                return found
        return None

    def _chained(self, trial: Trial, lost: int | None) -> Trial | None:
        trials, case, sites = self._trials, trial.cases[lost], self._tried_sites.sites
        worth, nodes = trials.needs.worth(case.lit), serving_nodes(trial.coverage, case.serving)
        spots, known = np.flatnonzero(worth), self._tried_sites.known.values()
        gain = np.array([each.lit[spots] for each in known]) @ worth[spots]
        if not gain.any():  # only a reflector can light what is left, and a repeater has to feed it
            gain = np.array([each.in_reach[spots] for each in known]) @ worth[spots]
        trials.effort.spend(1 + len(sites) * (0.02 + 5e-6 * (len(spots) + len(sites))))
        free = trials.free_sites(trial.choice + Additions(self._shunned.sites))[sites]
        heard = np.any([trials.heard(each) for each in nodes], axis=0)
        bridged = heard | (trials.linking(trials.reach(nodes)[LINK], ~heard).sum(axis=0) > 0)
        for links, first in zip(self._tried_sites.links(), (heard, bridged), strict=True):
            for chain in islice(best_chains(links, first[sites], free, gain), _TRIES):
                if not self._affords(trial, len(chain) * trials.goal.repeater_cost):
                    continue
                tried = trials.trial(trial.choice + Additions(tuple(sites[chain].tolist())))
                while not tried.cases[lost].serving[-len(chain) :].all() and (
                    more := self._bridged(tried, lost)
                ):
                    tried = more
                if not tried.idle.sites and not self._helps(tried, trial, lost):
                    tried = self._reflected(tried, lost, self._picks(tried, lost)) or tried
                if self._helps(tried, trial, lost):
                    return tried
        return None
