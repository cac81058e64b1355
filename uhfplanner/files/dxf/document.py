"""From a file to an ezdxf document, or to a message that says why not."""

import codecs
import gc
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import ezdxf.recover
from ezdxf.document import Drawing as Document
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ezdxf.lldxf.types import DXFTag

from uhfplanner.errors import InputError
from uhfplanner.files.dxf import limits
from uhfplanner.progress import Cancelled, Progress

_BINARY = b"AutoCAD Binary DXF\r\n\x1a\x00"
_DWG = re.compile(rb"AC(10\d\d|[12]\.\d)")
_SECTION = re.compile(rb"(?m)^[ \t]*0[ \t]*\n[ \t]*SECTION")
_ENTITIES = re.compile(rb"\n[ \t]*2[ \t]*\n[ \t]*ENTITIES|\x02\x00?ENTITIES\x00")
_ENTITY = re.compile(rb"\n *0\n[A-Z]|\x00\x00(?:LINE|VERTEX|LWPOLYLINE|INSERT|POINT|3DFACE|TEXT)\x00")
_DECIMAL_COMMA = re.compile(rb"(?m)^( *-?\d+),(\d+(?:[eE][-+]?\d+)? *)$")
_SAVE_AGAIN = "Open the drawing in CAD and save it again as DXF."
_STEP = "Reading the drawing"
_BYTES_PER_TAG = 12  # roughly: it only paces the progress bar


def open_document(path: Path, progress: Progress) -> tuple[Document, bool]:
    """The document, and whether it had to be repaired."""
    progress(0.0, _STEP)
    data = _contents(path)
    if not data.startswith(_BINARY):
        data = _plain_text(data)
    _check(data, path.name)
    # ezdxf meets damage with almost any exception, from IndexError to struct.error.
    with _collector_paused():
        try:
            return Document.load(_watched(_tags(data), len(data), progress)), False
        except (Cancelled, MemoryError):
            raise
        except Exception:
            progress(0.0, "Repairing the drawing")
        try:
            return _recovered(data), True
        except Exception as error:
            raise InputError(f"{path.name} is damaged beyond repair. {_SAVE_AGAIN}") from error


def _contents(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            if _DWG.match(file.read(6)):
                raise _dwg(path.name)
        limits.refuse_past(limits.MEGABYTES, path.stat().st_size / 1e6, "megabytes")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the name and the folder.") from error


def _dwg(name: str) -> InputError:
    return InputError(
        f"{name} is a DWG drawing, which cannot be read. Open it in CAD and use Save As > DXF, "
        "or convert it with the free ODA File Converter."
    )


def _plain_text(data: bytes) -> bytes:
    """Undo what text editors and mail do to a file."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8).lstrip()
    data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"SECTION " in data or b"SECTION\t" in data:
        return b"".join(line.rstrip() + b"\n" for line in io.BytesIO(data))
    return data


def _check(data: bytes, name: str) -> None:
    if not data:
        raise InputError(f"{name} is empty. {_SAVE_AGAIN}")
    if not data.startswith(_BINARY) and not _SECTION.search(data, endpos=100_000):
        if name.lower().endswith(".dwg"):
            raise _dwg(name)
        raise InputError(f"{name} is not a DXF drawing. Open the mine map in CAD and use Save As > DXF.")
    # Half a drawing could be recovered, but its missing pillars would pass for open ground.
    start = _ENTITIES.search(data)
    if not start or data.find(b"ENDSEC", start.end()) < 0:
        raise InputError(f"{name} is cut short: part of the drawing is missing. {_SAVE_AGAIN}")
    for count, _ in enumerate(_ENTITY.finditer(data), 1):
        limits.refuse_past(limits.ENTITIES, count, "entities")


def _tags(data: bytes) -> Iterator[DXFTag]:
    if data.startswith(_BINARY):
        return binary_tags_loader(data)
    try:
        data.decode()
        encoding = "utf-8"
    except UnicodeDecodeError:
        declared = dxf_stream_info(io.TextIOWrapper(io.BytesIO(data), "latin-1")).encoding
        encoding = "cp1252" if declared == "utf-8" else declared
    return ascii_tags_loader(io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace"))


def _watched(tags: Iterator[DXFTag], size: int, progress: Progress) -> Iterator[DXFTag]:
    for count, tag in enumerate(tags):
        if not count % 20_000:
            progress(0.5 * min(count * _BYTES_PER_TAG / size, 1.0), _STEP)
        yield tag


def _recovered(data: bytes) -> Document:
    # Left to itself, ezdxf would recover "12,5" as 12, and give up at a line that is out of step.
    tags = ezdxf.recover.synced_bytes_loader(io.BytesIO(_DECIMAL_COMMA.sub(rb"\1.\2", data)))
    in_step = io.BytesIO()
    in_step.writelines(b"%d\n%s\n" % (tag.code, tag.value) for tag in tags)
    in_step.seek(0)
    return ezdxf.recover.read(in_step, errors="replace")[0]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Loading makes millions of objects and no garbage; looking for some would double the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
