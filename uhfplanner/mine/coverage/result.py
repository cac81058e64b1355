"""The coverage of a whole mine by all of its radios and leaky feeders."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine import damage
from uhfplanner.mine.coverage import cautions
from uhfplanner.mine.coverage.feeds import Feed
from uhfplanner.mine.coverage.links import Link, links_among
from uhfplanner.mine.coverage.servers import DEEP_FLOOR_DB, Node, Server, floor_below
from uhfplanner.mine.equipment.wiring import Outlet, least_link_db, own_budget, wire
from uhfplanner.mine.feeder import Cabling, Circuit
from uhfplanner.mine.feeder import words as feeder_words
from uhfplanner.mine.groups import joined
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Feeder, Plan, Radio, Reflector
from uhfplanner.mine.propagation import SILENT_DB, Detail, Levels, Propagation, Receivers, Signal
from uhfplanner.model.link import Budget, budget
from uhfplanner.model.scenario import Scenario
from uhfplanner.model.uncertainty import uncertainty_db
from uhfplanner.model.validity import room_cautions
from uhfplanner.physics.constants import Polarization
from uhfplanner.progress import Progress, stage, unwatched

_USUAL = Radio(name="Radio", points=((0.0, 0.0),))  # all its values are the scenario's


class Estimate(NamedTuple):
    """The signal at some spots, in dB.

    Whatever sent it, `Coverage.budget.signal_dbm(gain_db)` is the level at the handheld. So for a radio with
    no values of its own, `gain_db` is the path gain between isotropic antennas.
    """

    gain_db: Floats  # the local mean, and `SILENT_DB` where nothing arrives
    uncertainty_db: Floats  # the true local mean is within this at nine spots in ten
    spare_db: Floats  # over what is needed, with fading and that uncertainty allowed for
    clear_db: Floats  # over what the weaker direction needs, with no margin


class Coverage:
    """Each result is worked out when first asked for. A `draft` is quick, and a few dB out at any cell."""

    def __init__(
        self, scenario: Scenario, plan: Plan, progress: Progress = unwatched, *, draft: bool = False
    ) -> None:
        self.scenario, self.plan, self.draft, self.progress = scenario, plan, draft, progress
        if not plan.active(Feeder):
            scenario.require_guided()
        self.budget, self.layout = budget(scenario), layout_of(plan.workings, progress)
        standing = damage.standing(plan, self.layout)
        self.propagation = Propagation(scenario, standing, progress)
        self.radios = standing.active(Radio) if scenario.guided else ()
        self.nodes = self.nodes_of(*self.radios)
        self.circuit = Circuit(scenario, Cabling(self.layout, plan))
        # Those after the radios always serve.
        self.servers: tuple[Server, ...] = (*self.nodes, *self.feeds_of(self.circuit, progress))

    def feeds_of(self, circuit: Circuit, progress: Progress = unwatched) -> list[Feed]:
        detail = Detail(floor_below(self.budget.limit_db), "draft" if self.draft else "final")
        return [Feed(circuit, head, self.propagation, detail, progress) for head in circuit.heads]

    def nodes_of(self, *radios: Radio) -> tuple[Node, ...]:
        """Each is followed as far as it may be of use to the handheld, to the others or to a usual radio."""
        wirings = [wire(each, self.scenario, self.plan.equipment, self.layout) for each in (*radios, _USUAL)]
        nodes = []
        for wiring, link_db in zip(
            wirings[:-1], least_link_db(wirings, self.scenario).min(axis=1), strict=False
        ):
            own = own_budget(wiring, self.scenario, self.budget)
            weakest = min(own.limit_db, link_db + own.margin_db, self._weakest_db - self._louder_db(own))
            detail = Detail(floor_below(weakest), "draft" if self.draft else "final")
            nodes.append(Node(wiring, own, self.propagation, detail))
        return tuple(nodes)

    @property
    def _weakest_db(self) -> float:
        return min(self.budget.limit_db, self.budget.link_db)

    def _louder_db(self, own: Budget) -> float:
        return own.signal_above_gain_db - self.budget.signal_above_gain_db

    @cached_property
    def floor_db(self) -> float:
        """An `Estimate`'s gain below this is not known."""
        limits = (each.budget.limit_db + self._louder_db(each.budget) for each in self.servers)
        return floor_below(min([self._weakest_db, *limits]))

    def _signals(self, heard_by: Polarization | None) -> Iterator[Signal]:
        for done, node in enumerate(self.nodes):
            watch = stage(self.progress, 0.1 + 0.9 * done / len(self.nodes), "Following the signal")
            yield from node.signals(heard_by, watch)

    @cached_property
    def signals(self) -> list[Signal]:
        """Of every antenna of every radio."""
        return list(self._signals(None))

    def talk(self, levels: Levels, own: Budget | None = None) -> Estimate:
        """Between the handheld and a server with its `own` budget, or else a usual radio."""
        own = own or self.budget
        doubt = uncertainty_db(self.scenario, levels.turned, levels.scatterings)
        gain = np.where(levels.gain_db > SILENT_DB, levels.gain_db + self._louder_db(own), SILENT_DB)
        clear = levels.gain_db - own.limit_db
        return Estimate(gain, doubt, clear - own.margin_for(doubt), clear)

    def link_margin_db(self, node: Node, usual: Receivers) -> Floats:
        """Between a radio and a usual one at each of some places."""
        wirings = node.wiring, wire(_USUAL, self.scenario, self.plan.equipment, self.layout)
        levels, least = node.to(usual), least_link_db(wirings, self.scenario)[0, 1]
        doubt = uncertainty_db(self.scenario, levels.turned, levels.scatterings)
        return levels.gain_db - least - self.budget.margin_for(doubt)

    def estimate(self, server: Server) -> Estimate:
        """(cells,): from one server alone."""
        if not isinstance(server, Node):
            return self.talk(server.on_map, server.budget)
        spots = self.propagation.spot_of_cell
        return Estimate(*(each[spots] for each in self.talk(server.on_spots, server.budget)))

    @cached_property
    def by_server(self) -> Estimate:
        """(servers, cells)"""
        self.signals  # noqa: B018  # which reports its progress
        found = np.array([self.estimate(each) for each in self.servers], dtype=np.float32)
        return Estimate(
            *found.reshape(-1, len(Estimate._fields), len(self.layout.cell_length)).swapaxes(0, 1)
        )

    @cached_property
    def links(self) -> tuple[Link, ...]:
        if len(self.nodes) < 2:
            return ()
        for polarization in {outlet.polarization for node in self.nodes for outlet in node.wiring.outlets}:
            list(self._signals(polarization))
        return links_among(self.nodes, self.scenario, self.propagation)

    @cached_property
    def serving(self) -> Bools:
        """Whether each radio is the base, is cabled to it, or has a chain of links to one that is."""
        return self.serving_without(None)

    def serving_without(self, lost: int | None) -> Bools:
        """The same, with one of `radios` dead."""
        return self.serving_among(np.arange(len(self.radios)) != lost)

    def serving_among(self, alive: Bools, weaker_db: float = 0.0) -> Bools:
        """The same, with only some of `radios` alive, and every link so much weaker."""
        wired = np.array([radio.role != "repeater" for radio in self.radios], dtype=bool)
        return alive if wired.all() else joined((self._margins_db >= weaker_db) & alive, wired & alive)

    @cached_property
    def _margins_db(self) -> Floats:
        """(radios, radios): of the links."""
        margins = np.full((len(self.radios), len(self.radios)), -np.inf)
        for link in self.links:
            margins[link.one, link.other] = margins[link.other, link.one] = link.margin_db
        return margins

    def working(self, serving: Bools | None = None) -> Bools:
        """(servers,): the radios that are `serving`, and all else."""
        others = np.ones(len(self.servers) - len(self.nodes), dtype=bool)
        return np.r_[self.serving if serving is None else serving, others]

    @cached_property
    def cells(self) -> Estimate:
        """(cells,): from all that serves."""
        return self._together(Estimate(*(each[self.working()] for each in self.by_server)))

    def _together(self, each: Estimate) -> Estimate:
        """The strongest server's gain and uncertainty, and the most that any has to spare."""
        gain, doubt, spare, clear = each
        if not len(gain):
            silent = np.full(gain.shape[1], SILENT_DB)
            return self.talk(Levels(silent, np.ones_like(silent), np.zeros_like(silent)))
        strongest = gain.argmax(axis=0), np.arange(gain.shape[1])
        return Estimate(gain[strongest], doubt[strongest], spare.max(axis=0), clear.max(axis=0))

    @property
    def gain(self) -> Floats:
        return self.cells.gain_db

    @property
    def covered(self) -> Bools:
        """(cells,): where talk is reliable."""
        return self.cells.spare_db >= 0

    @cached_property
    def best(self) -> Ints:
        """(cells,): the strongest working server's place in `servers`, or -1 where none is heard."""
        best = np.full(len(self.gain), -1)
        for server in np.flatnonzero(self.working())[::-1]:
            best[(self.by_server.gain_db[server] == self.gain) & (self.gain > SILENT_DB)] = server
        return best

    @cached_property
    def covered_fraction(self) -> float:
        """The share of the passages, by length, where talk is reliable."""
        return float(np.average(self.covered, weights=self.layout.cell_length))

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        return (
            *damage.cautions(self.plan, self.layout),
            *feeder_words.cautions(self.circuit),
            *cautions.unlinked(self.nodes, self.serving),
            *cautions.unsuited(self.nodes, self.scenario.frequency),
            *(self.propagation.cautions if self.scenario.guided else ()),
            *room_cautions(self.scenario, self.layout.room_width),
            *cautions.buried(self.nodes, self.plan, self.layout),
        )

    def at(self, points: ArrayLike, *, fine: bool = False) -> Estimate:
        """At each point itself, not at its cell; and followed far below what any radio can hear.

        If `fine`, several times as many rays are followed as for the map.
        """
        return self._together(self._each_at(np.reshape(points, (-1, 2)).astype(float), fine))

    def with_path_gain_at(self, points: ArrayLike) -> tuple[Estimate, Floats]:
        """The fine estimate, and the gain between isotropic antennas on the strongest server's path."""
        points = np.reshape(points, (-1, 2)).astype(float)
        each = self._each_at(points, True)
        found, best = self._together(each), each.gain_db.argmax(axis=0) if len(each.gain_db) else -1
        gain = found.gain_db.copy()
        for row, index in enumerate(np.flatnonzero(self.working())):
            server, own = self.servers[index], np.flatnonzero(best == row)
            if isinstance(server, Node) and not server.plain and len(own):
                gain[own] = server.isotropic_gain_db(points[own], replace(server.detail, quality="fine"))
                if len(faint := own[gain[own] < server.detail.floor_db]):
                    deep = replace(server.detail, floor_db=DEEP_FLOOR_DB)
                    gain[faint] = server.isotropic_gain_db(points[faint], deep)
            else:
                gain[own] -= self._louder_db(server.budget) * (gain[own] > SILENT_DB)
        return found, gain

    @cached_property
    def path_gain_db(self) -> Floats:
        """(cells,): between isotropic antennas, on the strongest server's path."""
        gain = np.full(len(self.gain), SILENT_DB)
        for index in np.unique(self.best[self.best >= 0]):
            server, own = self.servers[index], self.best == index
            gain[own] = (server.isotropic_gain_db() if isinstance(server, Node) else server.on_map.gain_db)[
                own
            ]
        return gain

    def _each_at(self, points: Floats, fine: bool) -> Estimate:
        """(working servers, points)"""
        servers = [self.servers[each] for each in np.flatnonzero(self.working())]
        found = np.empty((len(Estimate._fields), len(servers), len(points)))
        for row, server in enumerate(servers if len(points) else ()):
            if isinstance(server, Node):
                detail = replace(server.detail, quality="fine") if fine else server.detail
                found[:, row] = self.talk(server.levels_at(points, detail, self.progress), server.budget)
            else:
                found[:, row] = self.talk(server.levels_at(points), server.budget)
        faint = found[0].max(axis=0, initial=SILENT_DB) < self.floor_db
        for row, server in enumerate(servers):
            if isinstance(server, Node) and faint.any():
                deep = replace(server.detail, floor_db=DEEP_FLOOR_DB)
                found[:, row, faint] = self.talk(
                    server.levels_at(points[faint], deep, self.progress), server.budget
                )
        return Estimate(*found)

    def as_hung(self, reflector: Reflector) -> Reflector:
        """With the height and elevation that it is taken to have, under the roof that is there."""
        return next((each.fitted for each in self.propagation.hung if each.reflector == reflector), reflector)

    def antenna_height(self, outlet: Outlet) -> float:
        """As it is taken to hang, under the roof that is there."""
        return self.propagation.antenna_height(
            replace(self.propagation.fixed, height=outlet.height), outlet.at
        )


def cover(scenario: Scenario, plan: Plan, progress: Progress = unwatched, *, draft: bool = False) -> Coverage:
    """The map. The long work is all done here, so the result can be handed to another thread."""
    coverage = Coverage(scenario, plan, progress, draft=draft)
    for result in ("signals", "links", "best", "covered_fraction", "cautions"):
        getattr(coverage, result)
    progress(1.0, "Reading the signal")
    coverage.progress = unwatched
    return coverage


def gain_at(scenario: Scenario, plan: Plan, points: ArrayLike, progress: Progress = unwatched) -> Floats:
    """The `Estimate`'s gain from the strongest server at each point, with no map."""
    return Coverage(scenario, plan, progress).at(points).gain_db
