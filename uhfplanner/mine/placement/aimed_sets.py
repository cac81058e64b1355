"""Chooses among aimed `Antennas`: the best buy first, be it a new radio or another antenna on coax."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from uhfplanner.arrays import Bools, Floats
from uhfplanner.mine.groups import joined
from uhfplanner.mine.placement.aimed import Antennas
from uhfplanner.mine.placement.task import Tried
from uhfplanner.mine.placement.walks import distances
from uhfplanner.mine.whatif import covered_without

_CAUTIONS_DB = (0.5, 2.0, 4.0, 7.0)  # kept back from every estimate, until the map bears a layout out
_MOST_WAYS = 4
_MOST_LOSS_DB = 25.0  # in a splitter and coax
_FINAL_MAPS = 2
_MANY, _WORTH_MAPPING = 12, 0.9  # more antennas than that are slow to map, and must promise a tenth off


class Hung(NamedTuple):
    choice: int
    radio: int  # by the choice that is its own antenna
    loss_db: float
    cost: float


Failed = int | None
"""A radio; or below zero, a fault in the installed feeder; or nothing."""


def cheapest_aimed(antennas: Antennas, below: float) -> Tried | None:
    """A layout that meets the goal on the final map for less than that, if one is found."""
    task, equipment, finals = antennas.trials.task, antennas.trials.task.plan.equipment, 0
    ways = {1} | {each.ways for each in equipment.splitters if each.ways <= _MOST_WAYS and equipment.coaxes}
    for caution_db in _CAUTIONS_DB:
        layouts = (_Growth(antennas, each, caution_db).layout(below) for each in sorted(ways))
        named = [task.named(antennas.radio(*radio) for radio in each) for each in layouts if each]
        if not named or task.cost(devices := min(named, key=task.cost)) >= below:
            return None
        if sum(len(each.points) for each in devices) > _MANY and task.cost(devices) > _WORTH_MAPPING * below:
            return None
        if task.tried(devices, draft=True).met or caution_db == _CAUTIONS_DB[-1]:
            if (tried := task.tried(devices, draft=False)).met:
                return _pruned(antennas, tried)
            if (finals := finals + 1) == _FINAL_MAPS:
                break
    return None


def _pruned(antennas: Antennas, best: Tried) -> Tried:
    """Without each radio that the final map shows is not needed."""
    task = antennas.trials.task
    for radio in best.devices[::-1]:
        place = best.coverage.radios.index(radio)
        if not task.shortfall(next(covered_without(best.coverage, [place]))[1]):
            tried = task.tried(tuple(each for each in best.devices if each is not radio), draft=False)
            best = tried if tried.met else best
    return best


class _Growth:
    """Every new radio is reckoned to have a splitter of so many `ways`, so a later antenna adds no loss."""

    def __init__(self, antennas: Antennas, ways: int, caution_db: float) -> None:
        self._antennas, self._ways, trials = antennas, ways, antennas.trials
        self._task, self._needs = trials.task, trials.needs
        splitter = self._task.plan.equipment.splitter_for(ways)
        self._loss_db = caution_db + (splitter.loss_db if splitter else 0)
        self._splitter, self._radio = splitter.price if splitter else 0, trials.goal.repeater_cost
        self._installed = [Hung(each, each, 0, 0) for each in range(antennas.installed)]
        radios, self._feeder = trials.start.radios, trials.feeder_lit
        self._wired = [place for place, each in enumerate(radios) if each.role != "repeater"]
        self._bases = [place for place, each in enumerate(radios) if each.role == "base"]
        self._typed = np.array([each.kind is not None for each in antennas.choices])

    def layout(self, below: float) -> list[list[int]]:
        """Each new radio's choices; or nothing, if the goal is not in reach for less than `below`."""
        hung = list(self._installed)
        while wanting := next(self._wanting(hung), None):
            self._task.watch(0.0, "")
            if not (best := self._best_buy(hung, *wanting)) or sum(each.cost for each in hung) > 2 * below:
                return []
            hung.append(best)
        for each in sorted(hung[len(self._installed) :], key=lambda each: -each.cost):
            self._task.watch(0.0, "")
            hung = next(filter(self._enough, self._savings(hung, each)), hung) if each in hung else hung
        radios: dict[int, list[int]] = {}
        for each in hung[len(self._installed) :]:
            radios.setdefault(each.radio, []).append(each.choice)
        return list(radios.values())

    def _savings(self, hung: list[Hung], antenna: Hung) -> Iterator[list[Hung]]:
        """Without it, and with a cheaper antenna in its place."""
        antennas, own = self._antennas, antenna.choice == antenna.radio
        yield [each for each in hung if each != antenna and not (own and each.radio == antenna.radio)]
        here = (antennas.site == antennas.site[antenna.choice]) & (self._typed | own)
        cheaper = np.flatnonzero(here & (antennas.price < antennas.price[antenna.choice]))
        for choice in cheaper[np.argsort(antennas.price[cheaper], kind="stable")].tolist():
            yield [each._replace(choice=choice) if each == antenna else each for each in hung]

    def _enough(self, hung: list[Hung]) -> bool:
        return next(self._wanting(hung), None) is None

    def _wanting(self, hung: list[Hung]) -> Iterator[tuple[Bools, Bools]]:
        """For each case that falls short, the whole layout first: the serving antennas, and the spots lit."""
        choice, radio, loss, _ = (np.array(column) for column in zip(*hung, strict=True))
        links = (self._antennas.link_db(choice, choice) >= loss + loss[:, None]) | (radio == radio[:, None])
        spare = self._antennas.spare_db[choice]
        rows = np.arange(len(hung)).repeat(np.diff(spare.indptr))
        strong = spare.data >= loss[rows]
        cases: list[Failed] = [None]
        if self._task.goal.survive_one:
            cases += [each for each in dict.fromkeys(radio.tolist()) if each not in self._bases]
            cases += [each for each in self._feeder if each is not None]
        for failed in cases:
            alive = radio != failed
            serving = joined(links & alive, np.isin(radio, self._wired) & alive)
            lit = self._feeder.get(failed, self._feeder[None]).copy()
            lit[spare.indices[strong & serving[rows]]] = True
            if self._needs.shortfall(lit):
                yield serving, lit

    def _best_buy(self, hung: list[Hung], serving: Bools, lit: Bools) -> Hung | None:
        """What lights most for its cost; or, if nothing lights anything, what comes nearest to the dark."""
        antennas, worth = self._antennas, self._needs.worth(lit)
        working = [each for each, serves in zip(hung, serving, strict=True) if serves]
        choice, _, loss, _ = (np.array(column) for column in zip(*working, strict=True))
        every = np.arange(len(antennas.site))
        free = ~np.isin(antennas.site, antennas.site[[each.choice for each in hung]])
        linked = (antennas.link_db(every, choice) - loss).max(axis=1) >= self._loss_db
        own = np.where(free & linked, self._loss_db, np.inf), self._radio + antennas.price
        radio, fed = self._on_coax(hung, working, free)
        gains = [self._lights(each[0], worth) for each in (own, fed)]
        if not any(each.any() for each in gains):
            dark = self._task.walks.of_cell[self._needs.cell[worth > 0]].tolist()
            away = np.minimum(distances(self._task.walks.graph(), dark), 1e9)[antennas.stop][antennas.site]
            nearer = np.maximum(away[choice].min() - away, 0)
            gains = [nearer * np.isfinite(each[0]) for each in (own, fed)]
        # An antenna on coax takes up a share of its radio, which a short length would waste.
        best = (gains[0] / own[1]).argmax(), (gains[1] / (fed[1] + self._radio / self._ways)).argmax()
        buys = gains[0][best[0]] / own[1][best[0]], gains[1][best[1]] / max(fed[1][best[1]], 1e-9)
        if not any(buys):
            return None
        if buys[0] >= buys[1]:
            return Hung(int(best[0]), int(best[0]), self._loss_db, own[1][best[0]])
        return Hung(int(best[1]), int(radio[best[1]]), fed[0][best[1]], fed[1][best[1]])

    def _on_coax(
        self, hung: list[Hung], working: list[Hung], free: Bools
    ) -> tuple[Floats, tuple[Floats, Floats]]:
        """For each choice: the nearest new radio with a way to spare, and the loss and cost from there."""
        antennas, owners = self._antennas, [each.radio for each in hung]
        radios = {each.radio for each in working if each.radio >= antennas.installed}
        if not (spare := sorted(each for each in radios if owners.count(each) < self._ways)):
            return np.zeros(len(free)), (np.full(len(free), np.inf), np.ones(len(free)))
        walk = antennas.walk[np.ix_(antennas.site[spare], antennas.site)]
        loss, price = antennas.coax(walk.min(axis=0))
        loss = np.where(free & self._typed & (loss < _MOST_LOSS_DB), self._loss_db + loss, np.inf)
        return np.array(spare)[walk.argmin(axis=0)], (loss, price + antennas.price + self._splitter)

    def _lights(self, loss_db: Floats, worth: Floats) -> Floats:
        """(choices,): the worth of what each would light, after that loss."""
        usable, gain = np.flatnonzero(np.isfinite(loss_db)), np.zeros(len(loss_db))
        spare = self._antennas.spare_db[usable]
        spare.data = (spare.data >= loss_db[usable].repeat(np.diff(spare.indptr))).astype(np.float32)
        gain[usable] = spare @ worth
        return gain
