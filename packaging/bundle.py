"""What goes into the self-contained program: the parts of `uhfplanner.spec` that are plain Python."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path
from urllib.request import urlopen

from PyInstaller.depend.bindepend import get_imports

Entry = tuple[str, str, str]
"""PyInstaller's: where a file goes, where it comes from, and its kind."""

ROOT = Path(__file__).resolve().parent.parent
MOST_BYTES = 500_000_000  # numba's compiler is much of it
UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("DBus", "Network", "PrintSupport", "Qml", "Quick", "Test", "UiTools")),
    *(f"scipy.{name}" for name in ("cluster", "integrate", "interpolate", "io", "signal", "stats")),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "ezdxf.addons"),
    *("PIL._avif", "PIL._imagingcms", "PIL._imagingft", "PIL._webp", "PIL.ImageQt", "PIL.ImageTk"),
    *("hypothesis", "matplotlib", "mypy", "psutil", "pygments", "pytest", "rich", "setuptools"),
    *("_ssl", "_hashlib", "curses", "readline", "sqlite3", "tkinter"),
]
_USED_PLUGINS = re.compile(r"q(xcb|wayland|offscreen|windows|cocoa|svg|svgicon)\.|xdg-shell|compose|style")
# Every Linux desktop has these, and its graphics drivers and fonts need its own versions of them.
_LEFT_TO_THE_SYSTEM = re.compile(
    r"lib(stdc\+\+|gcc_s|X11|Xau|Xdmcp|bsd|md|glib|gthread|pcre2|dbus|systemd|gcrypt|gpg|cap|lz4|zstd|"
    r"fontconfig|freetype|png16|brotli\w*|expat)[-.]"
)
_QT_NOTICE = """Qt and Qt for Python are © The Qt Company Ltd and others. They are used under the
GNU LGPL, version 3, as separate libraries that you may replace with your own builds.
Their source is at https://download.qt.io/official_releases/ and the licences of the code within Qt are at
https://doc.qt.io/qt-6/licenses-used-in-qt.html
"""


def without_unused(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Drops Qt's translations and spare plug-ins, and then each library that only those needed."""
    unused = {
        each
        for each in binaries
        if "plugins" in Path(each[0]).parts and not _USED_PLUGINS.search(Path(each[0]).name)
    }
    kept = [each for each in binaries if each not in unused]
    if sys.platform == "linux":
        spare = _needed_by(unused) - _needed_by(
            each for each in kept if each[2] == "EXTENSION" or "plugins" in each[0]
        )
        kept = [
            each
            for each in kept
            if Path(each[0]).name not in spare and not _LEFT_TO_THE_SYSTEM.match(each[0])
        ]
    names = {Path(each[0]).name for each in kept}
    datas = [each for each in datas if {"translations", "peegee"}.isdisjoint(Path(each[0]).parts)]
    return kept, [each for each in datas if each[2] != "SYMLINK" or Path(each[1]).name in names]


def stripped(binaries: list[Entry], folder: Path) -> list[Entry]:
    """Without debugging symbols. The libraries in a wheel's `.libs` folder would not survive that."""
    if sys.platform != "linux":
        return binaries
    copies, first = [], dict[str, str]()
    for name, source, kind in binaries:
        if kind == "BINARY" and ".libs" in name and first.setdefault(Path(name).name, name) != name:
            source, kind = f"../{first[Path(name).name]}", "SYMLINK"  # numpy and scipy each bring a copy
        if kind != "SYMLINK" and name.startswith(
            ("libpython", "python3", "ezdxf", "fontTools", "numpy/", "scipy/")
        ):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            subprocess.run(["strip", "-o", folder / name, source], check=True)
            source = str(folder / name)
        copies.append((name, source, kind))
    return copies


def _needed_by(binaries: Iterable[Entry]) -> set[str]:
    return {Path(name).name for _, source, _ in binaries for name, _ in get_imports(source)}


def licences(bundled: list[Entry], folder: Path) -> list[Entry]:
    """Gathers the licence of everything that is bundled."""
    shutil.rmtree(folder, ignore_errors=True)
    sources = {Path(source) for _, source, _ in bundled if source}
    for owner, text in (*_of_python(), *_of_packages(sources), *_of_qt(), *_of_system(sources)):
        (folder / owner).parent.mkdir(parents=True, exist_ok=True)
        (folder / owner).write_bytes(text)
    files = (each for each in folder.rglob("*") if each.is_file())
    return [(str(each.relative_to(folder.parent)), str(each), "DATA") for each in files]


def _of_python() -> Iterator[tuple[str, bytes]]:
    places = Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)
    yield (
        "Python/LICENSE.txt",
        next(path for each in places if (path := each / "LICENSE.txt").exists()).read_bytes(),
    )


def _of_packages(sources: set[Path]) -> Iterator[tuple[str, bytes]]:
    for package in metadata.distributions():
        files = {Path(str(each.locate())): each for each in package.files or ()}
        if package.name.lower() == "pyinstaller" or not sources.isdisjoint(files):  # its loader is bundled
            owner = f"{package.name}-{package.version}"
            yield f"{owner}/METADATA.txt", (package.read_text("METADATA") or "").encode()
            for path, name in files.items():
                if (
                    re.match(r"licen[sc]e|copying|notice", path.name, re.IGNORECASE)
                    and ".py" not in path.name
                ):
                    yield f"{owner}/{'_'.join(name.parts[1:])}", path.read_bytes()


def _of_qt() -> Iterator[tuple[str, bytes]]:
    """Qt's packages name their licence but do not hold its text."""
    yield "Qt/NOTICE.txt", _QT_NOTICE.encode()
    for name in ("LGPL-3", "GPL-3"):
        if (local := Path("/usr/share/common-licenses", name)).exists():
            yield f"Qt/{name}.txt", local.read_bytes()
        else:
            with urlopen(f"https://www.gnu.org/licenses/{name.lower()}.0.txt", timeout=60) as text:
                yield f"Qt/{name}.txt", text.read()


def _of_system(sources: set[Path]) -> Iterator[tuple[str, bytes]]:
    """Those of the libraries that come from Debian or Ubuntu."""
    libraries = [f"*/{each.resolve().name}" for each in sources if str(each).startswith(("/lib", "/usr/lib"))]
    if libraries and shutil.which("dpkg"):
        listing = subprocess.run(["dpkg", "--search", *libraries], capture_output=True, text=True).stdout
        for package in {line.partition(":")[0] for line in listing.splitlines()}:
            if (notice := Path("/usr/share/doc", package, "copyright")).exists():
                yield f"system/{package}.txt", notice.read_bytes()


def icon(path: Path) -> Path:
    """PyInstaller turns this PNG into the kind that each system wants."""
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImageReader

    reader = QImageReader(str(ROOT / "resources/icon.svg"))
    reader.setScaledSize(QSize(512, 512))
    if not reader.read().save(str(path)):
        sys.exit(f"The icon could not be drawn: {reader.errorString()}")
    return path


def check_size(folder: Path) -> None:
    size = sum(each.lstat().st_size for each in folder.rglob("*"))
    print(f"{folder} holds {size / 1e6:.0f} MB.")
    if size > MOST_BYTES:
        sys.exit(f"That is over the limit of {MOST_BYTES / 1e6:.0f} MB. Add to UNUSED_MODULES in bundle.py.")
