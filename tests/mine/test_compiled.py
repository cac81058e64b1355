"""Whatever becomes of the compiled loops' copy on disk, they run."""

import importlib.util
from concurrent.futures import Future

import pytest

from uhfplanner.mine.propagation import get_ready
from uhfplanner.progress import Cancelled

SOURCE = "from uhfplanner.mine.propagation.compiled import compiled\n@compiled\ndef twice(x): return 2 * x\n"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Loads a loop, as a new run of the program does."""
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    (tmp_path / "loop.py").write_text(SOURCE)

    def start():
        spec = importlib.util.spec_from_file_location("loop", tmp_path / "loop.py")
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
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


def test_the_wait_for_compiling_is_explained_and_can_be_cancelled(monkeypatch):
    def cancel(share, step):
        raise Cancelled(step)

    monkeypatch.setattr("uhfplanner.mine.propagation.first_use._started", Future)
    with pytest.raises(Cancelled, match="the first time only"):
        get_ready(cancel)
