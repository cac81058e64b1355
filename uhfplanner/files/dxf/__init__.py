"""Mine plans from DXF drawings: `read_drawing` once, `guess`, then `build` as often as the user corrects.

This package loads ezdxf, shapely and scipy, so import it when it is first needed.
"""

from uhfplanner.files.dxf.building import Imported, build
from uhfplanner.files.dxf.choices import ROLES, Choices, Sheet
from uhfplanner.files.dxf.drawing import Drawing, DrawnLayer, read_drawing
from uhfplanner.files.dxf.guessing import guess, guess_rest
from uhfplanner.files.dxf.units import UNITS

__all__ = [
    "ROLES",
    "UNITS",
    "Choices",
    "Drawing",
    "DrawnLayer",
    "Imported",
    "Sheet",
    "build",
    "guess",
    "guess_rest",
    "read_drawing",
]
