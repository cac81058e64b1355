"""From a file to a page of pixels. Its content tells its kind, whatever its name says."""

import io
from dataclasses import replace
from pathlib import Path

from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.files.picture import pdf, scans
from uhfplanner.files.picture.sheet import Page, Sheet
from uhfplanner.mine.plan.underlay import Picture
from uhfplanner.progress import Progress, unwatched

_LARGEST_FILE = 500 * 2**20
LARGEST_KEPT = 48 * 2**20  # so that saving, and the recovery copy, stay quick


def open_picture(path: Path) -> Picture:
    return Picture(path.name, 0, disk.read_bytes(path, _LARGEST_FILE))


def count_pages(picture: Picture) -> int:
    return pdf.count_pages(picture) if _is_pdf(picture) else scans.count_pages(picture)


def read_page(picture: Picture, progress: Progress = unwatched) -> Page:
    """A page of a file that is too large to keep comes back with a smaller file of its own."""
    page = pdf.read_page(picture, progress) if _is_pdf(picture) else scans.read_page(picture, progress)
    if len(picture.content) <= LARGEST_KEPT:
        return page
    return replace(page, picture=Picture(picture.name, 0, _packed(page.seen, progress)))


def _is_pdf(picture: Picture) -> bool:
    return b"%PDF-" in picture.content[:1024]


def _packed(sheet: Sheet, progress: Progress) -> bytes:
    """At full size, as the best JPEG that fits."""
    image = sheet.image(0)
    for quality in (90, 70, 40) if max(image.size) < 65_500 else ():
        progress(1.0, "Packing the picture")
        image.save(file := io.BytesIO(), "JPEG", quality=quality)
        if file.tell() <= LARGEST_KEPT:
            return file.getvalue()
    raise InputError(
        "The picture is too large to keep in a project. Crop it, or scan it at a lower resolution."
    )
