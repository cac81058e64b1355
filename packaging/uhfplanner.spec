# The PyInstaller recipe for Linux, Windows and macOS. `python packaging/start.py build` runs it.

import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules

ROOT, WORK = Path(SPECPATH).parent, Path(workpath)
sys.path.insert(0, SPECPATH)

import bundle

found = Analysis(
    [str(ROOT / "uhfplanner/__main__.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / name), f"uhfplanner/{name}") for name in ("resources", "docs")],
    hiddenimports=collect_submodules("uhfplanner"),  # the views are imported by name
    excludes=bundle.UNUSED_MODULES,
    optimize=2,  # no docstrings
)
binaries, datas = bundle.without_unused(found.binaries, found.datas)
licences = bundle.licences([*found.pure, *binaries], WORK / "licences")
modules, icon = PYZ(found.pure), str(bundle.icon(WORK / "icon.png"))

# Windows and macOS need one program with no console, for the window, and one with, for the commands.
consoles = {"uhfplanner": True} if sys.platform == "linux" else {"UHF Planner": False, "uhfplanner": True}
shared = {"exclude_binaries": True, "icon": None if sys.platform == "linux" else icon}
programs = [EXE(modules, found.scripts, name=name, console=on, **shared) for name, on in consoles.items()]
binaries = bundle.stripped(binaries, WORK / "stripped")
folder = COLLECT(*programs, binaries, datas, licences, name="uhfplanner")
if sys.platform == "darwin":
    BUNDLE(folder, name="UHF Planner.app", icon=icon, info_plist={"LSBackgroundOnly": False})
bundle.check_size(Path(DISTPATH) / "uhfplanner")
