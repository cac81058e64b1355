"""Sets of repeaters worth finishing with reflectors.

This is a facility-location problem. A spot is free where a repeater lights it, costs a share of a reflector
where one could, and carries a penalty otherwise. Repeaters are added, dropped and moved to lower the total,
and the penalty is raised wherever the goal stays out of reach.
"""

from functools import reduce

import numpy as np
from scipy.sparse.csgraph import connected_components

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.groups import joined
from uhfplanner.mine.placement.picking import Picks
from uhfplanner.mine.placement.trials import Additions, Score, Trials
from uhfplanner.mine.placement.tried_sites import TriedSites, best_chains

_ROUNDS = 12  # of raising penalties, for one number of repeaters
_RAISE = 1.5
_MOVES_TRIED = 30  # for one that keeps every repeater linked


class RepeaterSets:
    """A set is a list of places among the tried sites. The radios that already serve are in every one."""

    def __init__(self, trials: Trials, tried_sites: TriedSites, *, reflectors: bool) -> None:
        self._trials, self._tried_sites, self._reflectors = trials, tried_sites, reflectors
        self._known, self._sites = list(tried_sites.known.values()), tried_sites.sites
        self._plain, bridged = tried_sites.links()
        self._links = bridged if reflectors else self._plain
        self._roots = np.flatnonzero(trials.start.serving).tolist()
        self._reach = np.array([each.in_reach if reflectors else each.lit for each in self._known])
        price = np.array([each.price for each in self._known])
        typical = np.percentile((price == 0) @ tried_sites.sampled_length, 75)
        most = np.float32(2 * trials.goal.repeater_cost / max(typical, tried_sites.sampled_length.min()))
        self._dark = ~self._reach[:, tried_sites.sampled]
        self._price = np.where(self._dark, most, np.minimum(price, most / 2))
        self._weight = tried_sites.sampled_length.astype(np.float32)
        self.found: dict[Additions, Score] = {}  # with the score that each is expected to finish at

    def explore(self, share: float) -> None:
        """Grows a set until the goal is in reach, then tries fewer repeaters and more."""
        trials, enough = self._trials, self._roots
        while self._shortfall(enough) and (grown := self._grown(enough, needy=True)):
            enough = grown
        attainable, fewer = self._shortfall(enough), enough
        self._sketch(enough)
        while trials.effort.within(share):
            fewer = self._settled(fewer, attainable, share)
            if self._shortfall(fewer) > attainable or not (dropped := self._dropped(fewer)):
                break
            fewer = dropped
        more = fewer
        while trials.effort.within(share) and self._room_for_more(more) and (grown := self._grown(more)):
            self._weight = self._tried_sites.sampled_length.astype(np.float32)
            more = self._settled(grown, attainable, share)

    def explore_nearby(self, share: float) -> None:
        """Moves one repeater of the best set to every other site, for as long as that helps."""
        best = None
        while best != (best := min(self.found, key=self.found.__getitem__)):
            chosen = self._roots + np.flatnonzero(np.isin(self._sites, best.sites)).tolist()
            for new, place in self._moves(chosen)[1]:
                if not self._trials.effort.within(share):
                    return
                if self._linked(moved := [*chosen[:place], new, *chosen[place + 1 :]]):
                    self._sketch(moved)

    def _room_for_more(self, chosen: list[int]) -> bool:
        goal, best = self._trials.goal, min(self.found.values())
        spares = 2 if goal.survive_one else 1
        return self._trials.cost(self._choice(chosen)) < spares * best.cost

    def _choice(self, chosen: list[int]) -> Additions:
        sites = np.sort(self._sites[chosen])
        return Additions(tuple(sites[sites >= self._trials.sites.installed].tolist()))

    def _in_reach(self, chosen: list[int]) -> Bools:
        return np.logical_or.reduce(self._reach[chosen])

    def _shortfall(self, chosen: list[int]) -> float:
        return self._trials.needs.shortfall(self._in_reach(chosen))

    def _linked(self, chosen: list[int]) -> bool:
        self._trials.effort.spend(0.05 + 0.004 * len(chosen))
        roots = np.arange(len(chosen)) < len(self._roots)
        return bool(joined(self._links[np.ix_(chosen, chosen)], roots).all())

    def _free(self, chosen: list[int]) -> Bools:
        return ~np.isin(np.arange(len(self._sites)), chosen)

    def _grown(self, chosen: list[int], *, needy: bool = False) -> list[int] | None:
        """With the best chain added. If `needy`, only what is out of reach of an unmet demand counts."""
        trials = self._trials
        if needy:
            worth = trials.needs.worth(self._in_reach(chosen))
            spots = np.flatnonzero(worth)
            spots = spots[:: len(spots) // len(self._weight) + 1] if self._shortfall(chosen) else spots
            gain = self._gain_at(worth, spots)
            gain = gain if gain.any() else self._gain_at(worth, np.flatnonzero(worth))
        else:
            gain = np.maximum(self._price[chosen].min(axis=0) - self._price, 0) @ self._weight
        trials.effort.spend(0.5 + 2e-6 * self._price.size)
        gain[: trials.sites.installed] *= trials.goal.repeater_cost  # one that is installed costs nothing
        chain = next(
            best_chains(self._links, np.logical_or.reduce(self._links[chosen]), self._free(chosen), gain),
            None,
        )
        return chain and chosen + chain

    def _gain_at(self, worth: Floats, spots: Ints) -> Floats:
        return self._reach.take(spots, axis=1) @ worth[spots].astype(np.float32)

    def _movable(self, chosen: list[int]) -> Bools:
        return self._sites[chosen] >= self._trials.sites.installed

    def _serving_prices(self, chosen: list[int]) -> tuple[Floats, Floats, Floats]:
        """The best price of each spot, the next best, and (spots, chosen) its weight under its best radio."""
        price = self._price[chosen]
        best, second = np.partition(np.r_[price, self._price.max(axis=0, keepdims=True)], 1, axis=0)[:2]
        return best, second, (price.argmin(axis=0)[:, None] == np.arange(len(chosen))) * self._weight[:, None]

    def _dropped(self, chosen: list[int]) -> list[int] | None:
        best, second, owned = self._serving_prices(chosen)
        order = np.argsort((second - best) @ owned, kind="stable")
        sets = ([*chosen[:place], *chosen[place + 1 :]] for place in order[self._movable(chosen)[order]])
        return next(filter(self._linked, sets), None)

    def _moves(self, chosen: list[int]) -> tuple[Floats, list[tuple[int, int]]]:
        """What moving a repeater saves, best first, each with the new site and its place in `chosen`."""
        best, second, owned = self._serving_prices(chosen)
        new = np.flatnonzero(self._free(chosen) & self._links[chosen].any(axis=0))
        price = self._price[new]
        saving = (np.maximum(best - price, 0) @ self._weight)[:, None] - (
            np.clip(price, best, second) - best
        ) @ owned
        self._trials.effort.spend(0.5 + price.size * (5e-6 + 4e-8 * len(chosen)))
        ties = self._links[:, chosen][new]
        row, place = np.nonzero((ties.sum(axis=1, keepdims=True) > ties) & self._movable(chosen))
        order = np.argsort(-saving[row, place], kind="stable")[: 10 * _MOVES_TRIED]
        moves = zip(new[row[order]].tolist(), place[order].tolist(), strict=True)
        return saving[row, place][order], list(moves)

    def _moved(self, chosen: list[int]) -> list[int] | None:
        saving, moves = self._moves(chosen)
        helpful = moves[: np.count_nonzero(saving > 1e-3 * self._trials.goal.reflector_cost)]
        sets = ([*chosen[:place], new, *chosen[place + 1 :]] for new, place in helpful)
        return next(filter(self._linked, sets), None)

    def _settled(self, chosen: list[int], attainable: float, share: float) -> list[int]:
        trials = self._trials
        for _ in range(_ROUNDS):
            trials.effort.spend(0.3)
            while trials.effort.within(share) and (moved := self._moved(chosen)):
                chosen = moved
            if self._shortfall(chosen) <= attainable:
                break
            wanted = trials.needs.worth(self._in_reach(chosen))[self._tried_sites.sampled] > 0
            self._weight = np.where(wanted, _RAISE * self._weight, self._weight)
        self._sketch(chosen)
        return chosen

    def _sketch(self, chosen: list[int]) -> None:
        """Notes what a set is expected to cost with its reflectors."""
        trials, choice, known = self._trials, self._choice(chosen), [self._known[each] for each in chosen]
        if choice in self.found:
            return
        lit = np.any([each.lit for each in known], axis=0)
        shortfall, reflectors = trials.needs.shortfall(lit), 0
        if self._reflectors:
            lighting = trials.lighting(reduce(np.maximum, (each.reach for each in known)), lit)
            picks = Picks(trials, lighting, lit, trials.free_mounts(choice))
            ties = self._plain[np.ix_(chosen, chosen)]
            ties[0, : len(self._roots)] = True
            bridges = connected_components(ties, directed=False)[0] - 1
            shortfall, reflectors = picks.shortfalls[-1], len(picks.mounts) + bridges
        trials.effort.spend(1)
        self.found[choice] = Score(
            round(shortfall, 9), 0, trials.cost(choice) + reflectors * trials.goal.reflector_cost
        )
