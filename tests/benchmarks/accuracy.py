"""Prints the figures of docs/checks.md: `python -m tests.benchmarks.accuracy`."""

from collections.abc import Iterable, Iterator

import numpy as np

from tests.physics import fullwave, printed, rough_corners
from tests.physics.printed import DB, FOOT, wavelength
from tests.physics.smooth import REPORT_TUNNELS, Smooth, low_tunnels, random_tunnels
from uhfplanner.physics import pillar
from uhfplanner.physics.conversion import peak_distance
from uhfplanner.physics.rates import mode_rates, wall_softness

Rows = Iterator[tuple[object, ...]]
SETS = {"reference": fullwave.FITTED, "held out": fullwave.HELD_OUT}


def report() -> Rows:
    cells = printed.table_cells()
    yield "Tables II to VI, as printed", f"{len(cells)} cells", f"{sum(cell.agrees for cell in cells)} agree"
    for cell in cells:
        if not cell.agrees:
            yield f"Misprint: Table {cell.name}", cell.printed, f"{cell.computed:.4g}"
    for mhz, value in printed.EVANESCENT.items():
        yield (
            f"Table VII, {mhz} MHz, dB/ft",
            value,
            f"{pillar.evanescent_rate(wavelength(mhz), 5) * DB * FOOT:.1f}",
        )
    for (mhz, conductivity), value in printed.ROCK.items():
        rate = pillar.rock_rate(wavelength(mhz), 5, conductivity) * DB * FOOT
        yield f"Table VIII, {mhz} MHz, {conductivity} S/m, dB/ft", value, f"{rate:.4g}"
    for mhz, value in printed.PEAK_DISTANCES.items():
        guide = printed.haulageway(mhz, as_printed=True)
        a_h, a_v = (mode_rates(guide, 1, 1, each).refraction[0] for each in ("h", "v"))
        yield f"Peak distance, {mhz} MHz, ft", value, f"{peak_distance(a_h, a_v) / FOOT:.1f}"
    for mhz, value in printed.MEASURED_SLOPES.items():
        yield f"Haulageway slope, {mhz} MHz, dB/100 ft", value, f"{printed.haulageway_slope(mhz):.2f}"


def mountings(smooth: Smooth) -> tuple[Smooth, ...]:
    return smooth, smooth.with_tx_on_rib(), smooth.with_tx_on_roof()


def report_tunnels() -> Rows:
    for smooth in REPORT_TUNNELS:
        mounted = mountings(smooth)
        coherent = " / ".join(f"{each.coherent_error_db():.2f}" for each in mounted)
        yield (
            smooth,
            f"{smooth.loss:.2f}",
            coherent,
            " / ".join(f"{each.mean_error_db():+.1f}" for each in mounted),
        )


def softness(smooth: Smooth) -> float:
    return float(
        wall_softness(smooth.guide.ribs if smooth.polarization == "h" else smooth.guide.roof_and_floor)
    )


def coherent_sum() -> Rows:
    for least_loss in (0, 1.2, 2.4):
        tunnels = list(random_tunnels(100, least_loss))
        errors = np.array([each.coherent_error_db() for each in tunnels])
        missed = [softness(each) for each, error in zip(tunnels, errors, strict=True) if error > 1.5]
        misses = f"{len(missed)} (wall softness {min(missed):.3f} or more)" if missed else 0
        yield f"{least_loss} to 3", len(tunnels), f"{errors.mean():.2f}", f"{errors.max():.2f}", misses


def low_roofs() -> Rows:
    tunnels = list(low_tunnels(100))
    errors, soft = np.array([(each.edge_error_db(), softness(each)) for each in tunnels]).T
    for name, some in (("Up to 0.1", errors[soft <= 0.1]), ("Over 0.1", errors[soft > 0.1])):
        yield name, len(some), *(f"{each:+.1f}" for each in np.percentile(some, [50, 10, 90]))


def free_space() -> Rows:
    errors = [
        [each.near_error_db() for each in (*mountings(smooth), smooth.with_tx_on_rib().with_tx_on_roof())]
        for smooth in random_tunnels(300)
    ]
    places = ("Clear of the walls", "On a rib", "On the roof", "Where rib meets roof")
    for place, column in zip(places, np.transpose(errors), strict=True):
        yield place, f"{np.median(column):.1f}", f"{column.max():.1f}"


def plates() -> Rows:
    for label, name in SETS.items():
        for case in fullwave.cases(name, plate=True):
            model = fullwave.lowest_mode_coupling_db(case.scenario)
            yield case, label, f"{case['mode1_db']:.1f}", f"{model:.1f}", f"{model - case['mode1_db']:+.1f}"


def bare_corners() -> Rows:
    for label, name in SETS.items():
        for case in fullwave.cases(name, plate=False):
            modes = {"first4_db": 4, "mode1_db": 1, "all_db": None}
            errors = (fullwave.bare_coupling_db(case.scenario, n) - case[key] for key, n in modes.items())
            yield case, label, f"{case['first4_db']:.1f}", *(f"{error:+.1f}" for error in errors)


def rough_ribs() -> Rows:
    for name, (first, *_) in rough_corners.WALKS.items():
        errors = rough_corners.errors_db(name)
        size = "{width_m} x {height_m} m, {frequency_mhz} MHz, K {permittivity}".format(**first)
        figures = (
            f"{np.median(errors):+.1f}",
            *(f"{each:.1f}" for each in np.percentile(abs(errors), [50, 90])),
        )
        yield (
            f"{name.capitalize()}: {size}",
            f"{100 * float(first['roughness_m']):.0f}",
            first["set"],
            *figures,
        )


def show(header: str, rows: Iterable[tuple[object, ...]]) -> None:
    print(f"| {header} |\n" + "|---" * (header.count("|") + 1) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |")
    print()


if __name__ == "__main__":
    show("Check | Report | Model", report())
    show("Tunnel | Loss, dB/100 ft | Coherent error, dB | Mean less images, dB", report_tunnels())
    show("Loss, dB/100 ft | Tunnels | Average error, dB | Worst, dB | Over 1.5 dB", coherent_sum())
    show("Wall softness | Tunnels | Median, dB | One in ten is below | One in ten is above", low_roofs())
    show("Fixed antenna | Median, dB | Worst, dB", free_space())
    show("Plate | Set | Full wave, dB | Model, dB | Error, dB", plates())
    show("Bare corner | Set | Modes 1-4, dB | Error in modes 1-4 | In mode 1 | In all modes", bare_corners())
    show("Corner | Roughness, cm | Set | Median error | Median size | 90th percentile", rough_ribs())
