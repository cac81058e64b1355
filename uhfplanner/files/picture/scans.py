"""PNG, JPEG, TIFF and BMP files, in any of their depths and colour models."""

import io
import math
import struct
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
from PIL import ExifTags, Image, UnidentifiedImageError

from uhfplanner.errors import InputError
from uhfplanner.files.picture.sheet import Box, Page, Sheet, planes_of
from uhfplanner.mine.plan.underlay import Picture
from uhfplanner.progress import Progress

MOST_PIXELS = 250_000_000
_FEWEST_PIXELS = 32  # along a side
_Turn = Image.Transpose
_UPRIGHTING = {
    2: _Turn.FLIP_LEFT_RIGHT,
    3: _Turn.ROTATE_180,
    4: _Turn.FLIP_TOP_BOTTOM,
    5: _Turn.TRANSPOSE,
    6: _Turn.ROTATE_270,
    7: _Turn.TRANSVERSE,
    8: _Turn.ROTATE_90,
}

Image.MAX_IMAGE_PIXELS = None  # a mine's map is past Pillow's own limit; MOST_PIXELS stands in for it


def count_pages(picture: Picture) -> int:
    with _opened(picture) as image:
        return getattr(image, "n_frames", 1) if image.format == "TIFF" else 1


def read_page(picture: Picture, progress: Progress) -> Page:
    with _opened(picture) as image:
        image.seek(picture.page)
        dots = [float(each) for each in image.info.get("dpi", (1, 1))]
        tall = dots[0] / dots[1] if min(dots) > 0 else 1.0  # a fax's pixels are not square
        width, height = image.size
        if width * height * max(tall, 1 / tall) > MOST_PIXELS or min(image.size) < _FEWEST_PIXELS:
            raise InputError(
                f"“{picture.name}” has {width:,} × {height:,} pixels. "
                f"Use a picture of at least {_FEWEST_PIXELS} "
                f"each way and at most {MOST_PIXELS // 10**6} million in all: crop it, or scan it again."
            )
        progress(0.0, "Reading the picture")
        image.load()  # which turns a TIFF upright
        if image.size != (width, height):
            tall = 1 / tall
        turn = _UPRIGHTING.get(image.getexif().get(ExifTags.Base.Orientation, 1))
        planes = planes_of(image.size, _bands(image), progress)
    if abs(tall - 1) > 0.01:
        across, down = max(1 / tall, 1), max(tall, 1)
        planes = [
            each.resize((math.ceil(each.width * across), math.ceil(each.height * down))) for each in planes
        ]
    sheet = Sheet(planes if turn is None else [each.transpose(turn) for each in planes])
    return Page(picture, sheet, sheet)


@contextmanager
def _opened(picture: Picture) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # of tags that are not used
            image = Image.open(io.BytesIO(picture.content), formats=("PNG", "JPEG", "TIFF", "BMP"))
            try:
                yield image
            finally:
                image.close()
    except InputError:
        raise
    except UnidentifiedImageError:
        raise InputError(
            f"“{picture.name}” is not a PDF, PNG, JPEG, TIFF or BMP that can be read. "
            "Open it in a viewer, and save it as PNG."
        ) from None
    except (OSError, EOFError, SyntaxError, ValueError, TypeError, LookupError, OverflowError, struct.error):
        raise InputError(f"“{picture.name}” is damaged or cut short. Ask for another copy.") from None


def _bands(image: Image.Image) -> Callable[[Box], Image.Image]:
    """Gives any part in 8-bit grey or RGB, with white paper behind what is transparent."""
    if image.mode[0] in "IF":  # deep greys seldom fill their range
        whitest = float(np.nanmax(np.asarray(image.resize((1024, 1024), Image.Resampling.NEAREST)))) or 1.0
        return lambda box: Image.fromarray(
            np.nan_to_num(np.asarray(image.crop(box), np.float32) * (255 / whitest))
            .clip(0, 255)
            .astype(np.uint8)
        )

    def band(box: Box) -> Image.Image:
        part = image.crop(box)
        if part.has_transparency_data:
            part = Image.alpha_composite(Image.new("RGBA", part.size, "white"), part.convert("RGBA"))
        return part.convert("L" if part.mode in ("1", "L") else "RGB")

    return band
