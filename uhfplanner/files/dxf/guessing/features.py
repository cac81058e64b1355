"""Which layers hold stoppings, belts, gob, labels and the like."""

import re
from dataclasses import replace
from typing import Any

from uhfplanner.files.dxf import names
from uhfplanner.files.dxf.choices import Choices
from uhfplanner.files.dxf.drawing import Drawing, DrawnLayer
from uhfplanner.files.dxf.features.labels import labels_on
from uhfplanner.files.dxf.features.walls import wall_like
from uhfplanner.files.dxf.ground import Ground, dig

_FEWEST_WALLS = 2
_SURELY_WALLS = 0.7  # of the layer's length
_NUMBERED = re.compile(r"[A-Za-z]{0,2}[-_ ]?\d+")
_PLACE = re.compile(r"(?i)xc|x-?cut|entry|c/t|#|no\.")


def with_features(drawing: Drawing, choices: Choices) -> Choices:
    ground = dig(drawing, choices)
    if not len(ground.openings):
        return choices
    roles: dict[str, Any] = dict.fromkeys((*names.FEATURES, "label_layers"), ())
    for layer in drawing.layers:
        if layer.hidden or names.PLANNED.search(layer.name):
            continue
        if layer.name not in choices.ground_layers and (role := _role(layer, ground)):
            roles[role] += (layer.name,)
        if _names_places(layer, ground):
            roles["label_layers"] += (layer.name,)
    return replace(choices, **roles)


def _role(layer: DrawnLayer, ground: Ground) -> str | None:
    if not len(layer.lines) and all(each.kind in ("text", "annotation") for each in layer.spots):
        return None
    if role := names.feature_of(layer.name):
        return role
    if names.NOT_MINED.search(layer.name):
        return None
    walls, share = wall_like(layer, ground)
    return "stopping_layers" if len(walls) > _FEWEST_WALLS and share > _SURELY_WALLS else None


def _names_places(layer: DrawnLayer, ground: Ground) -> bool:
    """The numbers of pillars and survey stations name no place that a crew would know."""
    named = names.LABELS.search(layer.name)
    if not named and names.NOT_MINED.search(layer.name) and not re.search("(?i)te?xt|anno", layer.name):
        return False
    labels = labels_on(layer, ground)
    numbered = [each for each in labels if _NUMBERED.fullmatch(each.text) and not _PLACE.search(each.text)]
    return len(numbered) < 0.8 * len(labels) or bool(labels and re.search("(?i)cut|entr|xc", layer.name))
