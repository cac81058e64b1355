"""Tells plain ground from ink, on paper that may be grey, tinted, unevenly lit or noisy."""

from functools import reduce

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from uhfplanner.arrays import Bools, Floats
from uhfplanner.files.picture.grid import Family, rub_out
from uhfplanner.files.picture.masks import without_specks
from uhfplanner.files.picture.sheet import NEUTRAL, Box, Sheet

Colour = tuple[float, ...]
"""Brightness and then any Cb and Cr, which are zero for grey, as they would be in an even light."""

_SAMPLES, _BLOCK = 1200, 20  # along the longer side, and along the side of a block that is lit evenly
_LEAST_CONTRAST, _SIGMAS = 22.0, 3.2  # that a mark stands out by: in levels of 255, and in the paper's noise
_TINT_WEIGHT = 1.5
_SPECK = 0.12  # roadway widths along the side of a square of the same area


class Paper:
    """One level of a sheet. A negative, or one that is mostly black, is turned to dark on light."""

    def __init__(self, sheet: Sheet, level: int) -> None:
        self._sheet, self._level = sheet, level
        self.size = width, height = sheet.size(level)
        stride = max(width, height) // _SAMPLES + 1
        bands = ((0, top, width, top + 1) for top in range(0, height, stride))
        sample = np.hstack([self._planes(box)[:, :, ::stride] for box in bands]).astype(np.float32)
        self._negative = bool(np.median(sample[0]) < 90)
        if self._negative:
            sample[0] = 255 - sample[0]
        self._gain = Image.fromarray(_evening(sample[0]))
        _lighten(sample, self._gain.resize(sample.shape[:0:-1], Image.Resampling.BILINEAR))
        counts = np.bincount(sample[0].astype(int).ravel(), minlength=256)
        commonest = ndimage.gaussian_filter1d(counts.astype(float), 3, mode="constant").argmax()
        plain = np.abs(sample[0] - commonest) < 40
        self.colour: Colour = tuple(np.median(sample[:, plain], axis=1).tolist())
        noise = 1.48 * np.median(np.abs(sample[0][plain] - self.colour[0]))
        self.contrast = max(_LEAST_CONTRAST, _SIGMAS * float(noise))

    def colour_at(self, pixel: Floats, radius: float) -> Colour:
        x, y, reach = int(pixel[0]), int(pixel[1]), max(round(radius), 1)
        box = (
            max(x - reach, 0),
            max(y - reach, 0),
            min(x + reach + 1, self.size[0]),
            min(y + reach + 1, self.size[1]),
        )
        return tuple(np.median(self._evened(box), axis=(1, 2)).tolist())

    def alike(self, one: Colour, other: Colour) -> bool:
        return bool(_difference(np.reshape(one, (-1, 1, 1)), other).item() < self.contrast)

    def grounds(
        self, box: Box, fills: tuple[Colour, ...], grid: tuple[Family, ...], width: float
    ) -> list[Bools]:
        """Where there is bare paper, and where each colour of fill is. Specks count as what is round them."""
        planes, colours = self._evened(box), (self.colour, *fills)
        if all(each[0] < self.colour[0] for each in fills):
            np.minimum(planes[0], self.colour[0], out=planes[0])  # glare, or a JPEG's halo, is paper
        if grid:
            # By brightness alone, since colour is held too coarsely to show how heavy a hairline is.
            ink = reduce(np.minimum, (np.abs(planes[0] - each[0]) for each in colours))
            rub_out(grid, planes, ink, box, width)
        differences = [_difference(planes, each) for each in colours]
        ink = reduce(np.minimum, differences)
        # A line is as wide as its darker half: its blurred skirts would close a narrow roadway.
        clear = (ink < self.contrast) | (ink < _darkest_near(ink) // 2)
        speck = max((_SPECK * width) ** 2, 3)
        return [~without_specks(~(clear & (each == ink)), speck) for each in differences]

    def _planes(self, box: Box) -> NDArray[np.uint8]:
        return np.stack([np.asarray(each) for each in self._sheet.part(self._level, box)])

    def _evened(self, box: Box) -> Floats:
        planes = self._planes(box).astype(np.float32)
        if self._negative:
            planes[0] = 255 - planes[0]
        left, top, right, bottom = np.multiply(box, self._gain.size * 2) / (self.size * 2)
        size = box[2] - box[0], box[3] - box[1]
        _lighten(planes, self._gain.resize(size, Image.Resampling.BILINEAR, (left, top, right, bottom)))
        return planes


def _darkest_near(ink: Floats) -> NDArray[np.uint8]:
    """Within two pixels."""
    near = np.pad(np.minimum(ink, 255).astype(np.uint8), 2)
    near = reduce(np.maximum, (near[by : by + ink.shape[0]] for by in range(5)))
    return reduce(np.maximum, (near[:, by : by + ink.shape[1]] for by in range(5)))


def _lighten(planes: Floats, gain: Image.Image) -> None:
    planes[1:] -= NEUTRAL
    planes *= np.asarray(gain)


def _difference(planes: Floats, colour: Colour) -> Floats:
    most = np.abs(planes[0] - colour[0])
    for plane, tint in zip(planes[1:], colour[1:], strict=True):
        np.maximum(most, _TINT_WEIGHT * np.abs(plane - tint), out=most)
    return most


def _evening(brightness: Floats) -> Floats:
    """For each block, what brings its paper to white. One that is all ink follows its neighbours."""
    block = min(_BLOCK, *brightness.shape)
    rows, columns = (each // block for each in brightness.shape)
    even = np.asarray(
        Image.fromarray(brightness).resize((columns * block, rows * block), Image.Resampling.NEAREST)
    )
    lightest = np.percentile(even.reshape(rows, block, columns, block), 90, axis=(1, 3))
    light = ndimage.grey_closing(np.pad(lightest, 6, mode="edge"), 7)[6:-6, 6:-6]
    return (255 / light.clip(max(0.45 * light.max(), 1))).astype(np.float32)
