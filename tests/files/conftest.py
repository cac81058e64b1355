from dataclasses import replace

import pytest

from uhfplanner.files.dxf import build, guess, read_drawing


@pytest.fixture
def read(tmp_path):
    def saved_and_read(document):
        document.saveas(tmp_path / "mine.dxf")
        return read_drawing(tmp_path / "mine.dxf")

    return saved_and_read


@pytest.fixture
def load(read):
    def imported(document, **corrections):
        drawing = read(document)
        return build(drawing, replace(guess(drawing), **corrections))

    return imported
