"""Synthetic mine maps as scans and PDFs, with the outlines that they were drawn from."""

import io
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFilter, ImageFont
from shapely import affinity

from uhfplanner.files.picture import Tracer, read_page
from uhfplanner.mine.plan.underlay import Picture, Tracing, Underlay


@dataclass
class Mine:
    """In metres, from the bottom left corner of its sheet."""

    openings: shapely.Polygon
    width: float
    crossings: np.ndarray  # the middles of its intersections
    size: tuple
    portal: np.ndarray  # the two corners of the end of its drift

    @property
    def rings(self):
        return [np.array(each.coords) for each in (self.openings.exterior, *self.openings.interiors)]


def mine(seed, columns=6, rows=4, width=6.0, pillar=(18.0, 24.0), turn=None, margin=45.0):
    """Room and pillar, with a drift to the west."""
    rng = np.random.default_rng(seed)
    xs, ys = (np.cumsum([0, *(width + rng.uniform(*pillar, count))]) for count in (columns, rows))
    half = width / 2
    outer = shapely.box(-half, -half, xs[-1] + half, ys[-1] + half) | shapely.box(
        -5 * width, ys[1] - half, 0, ys[1] + half
    )
    pillars = [
        shapely.box(west + half, south + half, east - half, north - half).exterior
        for west, east in pairwise(xs)
        for south, north in pairwise(ys)
    ]
    points = [(-5 * width, ys[1] - half), (-5 * width, ys[1] + half), *((x, y) for x in xs for y in ys)]
    whole = shapely.GeometryCollection([shapely.Polygon(outer.exterior, pillars), shapely.MultiPoint(points)])
    whole = affinity.rotate(whole, rng.uniform(0, 90) if turn is None else turn)
    west, south, east, north = whole.bounds
    openings, points = affinity.translate(whole, margin - west, margin - south).geoms
    points = shapely.get_coordinates(points)
    return Mine(
        openings, width, points[2:], (east - west + 2 * margin, north - south + 2 * margin), points[:2]
    )


def scan(
    mine,
    across=16,
    *,
    line=2.0,
    fill=None,
    rock=None,
    text=False,
    grid=0,
    breaks=0,
    lines=(),
    rubbed=(),
    seed=0,
    fine=3,
):
    """With `across` pixels to a roadway. `lines` are drawn in, and discs (x, y, radius) `rubbed` out."""
    rng, scale = np.random.default_rng(seed), fine * across / mine.width
    size = [int(each * scale / fine) for each in mine.size]
    mine.size = tuple(each * fine / scale for each in size)
    image = Image.new("RGB" if fill else "L", [each * fine for each in size], "white")
    draw = ImageDraw.Draw(image)

    def pixels(points):
        return (
            (np.reshape(points, (-1, 2)) * (scale, -scale) + (-0.5, image.height - 0.5))
            .round()
            .ravel()
            .tolist()
        )

    for index, ring in enumerate(mine.rings):
        if fill or (rock and index):
            draw.polygon(pixels(ring), (rock or "white") if index else fill)
    for ring in (*mine.rings, *lines) if line else ():
        draw.line(pixels([*ring, ring[1]]), "black", round(line * fine), joint="curve")
    ribs = mine.openings.boundary
    spots = shapely.get_coordinates(shapely.line_interpolate_point(ribs, rng.uniform(0, ribs.length, breaks)))
    for *spot, radius in (*rubbed, *((*each, 0.08 * mine.width) for each in spots)):
        draw.circle(pixels(spot), radius * scale, "white")
    for step in np.arange(grid * rng.uniform(0.2, 0.8), max(mine.size), grid) if grid else ():
        draw.line(pixels([(step, 0), (step, mine.size[1])]), "gray", fine)
        draw.line(pixels([(0, step), (mine.size[0], step)]), "gray", fine)
    font = ImageFont.load_default(0.6 * mine.width * scale)
    for at in mine.crossings if text else ():
        words = rng.choice(["XC 48", "B9", "El 806.4", "#3", "O"])
        draw.text(pixels(at + rng.uniform(-0.4, 0.4, 2) * mine.width), words, "black", font, "mm")
    return image.reduce(fine)


def aged(image, seed=0):
    """On grey, unevenly lit paper, with blur, noise and dust."""
    rng = np.random.default_rng(seed)
    levels = np.atleast_3d(image.filter(ImageFilter.GaussianBlur(0.6))).astype(np.float32)
    y, x = np.ogrid[0 : 1 : 1j * image.height, 0 : 1 : 1j * image.width]
    levels = (40 + 0.75 * levels) * (1 - 0.3 * x - 0.1 * np.sin(5 * y))[..., None].clip(0, 1)
    levels += 6 * rng.standard_normal(levels.shape[:2], np.float32)[..., None]
    levels[rng.random(levels.shape[:2], np.float32) < 0.002] = 40
    return Image.fromarray(levels.clip(0, 255).astype(np.uint8).squeeze())


