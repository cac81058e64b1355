"""Messages and file choosers. Text is always plain, since it may hold a user's own."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QDir, QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from uhfplanner.errors import InputError
from uhfplanner.files import disk
from uhfplanner.project import PICTURE_SUFFIXES
from uhfplanner.views.session import Session

Button = QMessageBox.StandardButton
_FOLDER = "lastfolder"  # a Qt search path that remembers the last folder used


def message(
    parent: QWidget | None,
    text: str,
    buttons: Button = Button.Ok,
    icon: QMessageBox.Icon = QMessageBox.Icon.Warning,
    details: str = "",
    labels: Mapping[Button, str] | None = None,
) -> Button:
    """`labels` renames buttons."""
    box = QMessageBox(icon, "UHF Planner", text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    for each, label in (labels or {}).items():
        box.button(each).setText(label)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def ask_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_folder()), f"{kinds};;All files (*)")
    return _chosen(Path(name)) if name else None


def ask_drawing(parent: QWidget) -> Path | None:
    return ask_open(parent, "Import a drawing", kind("DXF drawing, PDF or scan", (".dxf", *PICTURE_SUFFIXES)))


def kind(name: str, suffixes: tuple[str, ...]) -> str:
    """A file chooser's filter."""
    return f"{name} ({' '.join(f'*{each} *{each.upper()}' for each in suffixes)})"


def ask_save(parent: QWidget, title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` maps each suffix to its description. The path that comes back has one of them."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    name = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name)[-100:]  # it may hold a plan's title
    chosen, picked = QFileDialog.getSaveFileName(parent, title, str(_folder() / name), ";;".join(filters))
    if not chosen:
        return None
    path = Path(chosen)
    if path.suffix.lower() not in kinds:
        path = Path(chosen + filters.get(picked, next(iter(kinds))))
        question = f"“{path.name}” already exists. Replace it?"
        if disk.exists(path) and message(parent, question, Button.Yes | Button.No) != Button.Yes:
            return None
    return _chosen(path)


def export(
    parent: QWidget, session: Session, name: str, kinds: dict[str, str], content: Callable[[str], bytes]
) -> None:
    """Asks where, and writes what `content` gives for the chosen suffix."""
    if path := ask_save(parent, "Export", name, kinds):
        write(session, path, lambda: content(path.suffix.lower()))


def write(session: Session, path: Path, content: Callable[[], bytes]) -> None:
    try:
        disk.write_bytes(path, content())
    except InputError as error:
        session.refused.emit(str(error))
    else:
        session.told.emit(f"Wrote {path}")
        session.wrote.emit(path)


def _folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    candidates = (Path(each) for each in (*QDir.searchPaths(_FOLDER), documents))
    return next((each for each in candidates if each.is_dir()), Path.home())


def _chosen(path: Path) -> Path:
    QDir.setSearchPaths(_FOLDER, [str(path.parent)])
    return path
