"""Whole files in and out, with failures put in the user's words."""

import errno
import os
import re
import shutil
import stat
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from uhfplanner.errors import InputError

_REMEDIES = {
    errno.ENOSPC: "The disk is full. Free some space, or save somewhere else.",
    errno.EACCES: "It is read-only, or open in another program. Close it there, or save somewhere else.",
    errno.EROFS: "The disk is read-only. Save somewhere else.",
    errno.ENOENT: "Its folder does not exist. Choose another.",
    errno.ENOTDIR: "Its folder does not exist. Choose another.",
    errno.EISDIR: "That is a folder. Give a file name.",
    errno.EINVAL: "This disk does not allow that name. Give a plainer one.",
    errno.ENAMETOOLONG: "The name is too long. Give a shorter one.",
}
_WAITS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # seconds between tries at a file that another program holds
_WINDOWS = os.name == "nt"
_WINDOWS_DEVICE = re.compile(r"(NUL|CON|PRN|AUX|COM[1-9]|LPT[1-9]):?", re.IGNORECASE)


def read_bytes(path: Path, most: int) -> bytes:
    try:
        if stat.S_ISDIR(_mode(path)):  # Windows would say that permission is denied
            raise InputError(f"“{path}” is a folder. Give a file in it.")
        with path.open("rb") as file:
            if os.fstat(file.fileno()).st_size > most:
                raise InputError(f"“{path.name}” is larger than the limit of {most // 2**20} MB.")
            return file.read(most)
    except OSError as error:
        raise InputError(f"“{path}” cannot be opened: {error.strerror}. Check its name and folder.") from None


def write_bytes(path: Path, content: bytes) -> None:
    """Replaces the file in one step, so that a failure leaves the old one whole."""
    try:
        mode = _mode(path)
        if stat.S_ISDIR(mode):
            raise IsADirectoryError(errno.EISDIR, "a folder")
        if stat.S_ISCHR(mode) or stat.S_ISFIFO(mode):
            path.write_bytes(content)
        elif mode and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, f"{error.strerror}. Save somewhere else.")
        raise InputError(f"“{path}” was not written, and nothing on disk has changed. {remedy}") from None


def remove(path: Path) -> None:
    """If it is there, and can be removed."""
    with suppress(OSError):
        _patiently(path.unlink)


def exists(path: Path) -> bool:
    """Unlike `Path.exists`, this takes a name that no file could have."""
    return bool(_mode(path))


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


def _mode(path: Path) -> int:
    """What kind of thing has this name; zero if nothing can be found."""
    if _WINDOWS and _WINDOWS_DEVICE.fullmatch(path.name):
        return stat.S_IFCHR
    try:
        return path.stat().st_mode
    except OSError:
        return 0


def _replace(target: Path, content: bytes) -> None:
    draft = target.parent / f".{uuid.uuid4().hex[:12]}.tmp"
    file = draft.open("xb")
    try:
        with file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there is no old file, or this disk keeps no permissions
            shutil.copymode(target, draft)
        _patiently(lambda: draft.replace(target))
    except BaseException:
        remove(draft)
        raise


def _patiently(action: Callable[[], object]) -> None:
    """On Windows a virus scanner or an indexer holds each new file for a moment."""
    for wait in _WAITS:
        try:
            action()
        except PermissionError:
            time.sleep(wait)
        else:
            return
    action()
