"""Synthetic plans with leaky feeder on them. Everything is in metres."""

from tests.mine import shapes
from tests.mine.mines import COAL_GRID, grid_of, pitches, plan_of
from uhfplanner.mine.feeder import Cabling, Circuit
from uhfplanner.mine.passages.layout import layout_of
from uhfplanner.mine.plan import Amplifier, Cut, Feeder
from uhfplanner.model.units import RATE

# A plain link budget, in which talk-back and talk-out are alike until amplifiers add their noise.
LOW_COAL = COAL_GRID.changed(
    frequency=450e6,
    polarization="v",
    tx_power=30,
    tx_cable_loss=0,
    tx_sensitivity=-110,
    rx_power=30,
    rx_gain=0,
    rx_body_loss=0,
    rx_sensitivity=-110,
)
ROAD = shapes.whole(shapes.tunnel(5, (-20, 0), (2020, 0)), shapes.tunnel(5, (500, -420), (500, 420)))
PANEL = grid_of(LOW_COAL, 5, 31)


def at(crosscut, entry):
    """Of `PANEL`."""
    east, north = pitches(LOW_COAL)
    return crosscut * east, entry * north


def feeder(*points, name="Feeder", loss=5.0, coupling=60.0, **more):
    """`loss` is in dB/100 m."""
    return Feeder(name=name, points=points, loss=loss and RATE.metric.to_si(loss), coupling=coupling, **more)


def amplifier(point, gain=None, **more):
    return Amplifier(name=f"Amplifier at {point[0]:.0f},{point[1]:.0f}", points=(point,), gain=gain, **more)


def cut(point):
    return Cut(name="Cut", points=(point,))


def road(*marks):
    return plan_of(ROAD, *marks)


def panel(*marks):
    return plan_of(PANEL, *marks)


def circuit_of(plan, scenario=LOW_COAL):
    return Circuit(scenario, Cabling(layout_of(plan.workings), plan))


def level(circuit, point):
    """In the cable, in dBm; None where it is dead."""
    cable, station = circuit.cabling.places_at(point)[0]
    for span in circuit.spans:
        if span.piece.cable is cable and min(span.start, span.stop) <= station <= max(span.start, span.stop):
            fallen = span.sheet.loss_db_per_m * abs(station - span.start)
            return circuit.power_dbm(span.head) + span.gain_db - fallen
    return None
