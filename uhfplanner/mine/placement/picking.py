"""The fewest reflectors that are expected to make up what is short."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import block_array, csr_array, eye_array

from uhfplanner.arrays import Bools, Ints
from uhfplanner.mine.placement.trials import Trial, Trials, serving_nodes

_MOST_MOUNTS = 120  # offered to the solver
_MOST_TERMS = 2500  # in its matrix: it cannot be cancelled, so it gets only what it solves at once
_MOST_NODES = 20  # of its search tree


class Picks:
    """Reflectors in the order of what they add, with the shortfall expected after each."""

    def __init__(self, trials: Trials, lighting: csr_array, lit: Bools, free: Bools) -> None:
        self._trials, self._lighting, self._lit, self._free = trials, lighting, lit, free
        self.mounts: list[int] = []
        self.shortfalls = [trials.needs.shortfall(lit)]  # with none of them, one, two ...
        self._take_greedily(free)
        if len(self.mounts) > 1:
            self._drop_spares()

    def _spots(self, mount: int) -> Ints:
        return self._lighting.indices[self._lighting.indptr[mount] : self._lighting.indptr[mount + 1]]

    def _take_greedily(self, free: Bools) -> None:
        trials, lit = self._trials, self._lit.copy()
        self.mounts, self.shortfalls = [], self.shortfalls[:1]
        mounts = np.flatnonzero(free & (np.diff(self._lighting.indptr) > 0))
        lighting, node, left = self._lighting[mounts], trials.mounts.node[mounts], np.ones(len(mounts))
        while self.shortfalls[-1] and (gain := lighting @ trials.needs.worth(lit) * left).any():
            best = gain.argmax()
            left[node == node[best]] = 0
            lit[self._spots(mounts[best])] = True
            self.mounts.append(int(mounts[best]))
            self.shortfalls.append(trials.needs.shortfall(lit))
        trials.effort.spend(0.5 + len(self.mounts) * (0.08 + 1.5e-6 * (lighting.nnz + 6 * len(lit))))

    def _drop_spares(self) -> None:
        """Later picks can leave an early one with nothing of its own."""
        count, kept = self._lighting[self.mounts].sum(axis=0) + self._lit, list(self.mounts)
        for mount in reversed(self.mounts):
            count[self._spots(mount)] -= 1
            if self._trials.needs.shortfall(count > 0) <= self.shortfalls[-1]:
                kept.remove(mount)
            else:
                count[self._spots(mount)] += 1
        if len(kept) < len(self.mounts):
            self._take_greedily(np.isin(np.arange(len(self._free)), kept))


def fewest(trials: Trials, trial: Trial, most: int) -> tuple[int, ...]:
    """The fewest mounts expected to finish a layout, by integer programming; or none, if over `most`."""
    case = trial.cases[None]
    lighting = trials.lighting(trials.reach(serving_nodes(trial.coverage, case.serving)), case.lit)
    gain = lighting @ trials.needs.worth(case.lit) * trials.free_mounts(trial.choice)
    mounts = np.argsort(-gain, kind="stable")[: min(_MOST_MOUNTS, np.count_nonzero(gain))]
    if not len(mounts) or gain[mounts[:most]].sum() < case.shortfall:
        return ()
    lighting, group = _grouped(lighting[mounts])
    if lighting.nnz > _MOST_TERMS:
        return ()
    trials.effort.spend(20 + 0.15 * lighting.nnz)
    nodes = _one_hot(np.unique(trials.mounts.node[mounts], return_inverse=True)[1]).T
    # Unknowns: whether each mount is used, then how much of each group of spots is lit.
    rows = [[-lighting, eye_array(group.shape[1])], [nodes, None], [None, -trials.needs.lengths @ group]]
    limits = np.r_[np.zeros(group.shape[1]), np.ones(nodes.shape[0]), -trials.needs.short(case.lit)]
    used = np.r_[np.ones(len(mounts)), np.zeros(group.shape[1])]
    constraints = LinearConstraint(block_array(rows), ub=limits), LinearConstraint(used, ub=most)
    options = {"node_limit": _MOST_NODES}
    found = milp(used, integrality=used, bounds=Bounds(0, 1), constraints=constraints, options=options)
    return () if found.x is None else tuple(mounts[found.x[: len(mounts)] > 0.5].tolist())


def _grouped(lighting: csr_array) -> tuple[csr_array, csr_array]:
    """Spots that the same mounts light, as one: (groups, mounts) and (spots, groups)."""
    signature = lighting.T @ np.random.default_rng(0).integers(2**40, size=lighting.shape[0]).astype(float)
    _, example, group = np.unique(signature, return_index=True, return_inverse=True)
    return lighting.T.tocsr()[example], _one_hot(group)


def _one_hot(labels: Ints) -> csr_array:
    return csr_array((np.ones(len(labels)), (np.arange(len(labels)), labels)))
