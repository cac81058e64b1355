"""From a file to an ezdxf document, or to a message that says why not."""

import codecs
import gc
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, count, islice
from pathlib import Path

import ezdxf.recover
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ezdxf.lldxf.types import DXFTag

from uhfplanner.errors import InputError
from uhfplanner.files.dxf import limits
from uhfplanner.files.dxf.lettering import encoding_of, escaped
from uhfplanner.progress import Cancelled, Progress

_BINARY = b"AutoCAD Binary DXF\r\n\x1a\x00"
_DWG = re.compile(rb"AC(10\d\d|[12]\.\d)")
_SECTION = re.compile(rb"(?m)^[ \t]*0[ \t]*\n[ \t]*SECTION")
_ENTITIES = re.compile(rb"\n[ \t]*2[ \t]*\n[ \t]*ENTITIES|\x02\x00?ENTITIES\x00")
_ENTITY = re.compile(rb"\n *0\n[A-Z]|\x00\x00(?:LINE|VERTEX|LWPOLYLINE|INSERT|POINT|3DFACE|TEXT)\x00")
_DECIMAL_COMMA = re.compile(rb"(?m)^( *-?\d+),(\d+(?:[eE][-+]?\d+)? *)$")
_SAVE_AGAIN = "Open the drawing in CAD and save it again as DXF."
_REPAIRED = "The file was damaged and has been repaired: compare the plan with the map."
_OF_ANY_ENTITY = (6, 8, 60, 62, 67)  # group codes: line type, layer, visibility, colour and space
_BATCH = 2000  # tags
_STEP = "Reading the drawing"
_BYTES_PER_TAG = 12  # roughly: it only paces the progress bar


def open_document(path: Path, progress: Progress) -> tuple[Document, list[str]]:
    """The document, and what had to be repaired or guessed to open it."""
    progress(0.0, _STEP)
    data = _contents(path)
    if not data.startswith(_BINARY):
        data = _plain_text(data)
    _check(data, path.name)
    encoding, guessed = ("", False) if data.startswith(_BINARY) else encoding_of(data)
    remarks = [f"The drawing does not say how its text is coded. Names were read as {encoding}."] * guessed
    # ezdxf meets damage with almost any exception, from IndexError to struct.error.
    with collector_paused():
        try:
            return Document.load(_tags(data, encoding, progress)), remarks
        except (Cancelled, MemoryError):
            raise
        except Exception:
            progress(0.0, "Repairing the drawing")
        try:
            return _recovered(data, encoding), [_REPAIRED, *remarks]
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
    limits.refuse_past(limits.ENTITIES, sum(1 for _ in _ENTITY.finditer(data)), "entities")


def _tags(data: bytes, encoding: str, progress: Progress) -> Iterator[DXFTag]:
    if data.startswith(_BINARY):
        return _watched(binary_tags_loader(data), len(data), progress)
    light = b"\nLWPOLYLINE\n" in data
    data, unmarked = _past_r12(data) if light else data, light and b"AcDbPolyline" not in data
    tags = ascii_tags_loader(io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace"))
    return _watched(_marked(tags) if unmarked else tags, len(data), progress)


def _past_r12(data: bytes) -> bytes:
    """R12, which ezdxf assumes when no version is given, had no LWPOLYLINE."""
    if b"$ACADVER" in data:
        return data.replace(b"\nAC1009\n", b"\nAC1015\n", 1)
    version = b"9\n$ACADVER\n1\nAC1015\n"
    if b"\nHEADER\n" in data:
        return data.replace(b"\nHEADER\n", b"\nHEADER\n" + version, 1)
    return b"0\nSECTION\n2\nHEADER\n" + version + b"0\nENDSEC\n" + data


def _marked(tags: Iterator[DXFTag]) -> Iterator[DXFTag]:
    """Scripts write LWPOLYLINEs without the subclass marks that ezdxf needs to find their layers."""
    held: list[DXFTag] = []
    for tag in tags:
        if held and tag.code == 0:
            yield from (each for each in held if each.code in (0, 5))
            yield from (each for each in held if each.code in _OF_ANY_ENTITY)
            yield from (DXFTag(100, "AcDbEntity"), DXFTag(100, "AcDbPolyline"))
            yield from (each for each in held if each.code not in (0, 5, 100, *_OF_ANY_ENTITY))
            held = []
        if held or tag == (0, "LWPOLYLINE"):
            held.append(tag)
        else:
            yield tag


def _watched(tags: Iterator[DXFTag], size: int, progress: Progress) -> Iterator[DXFTag]:
    def batches() -> Iterator[list[DXFTag]]:
        for done in count(0, _BATCH):
            progress(0.5 * min(done * _BYTES_PER_TAG / size, 1.0), _STEP)
            if not (batch := list(islice(tags, _BATCH))):
                return
            yield batch

    return chain.from_iterable(batches())


def _recovered(data: bytes, encoding: str) -> Document:
    if encoding:
        data = escaped(data.decode(encoding, errors="replace")).encode()
    # Left to itself, ezdxf would recover "12,5" as 12, and give up at a line that is out of step.
    tags = ezdxf.recover.synced_bytes_loader(io.BytesIO(_DECIMAL_COMMA.sub(rb"\1.\2", data)))
    in_step = io.BytesIO()
    in_step.writelines(b"%d\n%s\n" % (tag.code, tag.value) for tag in tags)
    in_step.seek(0)
    return ezdxf.recover.read(in_step, errors="replace")[0]


@contextmanager
def collector_paused() -> Iterator[None]:
    """Loading makes millions of objects and no garbage; looking for some would double the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
