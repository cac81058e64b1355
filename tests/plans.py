"""One small synthetic mine, for the tests of everything that shows or stores a plan."""

from dataclasses import replace

import ezdxf
import shapely

from uhfplanner.mine.plan import Label, Plan, Radio
from uhfplanner.mine.plan.generate import Grid, generate

PITCH = 75 * 0.3048  # 40 ft rooms and 35 ft pillars
EAST, NORTH = 795_000, 1_200_000  # ft: where the drawing has the first intersection


def at(column, row):
    return column * PITCH, row * PITCH


def grid_plan(entries=7, crosscuts=21, radio=(0, 3)):
    plan = Plan(title="Test mine", workings=generate(Grid(entries, crosscuts)), synthetic=True)
    return plan.adding(Radio(name="Base", points=(at(*radio),))) if radio else plan


def write_drawing(path, entries=7, crosscuts=11):
    """The same mine in survey feet, as closed polylines, with its first pillar drawn twice."""
    document = ezdxf.new(units=ezdxf.units.FT)
    rings = shapely.get_rings(generate(Grid(entries, crosscuts)).openings.geoms[0])
    for index, ring in enumerate([*rings, rings[1]]):
        corners = shapely.get_coordinates(ring)[:-1] / 0.3048 + (EAST, NORTH)
        layer = {"layer": "PILLARS" if index else "PERIM"}
        document.modelspace().add_lwpolyline(corners, close=True, dxfattribs=layer)
    document.saveas(path)
    return path


def named_drift(*marks, crosscuts=12, labelled=True):
    """Three entries of 20 ft under a low roof, with crosscuts 100 ft apart that are named XC 1 and on."""
    workings = generate(Grid(3, crosscuts, 20 * 0.3048, 20 * 0.3048, 80 * 0.3048, 60 * 0.3048))
    labels = tuple(Label(f"XC {each + 1}", (xc(each + 1)[0], -8.0)) for each in range(crosscuts))
    workings = replace(workings, labels=labels * labelled)
    return Plan(title="Drift", workings=workings, synthetic=True, marks=marks)


def xc(number, entry=1):
    """Of `named_drift`."""
    return (number - 1) * 100 * 0.3048, entry * 80 * 0.3048
