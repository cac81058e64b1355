"""A plan from a PDF page or a scan (docs/pictures.md)."""

from uhfplanner.files.picture.reading import count_pages, open_picture, read_page
from uhfplanner.files.picture.sheet import Page, Sheet
from uhfplanner.files.picture.tracer import Traced, Tracer

__all__ = ["Page", "Sheet", "Traced", "Tracer", "count_pages", "open_picture", "read_page"]
