"""A picture's pixels, held compactly and at every size."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image, ImageFilter

from uhfplanner.arrays import Floats
from uhfplanner.mine.plan.underlay import Picture
from uhfplanner.progress import Progress

Box = tuple[int, int, int, int]
"""Left, top, right and bottom, in pixels."""

_BAND = 512  # rows
_SMALLEST = 256  # pixels along the longer side
NEUTRAL, _FAINTEST_TINT = 128, 6  # of the two colour differences


class Sheet:
    """Brightness in full and, as in a JPEG, any colour at half size. Each level halves the one before."""

    def __init__(self, planes: list[Image.Image]) -> None:
        self.planes, self._levels = planes, [[plane] for plane in planes]
        self.width, self.height = planes[0].size
        while max(self._levels[0][-1].size) > _SMALLEST:
            for levels in self._levels:
                levels.append(levels[-1].reduce(2))
        self._sharpened = {
            level: each.filter(ImageFilter.UnsharpMask(1.5, min(30 * 2**level, 600), 0))
            for level, each in enumerate(self._levels[0])
            if level > 1
        }

    def level_for(self, shrink: float) -> int:
        """The smallest level that is shrunk by no more than this."""
        return min(int(math.log2(max(shrink, 1))), len(self._levels[0]) - 1)

    def size(self, level: int) -> tuple[int, int]:
        return self._levels[0][level].size

    def part(self, level: int, box: Box) -> list[Image.Image]:
        """Brightness and then, if there is colour, Cb and Cr."""
        brightness = self._levels[0][level].crop(box)
        if level:
            return [brightness, *(tint[level - 1].crop(box) for tint in self._levels[1:])]
        halved = (box[0] / 2, box[1] / 2, box[2] / 2, box[3] / 2)
        tints = (
            tint[0].resize(brightness.size, Image.Resampling.BILINEAR, halved) for tint in self._levels[1:]
        )
        return [brightness, *tints]

    def image(self, level: int, box: Box | None = None) -> Image.Image:
        """To look at, in grey or RGB. Small levels are sharpened, or a hairline would fade from them."""
        planes = self.part(level, box := box or (0, 0, *self.size(level)))
        if level in self._sharpened:
            planes[0] = self._sharpened[level].crop(box)
        return Image.merge("YCbCr", planes).convert("RGB") if planes[1:] else planes[0]

    def to_pixels(self, spots: ArrayLike) -> Floats:
        """Right and down from the top left corner."""
        return np.reshape(spots, (-1, 2)) * (self.width, -self.width) + (0, self.height)

    def to_spots(self, pixels: ArrayLike) -> Floats:
        return (np.reshape(pixels, (-1, 2)) - (0, self.height)) / (self.width, -self.width)


@dataclass(frozen=True, eq=False)
class Page:
    picture: Picture  # as the project is to keep it
    seen: Sheet
    traced: Sheet  # the same; or, of a PDF that has vector paths, those alone
    paths: Floats = field(default_factory=lambda: np.empty((0, 2, 2)))  # as [piece, end, x or y] in pixels


def planes_of(
    size: tuple[int, int], band: Callable[[Box], Image.Image], progress: Progress
) -> list[Image.Image]:
    """For a `Sheet`. `band` gives part of the picture, in grey or RGB, so the whole is never held twice."""
    (width, height), tints = size, list[Image.Image]()
    brightness = Image.new("L", size)
    for top in range(0, height, _BAND):
        progress(top / height, "Reading the picture")
        part = band((0, top, width, min(top + _BAND, height)))
        if part.mode == "RGB":
            halves = part.reduce(2).convert("YCbCr").split()[1:]
            if any(np.abs(np.subtract(each.getextrema(), NEUTRAL)).max() > _FAINTEST_TINT for each in halves):
                tints = tints or [Image.new("L", (-(-width // 2), -(-height // 2)), NEUTRAL) for _ in halves]
                for tint, half in zip(tints, halves, strict=True):
                    tint.paste(half, (0, top // 2))
        brightness.paste(part.convert("L"), (0, top))
    return [brightness, *tints]