def saved(image, kind="PNG", **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def pdf(*pages, form="", entries=""):
    """Each page is its content stream, on 600 by 400 points. `/Mine Do` draws `form`, at half size."""

    def stream(content, keys=""):
        return f"<< {keys} /Length {len(content)} >>\nstream\n{content}\nendstream"

    resources = "/Resources << /Font << /F 3 0 R >> /XObject << /Mine 4 0 R >> >>"
    kids = " ".join(f"{5 + 2 * each} 0 R" for each in range(len(pages)))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
        stream(form, f"/Subtype /Form /BBox [0 0 2000 2000] /Matrix [.5 0 0 .5 0 0] {resources}"),
    ]
    for content in pages:
        page = f"/Type /Page /Parent 2 0 R /MediaBox [0 0 600 400] {entries} {resources}"
        objects += [f"<< {page} /Contents {len(objects) + 2} 0 R >>", stream(content)]
    text, table = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, each in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{each}\nendobj\n"
    count = len(objects) + 1
    trailer = f"trailer\n<< /Size {count} /Root 1 0 R >>\n"
    return f"{text}xref\n0 {count}\n{table}{trailer}startxref\n{len(text)}\n%%EOF".encode()


def stroked(mine):
    """Its ribs as a PDF's operators, at a point to the metre."""
    rings = (
        " ".join(f"{x:.4f} {y:.4f} {'l' if at else 'm'}" for at, (x, y) in enumerate(ring[:-1]))
        for ring in mine.rings
    )
    return "0.3 w " + " ".join(f"{each} s" for each in rings)


def underlay(content, span, width, clicks, closures=(), page=0, **settings):
    """With clicks and closures in metres."""
    tracing = Tracing(
        width=width,
        gap=0.3 * width,
        clicks=tuple((x / span, y / span) for x, y in clicks),
        closures=tuple(tuple((x / span, y / span) for x, y in each) for each in closures),
        **settings,
    )
    return Underlay(picture=Picture("map", page, content), edge=(span, 0.0), tracing=tracing)


def trace(content, mine, clicks=None, **more):
    """From one click, in the drift."""
    drift = 0.7 * mine.portal.mean(axis=0) + 0.3 * mine.crossings[1]
    laid = underlay(content, mine.size[0], mine.width, clicks or [drift], **more)
    return Tracer(read_page(laid.picture)).trace(laid)


def misfit(traced, openings):
    """How far a rib is out on average: the area that only one of them has, over the ribs' length."""
    return traced.openings.symmetric_difference(openings).area / openings.length


def doubts(traced):
    return [note for note in traced.notes if note.doubt]


KINDS = {
    "Clean lines": lambda mine, seed: saved(scan(mine)),
    "Heavy lines, fine scan": lambda mine, seed: saved(scan(mine, 48, line=9, fine=1)),
    "8 pixels to a roadway": lambda mine, seed: saved(scan(mine, 8, line=1)),
    "Aged JPEG": lambda mine, seed: saved(aged(scan(mine), seed), "JPEG", quality=60),
    "1-bit, speckled and broken": lambda mine, seed: saved(
        aged(scan(mine, 20, breaks=60, seed=seed), seed)
        .point(lambda level: 255 * (level > 105))
        .convert("1"),
        "TIFF",
        compression="group4",
    ),
    "Text in the openings": lambda mine, seed: saved(scan(mine, 20, text=True, seed=seed)),
    "Grid lines": lambda mine, seed: saved(scan(mine, grid=70, seed=seed)),
    "Aged, broken, text and grid": lambda mine, seed: saved(
        aged(scan(mine, 20, text=True, grid=70, breaks=30, seed=seed), seed), "JPEG", quality=70
    ),
    "Yellow openings, aged": lambda mine, seed: saved(
        aged(scan(mine, fill="#ffee70", text=True), seed), "JPEG"
    ),
    "Blue openings, no lines": lambda mine, seed: saved(
        scan(mine, fill="#80b0ff", line=0, grid=70, seed=seed)
    ),
    "Black pillars": lambda mine, seed: saved(scan(mine, rock="black", line=1)),
    "White on black": lambda mine, seed: saved(scan(mine).point(lambda level: 255 - level)),
}
