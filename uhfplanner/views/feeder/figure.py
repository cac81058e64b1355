"""The level along one cable, beside what a handheld needs of it."""

import numpy as np

from uhfplanner.mine.feeder import Cable, Circuit
from uhfplanner.model.units import LENGTH, System
from uhfplanner.views.charts.figure import Axis, Curve, Figure, Span, Stripe, round_span
from uhfplanner.views.charts.levels import distance_axis

_NOTHING_DBM = -300.0
_DEEPEST_DB = 20.0  # that is shown below what is needed


def level_figure(circuit: Circuit, cable: Cable, system: System, span: Span | None = None) -> Figure:
    unit, rows = LENGTH.unit(system), []
    budgets = {head: circuit.budget(head) for head in circuit.heads}
    for each in (each for each in circuit.spans if each.piece.cable is cable):
        power, link = circuit.power_dbm(each.head), budgets[each.head]
        needs = [
            power + gain + link.margin_db - each.sheet.beside_db
            for gain in (link.talk_out_db, link.talk_back_db)
        ]
        rows.append(
            sorted([(each.start, power + each.gain_db, *needs), (each.stop, power + each.end_db, *needs)])
        )
    live = np.reshape(sorted(rows), (-1, 4)).T
    dead = [each.stations for each in circuit.dead if each.cable is cable]
    rows += [[(station, *[_NOTHING_DBM] * 3) for station in stations] for stations in dead]
    stations, level = np.reshape(sorted(rows), (-1, 4)).T[:2]
    curves = [Curve("In the cable", stations / unit.size, level)]
    levels = (-60.0, 40.0)
    if live.size:
        curves.append(Curve("Needed for talk-out", live[0] / unit.size, live[2], "green", "dash"))
        curves.append(Curve("Needed for talk-back", live[0] / unit.size, live[3], "purple", "dashdot"))
        least = live[2:].min()
        levels = round_span(max(min(live[1].min(), least - 3), least - _DEEPEST_DB), live[1:].max() + 3)
    for state in ("starved", "overdriven"):
        found = [
            (station / unit.size, stage.input_dbm if state == "starved" else stage.output_dbm)
            for piece in circuit.cabling.pieces
            for station, joint in zip(piece.stations, piece.joints, strict=True)
            for stage in circuit.stages
            if piece.cable is cable and stage.state == state and stage.amplifier in joint.amplifiers
        ]
        if found:
            x, y = np.array(found).T
            curves.append(
                Curve(
                    state.capitalize(), x, y, "alarm" if state == "starved" else "orange", width=4, dots=True
                )
            )
    return Figure(
        distance_axis(f"Along {cable.feeder.name[:30]}", system, span, cable.course.length),
        Axis("Level", "dBm", levels),
        curves,
        stripes=[Stripe("Dead", (a / unit.size, b / unit.size), "alarm") for a, b in _merged(dead)],
    )


def _merged(stretches: list[tuple[float, float]]) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for start, stop in stretches:
        merged.append((merged.pop()[0] if merged and merged[-1][1] == start else start, stop))
    return merged
