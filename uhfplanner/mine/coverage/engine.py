"""Keeps what has been worked out, so that moving one device redoes little. Safe from any thread."""

from collections import OrderedDict
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from threading import Lock
from weakref import WeakSet

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.coverage.cautions import doubtful_places, passage_cautions
from uhfplanner.mine.coverage.fittings import Doors, Fittings, Reflectors, hang
from uhfplanner.mine.coverage.flood import Flood, flood
from uhfplanner.mine.coverage.medium import Medium
from uhfplanner.mine.coverage.passages import Passages
from uhfplanner.mine.coverage.receivers import Receivers
from uhfplanner.mine.coverage.sites import cell_sites
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Belt, Plan, Point, Reflector, Region, Stopping
from uhfplanner.model.scenario import Scenario
from uhfplanner.progress import Progress, unwatched

_CELL_STEP = 0.25  # m
_KEPT_ENGINES = 2
_KEPT_REFLECTORS = 2000
_KEPT_BYTES = 60e6  # of floods that no `Coverage` holds any longer
_PHYSICS = (
    *("frequency", "polarization", "conversion", "as_printed", "height", "roughness", "tilt"),
    "clutter_loss",
    *("permittivity", "conductivity", "tx_height", "rx_height", "rib_correction", "corner_correction"),
)


@dataclass(eq=False)
class Signal:
    """One radio's flood. It holds for any fittings that differ only where it does not reach."""

    engine: "Engine"
    point: Point
    floor_db: float
    fittings: Fittings
    flood: Flood

    @cached_property
    def cell_gain_db(self) -> Floats:
        receivers, site = self.engine.cells
        return receivers.gain_db(self.flood, self.fittings.doors)[site]

    def holds_for(self, fittings: Fittings) -> bool:
        return self.fittings.met(self.flood.reached) == fittings.met(self.flood.reached)


class Engine:
    """One mine, with one set of regions and belts, at one frequency and so on."""

    def __init__(self, passages: Passages, progress: Progress) -> None:
        self.passages, self.layout = passages, passages.layout
        self.medium = Medium(passages, progress)
        self._hang = lru_cache(_KEPT_REFLECTORS)(partial(hang, passages))
        self._lock = Lock()
        self._alive: WeakSet[Signal] = WeakSet()
        self._recent: dict[Signal, None] = {}
        self._fitted: tuple[object, Fittings] | None = None

    @cached_property
    def cells(self) -> tuple[Receivers, Ints]:
        sites, site = cell_sites(self.layout)
        return Receivers(self.medium, sites, step=_CELL_STEP), site

    @cached_property
    def cautions(self) -> list[str]:
        return passage_cautions(self.passages)

    @cached_property
    def doubtful(self) -> dict[str, Floats]:
        return doubtful_places(self.layout)

    def fittings(self, plan: Plan) -> Fittings:
        reflectors, doors = marks = plan.active(Reflector), plan.active(Stopping)
        fitted = self._fitted
        if fitted is None or fitted[0] != marks:
            hung = [each for reflector in reflectors if (each := self._hang(reflector))]
            fitted = marks, Fittings(Reflectors(self.passages, hung), Doors(self.layout, doors))
            self._fitted = fitted
        return fitted[1]

    def signal(
        self,
        fittings: Fittings,
        point: Point,
        floor_db: float,
        progress: Progress = unwatched,
        share: float = 0,
    ) -> Signal:
        """The flood of a fixed radio at `point`. `share` is what to report while it is worked out."""
        with self._lock:
            known = [each for each in self._alive if each.point == point and each.floor_db == floor_db]
        signal = next((each for each in known if each.holds_for(fittings)), None)
        if signal is None:
            found = flood(
                self.medium, fittings, point, floor_db, lambda: progress(share, "Following the signal")
            )
            signal = Signal(self, point, floor_db, fittings, found)
        self._keep(signal)
        return signal

    def _keep(self, signal: Signal) -> None:
        with self._lock:
            self._alive.add(signal)
            self._recent.pop(signal, None)
            self._recent[signal] = None
            sizes = [each.flood.entering.nbytes + 100 * len(each.flood.row) + 1e5 for each in self._recent]
            while sum(sizes) > _KEPT_BYTES and len(sizes) > 1:
                del self._recent[next(iter(self._recent))], sizes[0]


_ENGINES: OrderedDict[object, Engine] = OrderedDict()
_ENGINES_LOCK = Lock()


def engine_for(scenario: Scenario, plan: Plan, progress: Progress = unwatched) -> Engine:
    layout = layout_of(plan.workings, progress)
    regions, belts = plan.active(Region), plan.active(Belt)
    offsets = (round(offset / scenario.clear_width, 9) for offset in (scenario.tx_offset, scenario.rx_offset))
    key = layout, regions, belts, *offsets, *(getattr(scenario, name) for name in _PHYSICS)
    with _ENGINES_LOCK:
        engine = _ENGINES.get(key)
    if engine is None:
        progress(0.0, "Working out the passages")
        engine = Engine(Passages(layout, scenario, regions, belts), progress)
    with _ENGINES_LOCK:
        _ENGINES[key] = engine
        _ENGINES.move_to_end(key)
        while len(_ENGINES) > _KEPT_ENGINES:
            _ENGINES.popitem(last=False)
    return engine
