"""What becomes of a ray at a wall: it is mirrored, scattered, or let into the rock.

A signal spans a hundred decibels, so rays are split where they are strong for their square and thinned out
where they are weak, with their powers scaled to match. Every part of the mine then gets its own rays.
Each ray draws its chances from its own seed, so a small change to the plan leaves most rays as they were.
"""

import math
from typing import Any

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.propagation.compiled import compiled, inlined
from uhfplanner.mine.propagation.flight import wall_at
from uhfplanner.mine.propagation.records import IN_ROCK, MOST_RUNS, OPEN, PANEL, Records
from uhfplanner.mine.propagation.ribs import Ribs

MOST_SPLIT = 64
_MIRRORED = 2  # rays, for each scattered one
_FAVOUR, _ALONG = 6.0, 0.12  # rays within this sine of a passage's heading go far, so more are followed
_GOLDEN = 0.5 * (math.sqrt(5) - 1)
_HAIR = 1e-6  # m


@compiled
def tally(
    rays: Records,
    kind_of_square: Ints,
    passages: Records,
    ribs: Ribs,
    walls: Records,
    panels: Records,
    struck: Floats,
) -> None:
    """Adds to `struck[square]` about what its walls will mirror of these rays, and what they will scatter."""
    steps = len(ribs.cosines)
    for number in range(len(rays)):
        ray = rays[number]
        if ray.wall >= 0:
            wall, passage = wall_at(walls, panels, ray.wall), passages[kind_of_square[ray.square]]
            tx, ty = wall.x1 - wall.x0, wall.y1 - wall.y0
            sin = (ray.dx * tx + ray.dy * ty) / math.sqrt(tx**2 + ty**2)
            row = min(int((math.asin(max(min(sin, 1), -1)) / math.pi + 0.5) * steps), steps - 1)
            h, v = ribs.mirrored[passage.ground, 0, row + 1], ribs.mirrored[passage.ground, 1, row + 1]
            struck[ray.square, 0] += (ray.h * h + ray.v * v) * passage.rib_share
            struck[ray.square, 1] += (ray.h + ray.v) * ribs.total[passage.ground, row] * passage.rib_share


@compiled
def bounce(
    rays: Records,
    first: int,
    onward: Records,
    count: int,
    kind_of_square: Ints,
    heading_of_square: Floats,
    passages: Records,
    ribs: Ribs,
    walls: Records,
    panels: Records,
    reflectors: Records,
    runs_of_origin: Ints,
    run_lines: Floats,
    struck: Floats,
    per_square: float,
) -> tuple[int, int]:
    """Adds what leaves the walls to `onward`, which holds `count`, for rays from `first` until it is full.

    Gives the next ray and the new count. Each square's `tally` is shared among about `per_square` rays.
    """
    mirrored, total, chances, scattered, cosines, correction = ribs
    steps = len(cosines)
    for number in range(first, len(rays)):
        ray = rays[number]
        if ray.wall < 0:
            continue
        if count + MOST_SPLIT + 2 > len(onward):
            return number, count
        wall, passage = wall_at(walls, panels, ray.wall), passages[kind_of_square[ray.square]]
        usual = struck[ray.square, 0] / (_MIRRORED * per_square)
        east, north = heading_of_square[ray.square, 0], heading_of_square[ray.square, 1]
        tx, ty = wall.x1 - wall.x0, wall.y1 - wall.y0
        size = math.sqrt(tx**2 + ty**2)
        in_front = tx * ray.dy < ty * ray.dx
        size *= 1 if in_front else -1
        tx, ty = tx / size, ty / size  # along the wall, with the ray's side on the left
        sin, cos = ray.dx * tx + ray.dy * ty, max(ray.dx * ty - ray.dy * tx, 0.0)
        power = ray.h + ray.v

        if wall.kind == PANEL:
            reflector, origin = reflectors[int(wall.value)], len(runs_of_origin) - 1 - int(wall.value)
            beyond = onward[count]
            onward[count] = ray
            beyond.x, beyond.y = ray.x + 2 * _HAIR * ray.dx, ray.y + 2 * _HAIR * ray.dy
            count += _kept(beyond, 0, reflector.passed, reflector.passed, usual, east, north)
            guided = _handed_on(ray, runs_of_origin, origin)
            share = reflector.turned * (in_front or reflector.two_sided)
            split = min(math.ceil(_FAVOUR * power * share / usual), MOST_SPLIT)
            for each in range(split):
                chance = (_chance(ray.seed, -1) + each * _GOLDEN) % 1
                out = sin + reflector.spread * math.tan(math.pi * (chance - 0.5))
                if abs(out) < 1:
                    onward[count] = ray
                    child = _turned(onward[count], tx, ty, out, 1)
                    child.origin, child.guided = origin, guided
                    count += _kept(child, 2 + each, share / split, share / split, usual, east, north)
            continue

        if ray.guided:
            ray.guided = _still_guided(ray, runs_of_origin, run_lines)
        if passage.rock_rate:
            inside = ray.level == IN_ROCK
            out = sin * passage.index if inside else sin / passage.index
            through_h, through_v = _transmitted(cos, out, 1 / passage.index if inside else passage.index)
            if abs(out) < 1:
                onward[count] = ray
                child = _turned(onward[count], tx, ty, out, -1)
                child.level, child.guided = OPEN if inside else IN_ROCK, 0
                h, v = through_h * passage.rib_share, through_v * passage.rib_share
                count += _kept(child, 1, h, v, usual, east, north)
            if inside:
                onward[count] = ray
                child = _turned(onward[count], tx, ty, sin, 1)
                count += _kept(child, 0, 1 - through_h, 1 - through_v, usual, east, north)
                continue

        ground, place = passage.ground, (math.atan2(sin, cos) / math.pi + 0.5) * steps
        row = min(int(place), steps - 1)
        before, part = int(place + 0.5), (place + 0.5) % 1
        h = (1 - part) * mirrored[ground, 0, before] + part * mirrored[ground, 0, before + 1]
        v = (1 - part) * mirrored[ground, 1, before] + part * mirrored[ground, 1, before + 1]
        onward[count] = ray
        child = _turned(onward[count], tx, ty, sin, 1)
        count += _kept(child, 0, h * passage.rib_share, v * passage.rib_share, usual, east, north)

        share = passage.rib_share * cos / cosines[row] * (1.0 if ray.scatterings else correction)
        wanted = min(per_square * power * share * total[ground, row] / struck[ray.square, 1], MOST_SPLIT)
        start = _chance(ray.seed, -1)
        for each in range(int(wanted + _chance(ray.seed, -2))):
            chance, low, high = (start + each * _GOLDEN) % 1, 0, steps
            while high - low > 1:
                middle = (low + high) >> 1
                low, high = (middle, high) if chances[ground, row, middle] <= chance else (low, middle)
            part = (chance - chances[ground, row, low]) / (
                chances[ground, row, high] - chances[ground, row, low]
            )
            out = math.sin(((low + part) / steps - 0.5) * math.pi)
            onward[count] = ray
            child = _turned(onward[count], tx, ty, out, 1)
            child.scatterings = min(ray.scatterings + 1, 100)
            weight = share / wanted * (1 - out**2) / cosines[low] ** 2
            h, v = scattered[ground, row, low, 0], scattered[ground, row, low, 1]
            child.h, child.v, child.seed = ray.h * h * weight, ray.v * v * weight, _mixed(ray.seed, 2 + each)
            count += 1
    return len(rays), count


