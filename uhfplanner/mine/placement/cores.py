"""Follows the signals of two radios at once. The compiled loops that trace rays let other threads run."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, pairwise

from uhfplanner.mine.coverage import Coverage, Node
from uhfplanner.progress import stage


def followed(coverage: Coverage) -> Coverage:
    """With every radio's signal worked out."""
    if len(coverage.nodes) > 1:
        watch = stage(coverage.progress, 0.0, "Following the signal")
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(lambda node: node.signals(None, watch), coverage.nodes))
    return coverage


def one_ahead(nodes: Iterable[Node]) -> Iterator[Node]:
    """Each with its signal. The next one's is worked out while it is in use."""
    with ThreadPoolExecutor(2) as threads:
        begun = ((node, threads.submit(node.signals)) for node in nodes)
        for now, _ in pairwise(chain(begun, [None])):
            assert now
            now[1].result()
            yield now[0]
