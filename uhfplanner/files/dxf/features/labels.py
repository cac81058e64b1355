"""The text that names entries, crosscuts and parts of the mine."""

import re

import numpy as np
import shapely

from uhfplanner.files.dxf.drawing import DrawnLayer
from uhfplanner.files.dxf.ground import Ground
from uhfplanner.mine.plan import Label
from uhfplanner.mine.plan.workings import point_tuple

_NEAR = 8  # rooms
_LONGEST = 60  # characters
_FIGURE = re.compile(r"(el(ev)?\.?|z\s*=|h\s*=)?\s*[-+±]?\d+[.,]\d+\s*(m|ft|'|°|%)?|[-+]\d+\s*m?", re.I)


def labels_on(layer: DrawnLayer, ground: Ground) -> list[Label]:
    """Those near an opening, less elevations and notes."""
    texts = [(" ".join(each.words.split()), each.at[:2]) for each in layer.spots if each.kind == "text"]
    texts = [
        (words, at)
        for words, at in texts
        if 0 < len(words) <= _LONGEST
        and words.isprintable()
        and not _FIGURE.fullmatch(words)
        and np.isfinite(at).all()
    ]
    points = ground.frame.to_local(np.reshape([at for _, at in texts], (-1, 2)))
    near = shapely.dwithin(ground.whole, shapely.points(points), _NEAR * ground.room)
    return [
        Label(words, at)
        for (words, _), at, kept in zip(texts, point_tuple(points), near, strict=True)
        if kept
    ]
