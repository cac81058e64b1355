"""A PDF page: as it looks and, where it was plotted from CAD, as the paths that it is drawn with."""

import ctypes
import math
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from uhfplanner.arrays import Floats
from uhfplanner.errors import InputError
from uhfplanner.files.picture.sheet import Box, Page, Sheet, planes_of
from uhfplanner.mine.plan.underlay import Picture
from uhfplanner.progress import Progress

_DOTS_PER_POINT, _LEAST_SIDE = 300 / 72, 4000  # that vectors are rendered at, at the least
_MOST_PIXELS, _LONGEST_SIDE = 140_000_000, 30_000
_SCAN_SHARE = 0.2  # of the page: pictures that cover more are the map, unless there are many paths too
_MANY_PIECES, _MOST_PIECES = 2000, 3_000_000
_DEEPEST = 32  # forms within forms
_CURVE_STEP = 4.0  # pixels

_ONE_AT_A_TIME = threading.Lock()  # PDFium is not thread-safe

_Placed = tuple[Any, Any]
"""A page object, and the matrix from its own coordinates to the page's."""


def count_pages(picture: Picture) -> int:
    with _opened(picture) as document:
        return len(document)


def read_page(picture: Picture, progress: Progress) -> Page:
    with _opened(picture) as document, closing(document[picture.page]) as page:
        progress(0.0, "Reading the page")
        objects = _objects(page, progress)
        paths, images = (
            [each for each in objects if each[0].type == kind]
            for kind in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE)
        )
        pieces = sum(raw.FPDFPath_CountSegments(path) for path, _ in paths)
        scanned = sum(_area(matrix) for _, matrix in images) > _SCAN_SHARE * math.prod(page.get_size())
        scanned = bool(images) and (not pieces or (scanned and pieces < _MANY_PIECES))
        size = _size(page, images if scanned else [])
        seen = _rendered(page, size, raw.FPDF_ANNOT, progress)
        if scanned or not pieces:
            return Page(picture, seen, seen)
        others = [each for each, _ in objects if each.type in (raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_IMAGE)]
        for each in others:
            raw.FPDFPageObj_SetIsActive(each, False)
        bare = _rendered(page, size, 0, progress) if others else seen
        if pieces > _MOST_PIECES:
            return Page(picture, seen, bare)
        return Page(picture, seen, bare, _pieces(paths, _to_pixels(page, size), progress))


@contextmanager
def _opened(picture: Picture) -> Iterator[Any]:
    try:
        with _ONE_AT_A_TIME, closing(pdfium.PdfDocument(picture.content)) as document:
            yield document
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise InputError(
                f"“{picture.name}” is locked with a password. Ask for a copy that has none."
            ) from None
        raise InputError(f"“{picture.name}” is damaged or cut short. Ask for another copy.") from None


def _objects(page: Any, progress: Progress) -> list[_Placed]:
    placed, within = [], {0: pdfium.PdfMatrix()}
    for count, each in enumerate(page.get_objects(max_depth=_DEEPEST)):
        if count % 2000 == 0:
            progress(0.0, "Reading the page")
        if each.type != raw.FPDF_PAGEOBJ_SHADING:  # which has no matrix
            within[each.level + 1] = each.get_matrix().multiply(within[each.level])
            placed.append((each, within[each.level + 1]))
    return placed


def _area(matrix: Any) -> float:
    return abs(matrix.a * matrix.d - matrix.b * matrix.c)


def _size(page: Any, scans: list[_Placed]) -> tuple[int, int]:
    """In pixels: a scan's own, or enough to tell a roadway's two ribs apart."""
    width, height = page.get_size()
    scale = max(_DOTS_PER_POINT, _LEAST_SIDE / max(width, height))
    if areas := [(_area(matrix), math.prod(image.get_px_size())) for image, matrix in scans]:
        finest = max(pixels / (area or math.inf) for area, pixels in areas if area >= max(areas)[0] / 4)
        scale = math.sqrt(finest) or scale
    scale = min(scale, math.sqrt(_MOST_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))
    return max(round(width * scale), 2), max(round(height * scale), 2)


def _rendered(page: Any, size: tuple[int, int], flags: int, progress: Progress) -> Sheet:
    """PDFium applies the page's rotation and crop box, each clipping path, and which layers are off."""

    def band(box: Box) -> Image.Image:
        _, top, width, bottom = box
        with closing(pdfium.PdfBitmap.new_native(width, bottom - top, raw.FPDFBitmap_BGR)) as bitmap:
            bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, bottom - top)
            raw.FPDF_RenderPageBitmap(bitmap, page, 0, -top, *size, 0, flags)
            return bitmap.to_pil()

    return Sheet(planes_of(size, band, progress))


def _to_pixels(page: Any, size: tuple[int, int]) -> Any:
    """The matrix from the page's coordinates, found from where three corners of the rendering lie."""
    converter = pdfium.PdfPosConv(page, (0, 0, *size, 0))
    pixels = [(0, 0), (size[0], 0), (0, size[1])]
    corners = [(*converter.to_page(*each), 1) for each in pixels]
    return pdfium.PdfMatrix(*np.linalg.solve(corners, pixels).ravel())


def _pieces(paths: list[_Placed], to_pixels: Any, progress: Progress) -> Floats:
    pieces: list[tuple[complex, complex]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for count, (path, matrix) in enumerate(paths):
        if count % 500 == 0:
            progress(count / len(paths), "Reading the page's lines")
        place, handles = matrix.multiply(to_pixels).on_point, []
        start = last = 0j
        for index in range(raw.FPDFPath_CountSegments(path)):
            segment = raw.FPDFPath_GetPathSegment(path, index)
            raw.FPDFPathSegment_GetPoint(segment, x, y)
            point, kind = complex(*place(x.value, y.value)), raw.FPDFPathSegment_GetType(segment)
            if kind == raw.FPDF_SEGMENT_MOVETO:
                start = last = point
                continue
            handles.append(point)
            if kind == raw.FPDF_SEGMENT_BEZIERTO and len(handles) < 3:
                continue
            ahead = _curve(last, *handles) if len(handles) == 3 else [point]
            ahead += [start] * bool(raw.FPDFPathSegment_GetClose(segment))
            pieces += zip([last, *ahead], ahead, strict=False)
            last, handles = ahead[-1], []
    ends = np.array(pieces, complex).reshape(-1, 2)
    ends = ends[np.isfinite(ends).all(axis=1) & (ends[:, 0] != ends[:, 1])]
    return np.stack((ends.real, ends.imag), axis=-1)


def _curve(a: complex, b: complex, c: complex, d: complex) -> list[complex]:
    """Points along a cubic Bézier curve, after its start."""
    steps = math.ceil(min(64, (abs(b - a) + abs(c - b) + abs(d - c)) / _CURVE_STEP)) or 1
    shares = (step / steps for step in range(1, steps + 1))
    return [a * (1 - t) ** 3 + 3 * t * (1 - t) * (b * (1 - t) + c * t) + d * t**3 for t in shares]
