"""Rays fly from wall to wall, and the antennas that they pass hear them."""

import math
from typing import Any

from uhfplanner.arrays import Bools, Floats, Ints
from uhfplanner.mine.propagation.compiled import compiled, inlined
from uhfplanner.mine.propagation.records import (
    IN_ROCK,
    LENGTH,
    LOWER,
    MOST_RUNS,
    OPEN,
    PANEL,
    RIB,
    SCATTERINGS,
    SECTORS,
    STOPPING,
    UPPER,
    Records,
)
from uhfplanner.mine.propagation.squares import Filed, Squares, square_at

STEPS_PER_ROOT_METRE = 8  # of the tables that go by a ray's length
THICKEST_ROCK = 14.0  # nepers, or 60 dB
_HAIR = 1e-6  # m


@compiled
def fly(
    rays: Records,
    squares: Squares,
    kind_of_square: Ints,
    passages: Records,
    conversion: float,
    least_power: float,
    walls: Records,
    walls_filed: Filed,
    panels: Records,
    panels_filed: Filed,
    discs: Records,
    discs_filed: Filed,
    runs_of_origin: Ints,
    roof_and_floor: Floats,
    heard: Floats,
    crossed: Bools,
) -> None:
    """Takes each ray to the wall that turns it; its `wall` is -1 if it is lost, or fades below `least_power`.

    `roof_and_floor[ground, polarisation, step]` turns a ray's power into path gain. What the discs hear is
    added to `heard`.
    """
    west, south, size, tiles = squares
    wall_starts, wall_items = walls_filed
    panel_starts, panel_items = panels_filed
    disc_starts, disc_items = discs_filed
    for number in range(len(rays)):
        ray = rays[number]
        x, y, dx, dy = ray.x, ray.y, ray.dx + 1e-30, ray.dy + 1e-30
        column, row = math.floor((x - west) / size), math.floor((y - south) / size)
        next_column = (west + (column + (dx > 0)) * size - x) / dx
        next_row = (south + (row + (dy > 0)) * size - y) / dy
        per_column, per_row = size / abs(dx), size / abs(dy)
        gone, lost_h, lost_v, sector, ray.wall = 0.0, 0.0, 0.0, -1, -1
        square = square_at(tiles, column, row)
        most_lost = math.log((ray.h + ray.v) / least_power + 1e-300)
        has_h, has_v = ray.h > 0 or conversion > 0, ray.v > 0 or conversion > 0
        while square >= 0 and ((has_h and lost_h < most_lost) or (has_v and lost_v < most_lost)):
            crossed[square] = True
            stop, met = min(next_column, next_row), -1
            for place in range(wall_starts[square], wall_starts[square + 1]):
                reach = _reach(walls[wall_items[place]], x, y, dx, dy, gone, ray.level)
                if reach <= stop:
                    stop, met = reach, wall_items[place]
            for place in range(panel_starts[square], panel_starts[square + 1]):
                reach = _reach(panels[panel_items[place]], x, y, dx, dy, gone, ray.level)
                if reach <= stop:
                    stop, met = reach, len(walls) + panel_items[place]

            passage = passages[kind_of_square[square]]
            if ray.level == IN_ROCK:
                lost_h = lost_v = lost_h + passage.rock_rate * (stop - gone)
                if lost_h > THICKEST_ROCK or not passage.rock_rate:
                    break
            else:
                if passage.height < ray.roof:
                    lower = math.log(ray.roof / passage.height)
                    lost_h, lost_v, ray.roof = lost_h + lower, lost_v + lower, passage.height
                # No wave grazes the ribs more gently than the lowest mode, so a longer flight pays as that.
                as_mode = 1.0 * ((gone + stop) / 2 > passage.bounce_length)
                rate_h = passage.rate[0] + as_mode * passage.rib_rate[0]
                rate_v = passage.rate[1] + as_mode * passage.rib_rate[1]
                for place in range(disc_starts[square], disc_starts[square + 1]):
                    spot = disc_items[place]
                    disc = discs[spot]
                    aside = (disc.x - x) * dy - (disc.y - y) * dx
                    if abs(aside) >= disc.radius or disc.level != ray.level:
                        continue
                    along, half = (disc.x - x) * dx + (disc.y - y) * dy, math.sqrt(disc.radius**2 - aside**2)
                    enters, leaves = max(along - half, gone), min(along + half, stop)
                    if not leaves > enters or _shares_a_run(ray, runs_of_origin, disc):
                        continue
                    on = (enters + leaves) / 2 - gone
                    h, v = _faded(ray, lost_h + rate_h * on, lost_v + rate_v * on, conversion * (gone + on))
                    length = ray.length + passage.stretch * on
                    step = _step_at(length, roof_and_floor.shape[2])
                    power = (
                        h * roof_and_floor[disc.ground, 0, step] + v * roof_and_floor[disc.ground, 1, step]
                    )
                    power *= (leaves - enters) * ray.roof / (math.pi * disc.radius**2)
                    if sector < 0:
                        sector = int(math.atan2(dy, dx) / math.tau * SECTORS + SECTORS + 0.5) % SECTORS
                    heard[spot, sector] += power
                    heard[spot, LENGTH] += power * length
                    heard[spot, SCATTERINGS] += power * ray.scatterings
                lost_h, lost_v = lost_h + rate_h * (stop - gone), lost_v + rate_v * (stop - gone)
                ray.length += passage.stretch * (stop - gone)
            gone = stop

            if met < 0:
                if next_column < next_row:
                    column, next_column = column + (1 if dx > 0 else -1), next_column + per_column
                else:
                    row, next_row = row + (1 if dy > 0 else -1), next_row + per_row
                square = square_at(tiles, column, row)
                continue
            wall = wall_at(walls, panels, met)
            if wall.kind == STOPPING:
                lost_h, lost_v = lost_h + wall.value, lost_v + wall.value
            elif wall.kind in (UPPER, LOWER) and (wall.x1 - wall.x0) * dy > (wall.y1 - wall.y0) * dx:
                ray.level = UPPER + LOWER - wall.kind  # it comes in by one roadway's rib, so is in the other
            elif wall.kind in (UPPER, LOWER) and wall.kind != ray.level:
                if ray.level == OPEN:
                    break
                ray.level = OPEN
            else:
                ray.h, ray.v = _faded(ray, lost_h, lost_v, conversion * gone * (ray.level != IN_ROCK))
                ray.x, ray.y = x + dx * (gone - _HAIR), y + dy * (gone - _HAIR)
                ray.wall, ray.square = met, square
                break


