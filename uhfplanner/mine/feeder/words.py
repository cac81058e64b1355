"""Sentences and tables about a leaky feeder, the same in the window, on the command line and on paper."""

from collections.abc import Iterator
from typing import NamedTuple

from uhfplanner.mine.feeder.cabling import Cable, Head
from uhfplanner.mine.feeder.circuit import Circuit, Stage
from uhfplanner.mine.naming import whereabouts
from uhfplanner.mine.plan import Amplifier, Point
from uhfplanner.model.units import FREQUENCY, LENGTH, RATE, System
from uhfplanner.physics.constants import DB_PER_NEPER

AMPLIFIER_HEADER = ("Amplifier", "From head end", "In", "Gain", "Out", "State", "Where")
_MOST_NAMED = 5
_OWN_ENTRY_ONLY = (
    "Below 200 MHz only a leaky feeder's own entry gets a level. The rest is not known, and is shown as "
    "dead. Radios, reflectors and end antennas count for nothing."
)


class Weakest(NamedTuple):
    """What a handheld has in hand each way, beside the cable where one head end's signal is weakest."""

    head: Head
    at: Point
    talk_out_db: float
    talk_back_db: float

    @property
    def spare_db(self) -> float:
        return min(self.talk_out_db, self.talk_back_db)


def weakest(circuit: Circuit, head: Head) -> Weakest:
    spans = (each for each in circuit.spans if each.head is head)
    span, link = min(spans, key=lambda each: each.end_db + each.sheet.beside_db), circuit.budget(head)
    gain = span.end_db + span.sheet.beside_db - link.margin_db
    return Weakest(head, span.at(span.length), gain - link.talk_out_db, gain - link.talk_back_db)


def sentence(circuit: Circuit, system: System) -> str:
    """How much of the cable a handheld beside it can talk through, both ways."""
    whole, good = sum(each.course.length for each in circuit.cabling.cables), 0.0
    needed = {head: circuit.budget(head).needed_db for head in circuit.heads}
    for span in circuit.spans:
        spare = span.gain_db + span.sheet.beside_db - needed[span.head]
        good += min(max(spare, 0) / max(span.sheet.loss_db_per_m, 1e-12), span.length)
    if good >= whole - 1e-3:
        return f"The crew can talk beside all {_length(whole, system)} of the cable."
    return f"The crew can talk beside {_length(good, system)} of the cable's {_length(whole, system)}."


def detail(circuit: Circuit) -> str:
    if not circuit.heads:
        return "No head end is working."
    worst = min((weakest(circuit, head) for head in circuit.heads), key=lambda each: each.spare_db)
    noise = circuit.noise_rise_db(worst.head)
    return (
        f"At the weakest, talk-out is {_in_hand(worst.talk_out_db)} and talk-back "
        f"{_in_hand(worst.talk_back_db)}"
        + f", after {noise:.1f} dB of amplifier noise" * (noise > 0.05)
        + "."
    )


def figures(circuit: Circuit, cable: Cable, system: System) -> str:
    """What one cable is taken to be, and on whose word."""
    return f"{cable.feeder.name} loses {_losses(circuit, cable, system)}"


def all_figures(circuit: Circuit, system: System) -> Iterator[str]:
    """`figures`, once for all the cables that are alike."""
    alike: dict[str, list[str]] = {}
    for cable in circuit.cabling.cables:
        alike.setdefault(_losses(circuit, cable, system), []).append(cable.feeder.name)
    for losses, names in alike.items():
        if len(names) == 1:
            yield f"{names[0]} loses {losses}"
        else:
            yield f"{'Every cable' if len(alike) == 1 else 'Each of ' + ', '.join(names)} loses {losses}"


def further_heads(circuit: Circuit) -> str:
    """What a layout with more than one head end takes for granted."""
    if (count := len(circuit.cabling.heads)) < 2:
        return ""
    return (
        f"Each of the {count:,} head ends is taken to have power and its own line to the surface, "
        "such as a borehole. The power and the lines are not priced."
    )


