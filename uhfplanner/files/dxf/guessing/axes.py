"""Which layers hold centrelines or wide lines."""

import numpy as np
import shapely

from uhfplanner.files.dxf import names
from uhfplanner.files.dxf.centrelines import Network, network_among
from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing, DrawnLayer
from uhfplanner.files.dxf.ground import NARROWEST_BAND, Ground
from uhfplanner.files.dxf.roadways import gauge
from uhfplanner.files.dxf.shapes import points_along
from uhfplanner.files.dxf.units import CENTRES, ROADWAYS, UNITS, is_credible, weigh_units
from uhfplanner.mine.geometry import NOTHING, Shapes

_RIBS_IN_METRES, _RIBS_IN_FEET = 8.0, 24.0  # lines that are any closer for most of their way are ribs
_PAIRED, _SURELY_PAIRED = 0.6, 0.75
_MOST_TRIED = 12  # layers
_SHORTEST_DRIFT = 6  # rooms
_FEW_JUNCTIONS = 6


def by_axes(drawing: Drawing, candidates: tuple[str, ...]) -> Choices | None:
    """Wide lines, else the layers that are named as centrelines, else lines that branch as roadways do."""
    layers, code = drawing.named(candidates), drawing.unit_code
    wide = [each.only(each.widths >= NARROWEST_BAND) for each in layers]
    wide = [each for each in wide if len(each.lines) and is_credible(code, _width([each]), ROADWAYS)]
    network, members = _network(wide, trusted=True)
    bold = np.concatenate([NOTHING, *(each.lines for each in wide)])
    if members and (network.branches or not _run_in_pairs(bold, NOTHING, 12 * _width(wide))):  # as ribs do
        return Choices(rib_layers=members).in_units(weigh_units(code, _width(wide), ROADWAYS))
    network, members = _network(
        [each for each in layers if names.CENTRELINES.search(each.name)], trusted=True
    )
    if not members:
        network, members = _unnamed(drawing, [each for each in layers if not _are_outlines(each)])
    return (
        Choices(centreline_layers=members).in_units(weigh_units(code, network.centres, CENTRES))
        if members
        else None
    )


def _width(layers: list[DrawnLayer]) -> float:
    widths = np.concatenate([each.widths for each in layers])
    length = np.concatenate([shapely.length(each.lines) for each in layers])
    return float(np.quantile(widths, 0.5, weights=length, method="inverted_cdf"))


def _are_outlines(layer: DrawnLayer) -> bool:
    named = names.PILLARS.search(layer.name) or names.PERIMETER.search(layer.name)
    return layer.closed_lines > (0 if named else 3 * layer.open_lines)


def _unnamed(drawing: Drawing, layers: list[DrawnLayer]) -> tuple[Network, tuple[str, ...]]:
    """The widest network that branches, on all the layers together or on one."""
    closest = _RIBS_IN_METRES if drawing.unit_code == UNITS["m"].code else _RIBS_IN_FEET
    partners = drawing.lines(each.name for each in layers)
    if layers:  # pairs are quicker to see than a network
        close = gauge([each.lines for each in layers], np.ones(len(layers)), [(closest / 16, closest)]).close
        layers = [each for each, share in zip(layers, close, strict=True) if share < _SURELY_PAIRED]
    longest = sorted(layers, key=lambda each: -shapely.length(each.lines).sum())[:_MOST_TRIED]
    found = []
    for group in (layers, *([each] for each in longest if len(layers) > 1)):
        network, members = _network(group, trusted=False)
        credible = (
            is_credible(drawing.unit_code, network.centres, CENTRES)
            if network.centres
            else network.junctions >= _FEW_JUNCTIONS
        )
        if members and network.branches and credible:
            lines = np.concatenate([each.lines for each in group])[network.member]
            if not _run_in_pairs(lines, partners, closest):
                found.append((network.extent, network, members))
    return max(found, key=lambda each: each[0])[1:] if found else (Network(np.zeros(0, dtype=bool)), ())


def _run_in_pairs(lines: Shapes, partners: Shapes, within: float) -> bool:
    return gauge([lines, partners], np.array([1.0, 0.0]), [(within / 16, within)]).close[0] > _PAIRED


def _network(layers: list[DrawnLayer], *, trusted: bool) -> tuple[Network, tuple[str, ...]]:
    """And the layers that are largely part of it."""
    lines = np.concatenate([NOTHING, *(each.lines for each in layers)])
    network = network_among(lines, trusted=trusted)
    owner, length = (
        np.repeat(np.arange(len(layers)), [len(each.lines) for each in layers]),
        shapely.length(lines),
    )
    inside, whole = (np.bincount(owner, length * each, len(layers)) for each in (network.member, 1))
    largely = (inside > 0.5 * whole) | (inside > 0.5 * inside.sum())
    return network, tuple(each.name for each, is_member in zip(layers, largely, strict=True) if is_member)


def leads_on(lines: Shapes, ground: Ground) -> bool:
    """Whether these lines reach the known ground and run on through rock, without cutting across it."""
    local = shapely.transform(lines[network_among(lines, trusted=True).member], ground.frame.to_local)
    if shapely.length(local).sum() < _SHORTEST_DRIFT * ground.room:
        return False
    reaches = shapely.dwithin(ground.whole, local, ground.room).any()
    points = points_along(local, 500)
    among = shapely.dwithin(ground.whole, shapely.points(points), ground.room / 2).mean()
    return bool(reaches and among < 0.25 and not ground.cuts_pillars(points))