@inlined
def wall_at(walls: Records, panels: Records, number: int) -> Any:
    """Panels are numbered on from the walls, but kept apart: they move, and the walls are many."""
    return walls[number] if number < len(walls) else panels[number - len(walls)]


@inlined
def _step_at(length: float, steps: int) -> int:
    return min(int(STEPS_PER_ROOT_METRE * math.sqrt(max(length, 0.0))), steps - 1)


@inlined
def _reach(wall: Any, x: float, y: float, dx: float, dy: float, gone: float, level: int) -> float:
    """How far along the ray a wall stands, if that is beyond `gone`; or infinity."""
    left0, left1 = dx * (wall.y0 - y) - dy * (wall.x0 - x), dx * (wall.y1 - y) - dy * (wall.x1 - x)
    if (left0 > 0) == (left1 > 0):  # both pieces at a joint agree on its side, so no ray slips between them
        return math.inf
    along0, along1 = dx * (wall.x0 - x) + dy * (wall.y0 - y), dx * (wall.x1 - x) + dy * (wall.y1 - y)
    reach = along0 + (along1 - along0) * left0 / (left0 - left1)
    if wall.kind == RIB:
        return reach if (left0 > 0) == (level == IN_ROCK) and reach > gone - 2 * _HAIR else math.inf
    passes = level == IN_ROCK or (level == LOWER and wall.kind <= PANEL)
    return reach if reach > gone and not passes else math.inf


@inlined
def _shares_a_run(ray: Any, runs_of_origin: Ints, disc: Any) -> bool:
    """Whether the ray has kept to a run that the disc is in. The modes account for all such."""
    if ray.guided:
        for own in range(MOST_RUNS):
            for other in range(MOST_RUNS):
                if ray.guided >> own & 1 and runs_of_origin[ray.origin, own] == disc.runs[other]:
                    return True
    return False


@inlined
def _faded(ray: Any, lost_h: float, lost_v: float, converted: float) -> tuple[float, float]:
    """The ray's two powers after these losses: `physics.conversion.couple`, for one ray."""
    if not converted:
        return ray.h * math.exp(-lost_h) if ray.h else 0.0, ray.v * math.exp(-lost_v) if ray.v else 0.0
    half_gap = (lost_v - lost_h) / 2
    mean, split = (lost_h + lost_v) / 2 + converted, math.sqrt(half_gap**2 + converted**2)
    slow, fast = math.exp(split - mean), math.exp(-split - mean)
    kept, passed = (slow + fast) / 2, (slow - fast) / (2 * split)
    return (
        max((kept + passed * half_gap) * ray.h + passed * converted * ray.v, 0.0),
        max((kept - passed * half_gap) * ray.v + passed * converted * ray.h, 0.0),
    )


@compiled
def clear_of_walls(discs: Records, squares: Squares, walls: Records, filed: Filed) -> None:
    """Moves each disc, and shrinks it if it must, until no rib or stopping cuts it."""
    for number in range(len(discs)):
        disc = discs[number]
        for moves_left in range(12, -1, -1):
            gap, away_x, away_y = _nearest_wall(disc, squares, walls, filed)
            if gap > 0.99 * disc.radius or not moves_left:
                disc.radius = max(min(disc.radius, gap), 1e-3)
                break
            step = min(disc.radius - gap, gap + 0.01)  # any longer, and it might jump another wall
            disc.x, disc.y = disc.x + step * away_x, disc.y + step * away_y


@inlined
def _nearest_wall(disc: Any, squares: Squares, walls: Records, filed: Filed) -> tuple[float, float, float]:
    """Its distance, if it cuts the disc, and the direction away from it."""
    west, south, size, tiles = squares
    least, away_x, away_y = disc.radius + 0.0, 0.0, 0.0
    for column in range(int((disc.x - least - west) / size), int((disc.x + least - west) / size) + 1):
        for row in range(
            int((disc.y - disc.radius - south) / size), int((disc.y + disc.radius - south) / size) + 1
        ):
            square = max(square_at(tiles, column, row), 0)
            for place in range(filed.starts[square], filed.starts[square + 1]):
                wall = walls[filed.items[place]]
                ex, ey, px, py = wall.x1 - wall.x0, wall.y1 - wall.y0, disc.x - wall.x0, disc.y - wall.y0
                share = min(max((px * ex + py * ey) / (ex**2 + ey**2), 0.0), 1.0)
                px, py = px - share * ex, py - share * ey
                gap = math.sqrt(px**2 + py**2)
                if gap < least:
                    least, away_x, away_y = gap, px / (gap + 1e-30), py / (gap + 1e-30)
    return least, away_x, away_y
