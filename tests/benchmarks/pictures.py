"""Tracing's accuracy and cost: `python -m tests.benchmarks.pictures`. Times are CPU time."""

import multiprocessing
import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from tests.benchmarks.coverage import watch_memory
from tests.files import pictures
from uhfplanner.files import project as project_file
from uhfplanner.files.picture import Tracer, open_picture, read_page
from uhfplanner.mine.plan import Frame, Plan, Workings
from uhfplanner.project import Project

SEEDS = range(100, 120)
SHEETS = ("1-bit TIFF", "Grey JPEG", "Colour PNG", "Vector PDF")


def accuracy(kind: str) -> str:
    """Every third mine has rooms as wide as its pillars, and every fourth lies square to the sheet."""
    misfits, whole, doubted = [], 0, 0
    for seed in SEEDS:
        stone = {"width": 12, "pillar": (11, 16), "margin": 60} if seed % 3 == 2 else {}
        mine = pictures.mine(seed, turn=0 if seed % 4 == 3 else None, **stone)
        traced = pictures.trace(pictures.KINDS[kind](mine, seed), mine)
        misfits.append(pictures.misfit(traced, mine.openings) / mine.width)
        right = (
            Workings(traced.openings, Frame()).pillars == len(mine.openings.interiors) and misfits[-1] < 0.05
        )
        whole += right
        if right:
            continue
        worst = max(
            shapely.get_parts((traced.openings ^ mine.openings).buffer(-0.1 * mine.width)), key=shapely.area
        )
        places = shapely.multipoints(
            np.reshape([at for each in pictures.doubts(traced) for at in each.positions], (-1, 2))
        )
        doubted += traced.escaped or worst.distance(places) < mine.width
    cells = [kind, f"{100 * np.median(misfits):.1f} %", whole, doubted, len(SEEDS) - whole - doubted]
    return f"| {' | '.join(map(str, cells))} |"


def _mine() -> pictures.Mine:
    mine = pictures.mine(100, columns=120, rows=84, turn=2, margin=60)
    mine.size = (3900, 3000)
    return mine


def write(kind: str, path: Path) -> None:
    mine = _mine()
    if kind == "Vector PDF":
        content = pictures.pdf(f"{pictures.stroked(mine)} BT /F 9 Tf 9 9 Td (Synthetic) Tj ET")
        path.write_bytes(content.replace(b"0 0 600 400", b"0 0 3900 3000"))
        return
    image = pictures.scan(mine, 20, grid=150, fill="#ffee70" if kind == "Colour PNG" else None, fine=1)
    if kind == "1-bit TIFF":
        image.point(lambda level: 255 * (level > 200)).convert("1").save(path, "TIFF", compression="group4")
    elif kind == "Grey JPEG":
        pictures.aged(image).save(path, "JPEG", quality=70)
    else:
        image.save(path, "PNG", compress_level=1)


def measure(kind: str, path: Path) -> str:
    mine, sizes, times = _mine(), watch_memory(), [time.process_time()]
    page = read_page(open_picture(path))
    times.append(time.process_time())
    drift, tracer = 0.7 * mine.portal.mean(axis=0) + 0.3 * mine.crossings[1], Tracer(page)
    for closures in ((), [np.add(mine.portal, (5, 0))]):
        laid = replace(
            pictures.underlay(b"", mine.size[0], mine.width, [drift], closures), picture=page.picture
        )
        traced = tracer.trace(laid)
        times.append(time.process_time())
    plan = Plan(title=kind, workings=Workings(traced.openings, Frame()), underlay=laid)
    project_file.save(Project(plan=plan), path.with_suffix(".uhfplan"))
    times.append(time.process_time())
    cells = [
        kind,
        f"{page.seen.width:,} × {page.seen.height:,}",
        f"{path.stat().st_size / 1e6:.1f} MB",
        f"{plan.workings.pillars:,}",
    ]
    cells += [f"{each:.1f} s" for each in np.diff(times)]
    return f"| {' | '.join(cells)} | {_frame_ms(page, laid):.0f} ms | {max(sizes) / 1e6:.0f} MB |"


def _frame_ms(page, underlay) -> float:
    """The slowest painting of the whole picture into 1,500 by 900 pixels, over nine zooms."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtCore import QRectF
    from PySide6.QtGui import QPainter, QPixmap

    from uhfplanner.views.launch import application
    from uhfplanner.views.mine.camera import Camera
    from uhfplanner.views.mine.underlay.backdrop import Backdrop
    from uhfplanner.views.theme import LIGHT

    application()
    pixmap, times = QPixmap(1500, 900), []
    pixmap.fill(LIGHT.colour("rock"))
    for scale in np.geomspace(0.3, 10, 9):
        start = time.process_time()
        with QPainter(pixmap) as painter:
            Backdrop(page.seen, underlay, LIGHT, True)(
                painter, Camera(QRectF(pixmap.rect()), (1900, 1500), scale)
            )
        times.append(time.process_time() - start)
    return 1000 * max(times)


def main() -> None:
    print(
        "| Picture | Rib out by | Right | Wrong, and doubted there | Wrong, and not |\n|---|---|---|---|---|"
    )
    for kind in pictures.KINDS:
        print(accuracy(kind), flush=True)
    print("\n| Sheet | Pixels | File | Pillars | Read | First click | A closure | Save | Repaint | Memory |")
    print("|---" * 10 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for kind in SHEETS:
            for step in (write, measure):
                with multiprocessing.get_context("spawn").Pool(1) as pool:  # each case's memory is its own
                    row = pool.apply(step, (kind, Path(folder) / "sheet"))
            print(row, flush=True)


if __name__ == "__main__":
    main()
