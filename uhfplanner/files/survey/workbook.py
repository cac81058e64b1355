"""The visible sheets of an XLSX workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from uhfplanner.errors import InputError
from uhfplanner.files.survey.cells import Cell
from uhfplanner.progress import Progress

_MOST_UNPACKED = 500 * 2**20
_STRICT = b"http://purl.oclc.org/ooxml/"
_TRANSITIONAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_HIDDEN_ROW = re.compile(rb"""row\b[^<>]*\s(hidden=["'](1|true)|ht=["']0(\.0*)?)["']""")


class Sheet(NamedTuple):
    name: str
    rows: Iterator[list[Cell]]
    hidden: frozenset[int]  # row numbers, from 1: hidden by hand, by a filter or in a folded group


def sheets_of(content: bytes, name: str, progress: Progress) -> Iterator[Sheet]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(each.file_size for each in archive.infolist()) > _MOST_UNPACKED:
            raise InputError(f"“{name}” is too large to read. Save the readings' sheet alone, as CSV.")
        parts = [each for each in archive.namelist() if each.endswith((".xml", ".rels"))]
        hides = any(_HIDDEN_ROW.search(archive.read(each)) for each in parts if "sheets/" in each)
        if any(_STRICT in archive.read(each) for each in parts if each.endswith((".rels", "workbook.xml"))):
            content = _transitional(archive, parts)
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions that it leaves out
        # The quick, read-only way does not tell which rows are hidden.
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=not hides, data_only=True)
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            if not hides:
                sheet.reset_dimensions()  # some programs record the wrong size
            heights = sheet.row_dimensions.items() if hides else ()
            hidden = frozenset(number for number, row in heights if row.hidden or row.ht == 0)
            yield Sheet(sheet.title, _rows(sheet, name, progress), hidden)


def _rows(sheet: Any, name: str, progress: Progress) -> Iterator[list[Cell]]:
    for number, row in enumerate(sheet.iter_rows(values_only=True)):
        if not number % 2000:
            progress(number / (number + 50_000), f"Reading {name}")
        yield [float(v) if type(v) in (int, float) else "" if v is None else str(v) for v in row]


def _transitional(archive: zipfile.ZipFile, parts: list[str]) -> bytes:
    """A Strict Open XML workbook under the ordinary namespaces, which alone openpyxl knows."""
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as ordinary:
        for part in parts:
            xml = re.sub(re.escape(_STRICT) + rb"(\w+)/", _TRANSITIONAL, archive.read(part))
            ordinary.writestr(part, re.sub(rb'\s(conformance|dateCompatibility)="\w+"', b"", xml))
    return copy.getvalue()
