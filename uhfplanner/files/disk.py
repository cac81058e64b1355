"""Whole files in and out, with failures put in the user's words."""

import errno
import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from uhfplanner.errors import InputError

_REMEDIES = {
    errno.ENOSPC: "The disk is full. Free some space, or save somewhere else.",
    errno.EACCES: "It is read-only, or open in another program. Close it there, or save somewhere else.",
    errno.EROFS: "The disk is read-only. Save somewhere else.",
    errno.ENOENT: "Its folder does not exist. Choose another.",
    errno.EISDIR: "That is a folder. Give a file name.",
}


def read_bytes(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as file:
            if os.fstat(file.fileno()).st_size > most:
                raise InputError(f"“{path.name}” is larger than the limit of {most // 2**20} MB.")
            return file.read(most)
    except OSError as error:
        raise InputError(f"“{path}” cannot be opened: {error.strerror}. Check its name and folder.") from None


def write_bytes(path: Path, content: bytes) -> None:
    """Replaces the file in one step, so that a failure leaves the old one whole."""
    target = path.resolve()
    draft = target.with_name(f".{uuid.uuid4().hex[:12]}.tmp")
    try:
        if target.is_char_device() or target.is_fifo():
            target.write_bytes(content)
            return
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there is no old file, or this disk keeps no permissions
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        remedy = _REMEDIES.get(error.errno or 0, f"{error.strerror}. Save somewhere else.")
        raise InputError(f"“{path}” was not written, and nothing on disk has changed. {remedy}") from None