def _losses(circuit: Circuit, cable: Cable, system: System) -> str:
    sheet, kind = circuit.sheet(cable), circuit.cabling.kind(cable)
    typed = circuit.sheet(cable) != sheet.of(kind, circuit.scenario.frequency)
    source = "" if typed else f" {kind.note}"
    return (
        f"{RATE.write(sheet.loss_db_per_m / DB_PER_NEPER, system, 3)}, with a "
        f"median coupling loss of {sheet.median_coupling_db:.0f} dB.{source}"
    )


def amplifier_notes(circuit: Circuit) -> Iterator[str]:
    """The limits of each type in use, and on whose word."""
    kinds = (circuit.amplifier_type(each.amplifier) for each in circuit.stages)
    yield from dict.fromkeys(
        f"{each.name}: largest output {each.most_output:g} dBm, noise figure {each.noise_figure:g} dB. "
        f"{each.note}"
        for each in kinds
    )


def amplifier_rows(circuit: Circuit, system: System) -> list[tuple[Amplifier, list[str]]]:
    """Text for the columns of `AMPLIFIER_HEADER`, outward from the head ends. Dead ones come last."""
    plan, rows = circuit.cabling.plan, []
    for each in circuit.stages:
        levels = f"{each.input_dbm:.1f} dBm", f"{each.gain_db:.1f} dB", f"{each.output_dbm:.1f} dBm"
        signed = (level.replace("-", "−") for level in levels)
        rows.append((each.amplifier, [_length(each.distance, system), *signed, each.state]))
    fed = [each.amplifier for each in circuit.stages]
    for amplifier in (each for each in plan.active(Amplifier) if each not in fed):
        state = "off the cable" if amplifier in circuit.cabling.strays else "dead"
        rows.append((amplifier, ["", "", "", "", state]))
    return [(each, [each.name, *row, whereabouts(plan.workings, each.at)]) for each, row in rows]


def cautions(circuit: Circuit) -> Iterator[str]:
    if not circuit.scenario.guided:
        yield _OWN_ENTRY_ONLY
    yield from circuit.cabling.faults
    for state, worded in (("overdriven", _overdriven), ("starved", _starved)):
        if found := [each for each in circuit.stages if each.state == state]:
            others = [each.amplifier.name for each in found[1:]]
            more = f" and {len(others) - _MOST_NAMED} more" * (len(others) > _MOST_NAMED)
            yield worded(found[0]) + f" So too: {', '.join(others[:_MOST_NAMED])}{more}." * bool(others)
    frequency = circuit.scenario.frequency
    for cable in circuit.cabling.cables:
        kind, line = circuit.cabling.kind(cable), [each.feeder for each in circuit.cabling.line_of(cable)]
        typed = any(each.loss is not None for each in line) and any(each.coupling for each in line)
        if not (typed or 0.9 * kind.losses[0][0] <= frequency <= 1.1 * kind.losses[-1][0]):
            yield (
                f"The data sheet of “{kind.name}” does not reach {FREQUENCY.write(frequency, 'm')}, so its "
                "figures are guessed. Type the cable's loss and coupling loss."
            )


def _overdriven(stage: Stage) -> str:
    return (
        f"{stage.amplifier.name} is overdriven by {stage.excess_db:.1f} dB, and is held to its largest "
        "output. Lower its gain or the head end's power, or move it further on."
    )


def _starved(stage: Stage) -> str:
    return (
        f"{stage.amplifier.name} is starved: it gets {stage.input_dbm:.0f} dBm, and gives "
        f"{stage.short_db:.0f} dB less than it should. Add an amplifier before it, or move it back."
    )


def _in_hand(margin_db: float) -> str:
    return f"{abs(margin_db):.0f} dB {'in hand' if margin_db >= 0 else 'short'}"


def _length(length: float, system: System) -> str:
    return LENGTH.write(length, system, 3)
