"""Whatever becomes of the compiled loops' copy on disk, they run."""

import importlib.util
import sys
from concurrent.futures import Future
from types import ModuleType

import pytest

from uhfplanner.cli import console
from uhfplanner.mine.propagation import get_ready
from uhfplanner.mine.propagation.compiled import LOOPS
from uhfplanner.progress import Cancelled

SOURCE = "from uhfplanner.mine.propagation.compiled import compiled\n@compiled\ndef twice(x): return 2 * x\n"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Loads a loop, as a new run of the program does."""
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    monkeypatch.setattr(LOOPS, "called", {})
    monkeypatch.setattr(LOOPS, "compiling", False)
    (tmp_path / "loop.py").write_text(SOURCE)

    def start():
        spec = importlib.util.spec_from_file_location("loop", tmp_path / "loop.py")
        monkeypatch.setitem(sys.modules, "loop", module := importlib.util.module_from_spec(spec))
        spec.loader.exec_module(module)
        return module.twice

    return start


def test_a_copy_that_is_cut_short_is_replaced(start, tmp_path):
    assert start()(2) == 4
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(b"")
    assert start()(3) == 6
    assert index.stat().st_size


def test_a_full_disk_stops_nothing(start, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("numba.core.caching.IndexDataCacheFile._open_for_write", full)
    assert start()(2) == 4


def test_nor_does_having_nowhere_to_keep_it(start, tmp_path, monkeypatch):
    def read_only(path, exist_ok):
        raise PermissionError

    monkeypatch.setattr("os.makedirs", read_only)
    assert start()(2) == 4
    assert not list(tmp_path.rglob("*.nbi"))


def test_a_read_only_program_keeps_its_copy_in_the_users_cache(start, tmp_path, monkeypatch):
    monkeypatch.setattr("numba.misc.appdirs.AppDirs.user_cache_dir", str(tmp_path / "cache"))
    (tmp_path / "__pycache__").touch()  # which stops even an administrator
    assert start()(2) == 4
    assert list((tmp_path / "cache").rglob("*.nbi"))


def test_the_wait_for_compiling_is_explained_and_can_be_cancelled(start, monkeypatch):
    def cancel(share, step):
        raise Cancelled(step)

    monkeypatch.setattr("uhfplanner.mine.propagation.first_use._started", Future)
    loop = start()
    with pytest.raises(Cancelled, match="Starting the map"):
        get_ready(cancel)
    loop(2)
    start()
    with pytest.raises(Cancelled, match="the first time only"):
        get_ready(cancel)


@pytest.mark.parametrize("terminal", [True, False])
def test_only_a_person_at_a_terminal_is_told_of_the_wait(start, monkeypatch, capsys, terminal):
    monkeypatch.setattr("sys.stderr.isatty", lambda: terminal)
    with console.explaining_waits():
        start()(2)
    assert ("the first time only" in capsys.readouterr().err) == terminal


def test_the_next_run_compiles_nothing_until_a_file_of_steps_changes(start, tmp_path):
    for steps, compiles in (("", True), ("", False), ("# @inlined", True)):
        (tmp_path / "steps.py").write_text(steps)
        LOOPS.compiling = False
        assert start()(2) == 4
        assert LOOPS.compiling == compiles


def test_a_self_contained_program_finds_its_copy_from_any_folder(start, tmp_path, monkeypatch):
    """PyInstaller leaves no source, and gives code a relative path."""
    monkeypatch.setattr("sys.frozen", True, raising=False)
    monkeypatch.setattr("numba.misc.appdirs.AppDirs.user_cache_dir", str(tmp_path / "cache"))
    module = ModuleType("loop")
    module.__file__ = str(tmp_path / "program/loop.py")
    monkeypatch.setitem(sys.modules, "loop", module)
    for folder, compiles in (("here", True), ("there", False)):
        (tmp_path / folder).mkdir()
        monkeypatch.chdir(tmp_path / folder)
        LOOPS.compiling = False
        exec(compile(SOURCE, "loop.py", "exec"), vars(module))
        assert module.twice(2) == 4
        assert LOOPS.compiling == compiles
