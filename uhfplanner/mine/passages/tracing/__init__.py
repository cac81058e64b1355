"""From the outline of a mine's openings to its network of straight passages. See docs/tracing.md."""

import shapely

from uhfplanner.mine.passages.network import Network
from uhfplanner.mine.passages.tracing.chains import find_chains
from uhfplanner.mine.passages.tracing.chambers import with_chambers
from uhfplanner.mine.passages.tracing.junctions import find_junctions, find_mouths, pair_mouths
from uhfplanner.mine.passages.tracing.overruns import with_overruns
from uhfplanner.mine.passages.tracing.passages import lay_passages, split_long
from uhfplanner.mine.passages.tracing.ribs import sample_ribs
from uhfplanner.mine.passages.tracing.rock import standing_rock
from uhfplanner.mine.passages.tracing.runs import find_runs
from uhfplanner.mine.passages.tracing.sightlines import with_sightlines
from uhfplanner.mine.passages.tracing.stations import find_stations
from uhfplanner.progress import Progress, unwatched

__all__ = ["trace"]


def trace(openings: shapely.MultiPolygon, progress: Progress = unwatched) -> Network:
    """The passages of `openings`, which are in metres. Raises `InputError` if it has none."""
    progress(0.0, "Following the ribs")
    ribs = sample_ribs(openings)
    progress(0.1, "Finding the passages")
    chains = find_chains(ribs)
    progress(0.6, "Finding the intersections")
    stations, junctions = find_junctions(chains, find_stations(ribs, chains))
    progress(0.7, "Straightening the entries")
    stations, junctions = with_sightlines(ribs, stations, junctions)
    runs = find_runs(stations, pair_mouths(find_mouths(stations, junctions), junctions))
    progress(0.8, "Measuring the ribs")
    laid = split_long(lay_passages(ribs, stations, junctions, runs))
    rock = standing_rock(ribs, laid)
    if (opened := with_overruns(ribs, with_chambers(ribs, laid, rock.share.max(axis=1)))) is not laid:
        laid, rock = opened, standing_rock(ribs, opened)
    return Network(laid.nodes, laid.ends, laid.axes, laid.width, rock.standing, laid.straight)
