"""The repeater sites whose signal is known: all of a small mine's, and a sample of a large one's."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.errors import InputError
from uhfplanner.mine.coverage import Node
from uhfplanner.mine.placement.cores import one_ahead
from uhfplanner.mine.placement.trials import LINK, Trial, Trials, serving_nodes
from uhfplanner.mine.plan import Point

_MOST_SAMPLED = 2500  # spots at which prices are kept
_FAVOUR = 10.0  # for a site on what must be covered, or on the way to it
_WAYS_TRACED = 12


@dataclass(frozen=True, eq=False)
class TriedSite:
    """What a repeater at one site does, among the reflectors that are installed."""

    spare_db: Floats  # (spots,)
    link_db: Floats  # (sites,)
    lit: Bools  # (spots,)
    heard: Bools  # (sites,)
    reach: Floats  # of each reflector's beams
    in_reach: Bools  # (spots,): lit, or expected to be by one reflector
    bridged: Bools  # (sites,): expected to hear it by way of one reflector
    price: Floats  # (sampled spots,): 0 where lit; else that reflector's cost for each metre that it adds


class TriedSites:
    def __init__(self, trials: Trials) -> None:
        self._trials, self._random = trials, np.random.default_rng(0)
        self.known: dict[int, TriedSite] = {}
        self.sampled, self.sampled_length = self._sample()
        self.learn(range(trials.sites.installed))

    def _sample(self) -> tuple[Ints, Floats]:
        """Spots, and the length that each stands for. A small demand keeps all of its own."""
        lengths = self._trials.needs.lengths
        counts, chance = np.diff(lengths.indptr), np.zeros(lengths.shape[1])
        np.maximum.at(
            chance, lengths.indices, np.minimum(_MOST_SAMPLED / len(counts) / counts, 1).repeat(counts)
        )
        sampled = np.flatnonzero(self._random.random(len(chance)) < chance)
        return sampled, (self._trials.needs.length / chance)[sampled]

    def fill(self, share: float) -> None:
        """Learns sites in a shuffled order until that share of the effort."""
        trials, favoured = self._trials, self._favoured
        linked = np.any(
            [self.known[int(each)].heard for each in np.flatnonzero(trials.start.serving)], axis=0
        )
        rarity = np.clip(
            len(favoured) / (2 * np.count_nonzero(linked) + 1), 1, _FAVOUR
        )  # every chain needs one
        chance = np.where(favoured, _FAVOUR, 1) * np.where(linked, rarity, 1)
        self.learn(np.argsort(self._random.random(len(chance)) / chance).tolist(), share)

    @cached_property
    def _favoured(self) -> Bools:
        """(sites,): those on what must be covered, or on the way to it."""
        trials = self._trials
        favoured = trials.needs.spot_of_cell[trials.sites.cell] >= 0
        if not favoured.all():
            for spot in self._random.permutation(len(trials.needs.cell))[:_WAYS_TRACED]:
                favoured[self.sites_toward(spot, trials.start.serving, trials.sites.points)] = True
        return favoured

    def on_the_way(self, most: int) -> list[int]:
        """The favoured sites that are not known, if there are no more than so many."""
        sites = [each for each in np.flatnonzero(self._favoured).tolist() if each not in self.known]
        return sites if len(sites) <= most else []

    def unlinked(self, trial: Trial) -> Bools:
        """(cells,): those that a repeater would light from a site that hears no serving radio."""
        trials, coverage = self._trials, trial.coverage
        lit = np.zeros(len(trials.needs.cell) + 1, dtype=bool)  # the last is for cells that are no spot
        if not trial.met:
            heard = np.any([trials.heard(each) for each in serving_nodes(coverage, coverage.serving)], axis=0)
            for site, tried in self.known.items():
                lit[:-1] |= tried.lit & ~heard[site]
        return lit[trials.needs.spot_of_cell]

    def sites_toward(self, spot: int, serving: Bools, radios: Floats) -> list[int]:
        """The sites on the way to a spot from the nearest serving radio, and the site nearest to the spot."""
        trials, layout = self._trials, self._trials.start.layout
        end, starts = layout.cell_centre[trials.needs.cell[spot]], radios[np.flatnonzero(serving)]
        start: Point = tuple(starts[np.hypot(*(starts - end).T).argmin()])
        sites = [int(np.hypot(*(trials.sites.points - end).T).argmin())]
        with suppress(InputError):  # no passage leads there
            sites += trials.sites.site_of_cell[layout.path(start, tuple(end)).cells].tolist()
        return [site for site in sites if site >= 0]

    def learn(self, sites: Iterable[int], share: float = np.inf) -> bool:
        """Until that share of the effort. Whether any of them was new."""
        new = [site for site in dict.fromkeys(sites) if site not in self.known]
        for site, node in zip(new, one_ahead(map(self._trials.node_at, new)), strict=True):
            if not self._trials.effort.within(share):
                break
            self.known[site] = self._try_site(node)
        return bool(new)

    def _try_site(self, node: Node) -> TriedSite:
        trials = self._trials
        trials.pay_for(node.signals())
        spare, link = trials.spare_db(node), trials.link_db(node)
        reflectors = len(trials.mounts) > 0
        lit, heard, reach = spare >= 0, link >= 0, trials.reach([node] * reflectors)
        lighting, bridged = trials.lighting(reach, lit), np.zeros(len(heard), dtype=bool)
        bridged[trials.linking(reach[LINK], ~heard).indices] = True
        most = np.zeros(len(lit))  # that a reflector which lights the spot adds in all
        np.maximum.at(
            most, lighting.indices, (lighting @ trials.needs.length).repeat(np.diff(lighting.indptr))
        )
        price = np.where(lit, 0, trials.goal.reflector_cost / np.maximum(most, 1e-20))[self.sampled]
        trials.effort.spend(2 + 3 * reflectors + 4e-5 * (lighting.nnz + 3 * len(lit)))
        return TriedSite(
            spare.astype(np.float16),
            link.astype(np.float16),
            lit,
            heard,
            reach.astype(np.float16),
            lit | (most > 0),
            bridged,
            price.astype(np.float32),
        )

    @property
    def sites(self) -> Ints:
        return np.array(list(self.known))

    def links(self) -> tuple[Bools, Bools]:
        """(known, known): those that hold as things are, and those too that a reflector should carry."""
        sites = self.sites
        heard = np.array([each.heard[sites] for each in self.known.values()])
        bridged = np.array([each.bridged[sites] for each in self.known.values()])
        installed = np.flatnonzero(sites < self._trials.sites.installed)
        for links in (heard, bridged):  # only its own signal knows of an installed radio's antennas
            links[:, installed] = links[installed].T
        return heard & heard.T, (heard | bridged) & (heard | bridged).T


def best_chains(links: Bools, first: Bools, free: Bools, gain: Floats) -> Iterator[list[int]]:
    """Chains of `free` sites that start at one of `first`, by what the last gains for each in the chain."""
    hops, before = np.full(len(gain), np.inf), np.full(len(gain), -1)
    front, length = np.flatnonzero(first & free), 1
    while len(front):
        hops[front], length = length, length + 1
        if (gain * free).max() / length < (gain / hops).max() / 2:  # no longer chain comes near the best
            break
        front = front[np.argsort(-gain[front], kind="stable")]
        onward = links[front] & free & np.isinf(hops)
        reached = np.flatnonzero(onward.any(axis=0))
        before[reached], front = front[onward[:, reached].argmax(axis=0)], reached
    worth = gain / hops
    for last in np.argsort(-worth, kind="stable")[: np.count_nonzero(worth > 0)].tolist():
        chain = [last]
        while before[chain[0]] >= 0:
            chain.insert(0, int(before[chain[0]]))
        yield chain