@inlined
def _turned(ray: Any, tx: float, ty: float, sin: float, side: int) -> Any:
    """Sends it off at that sine from the normal, on the left of the wall or, for -1, on the right."""
    cos = side * math.sqrt(max(1 - sin**2, 0.0))
    ray.dx, ray.dy = sin * tx - cos * ty, sin * ty + cos * tx
    return ray


@inlined
def _kept(ray: Any, branch: int, h: float, v: float, usual: float, east: float, north: float) -> int:
    """Scales its powers. One that is weaker than `usual` survives by chance, and stands for the lost too."""
    off_heading = (ray.dx * north - ray.dy * east) / _ALONG
    survival = min((ray.h * h + ray.v * v) * (1 + (_FAVOUR - 1) / (1 + off_heading**2)) / usual, 1.0)
    ray.seed = _mixed(ray.seed, branch)
    if not _chance(ray.seed, -3) < survival:
        return 0
    ray.h, ray.v = ray.h * h / survival, ray.v * v / survival
    return 1


@inlined
def _transmitted(cos: float, sin_beyond: float, index: float) -> tuple[float, float]:
    """Fresnel's share of each polarisation that passes a face, into a medium of that relative index."""
    if abs(sin_beyond) >= 1:
        return 0.0, 0.0
    beyond = math.sqrt(1 - sin_beyond**2)
    both = 4 * index * cos * beyond
    return both / (index * cos + beyond) ** 2, both / (cos + index * beyond) ** 2


@inlined
def _still_guided(ray: Any, runs_of_origin: Ints, run_lines: Floats) -> int:
    """Its bits, less those of the runs whose ribs it is now outside."""
    guided = 0
    for own in range(MOST_RUNS):
        run = runs_of_origin[ray.origin, own]
        if ray.guided >> own & 1:
            aside = ray.x * run_lines[run, 0] + ray.y * run_lines[run, 1] - run_lines[run, 2]
            guided |= (abs(aside) < run_lines[run, 3]) << own
    return guided


@inlined
def _handed_on(ray: Any, runs_of_origin: Ints, panel: int) -> int:
    """The bits of a panel's runs, if the ray came by one of them: the modes turn there too."""
    guided, fed = 0, False
    for other in range(MOST_RUNS):
        guided |= (runs_of_origin[panel, other] >= 0) << other
        for own in range(MOST_RUNS):
            if ray.guided >> own & 1 and runs_of_origin[ray.origin, own] == runs_of_origin[panel, other]:
                fed = True
    return guided * fed


@inlined
def _mixed(seed: Any, branch: int) -> Any:
    """A new seed, by the SplitMix64 mixing function."""
    bits = seed + np.uint64(branch + 4) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ bits >> np.uint64(31)


@inlined
def _chance(seed: Any, branch: int) -> float:
    return np.int64(_mixed(seed, branch) >> np.uint64(11)) / 2.0**53
