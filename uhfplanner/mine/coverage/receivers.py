"""What antennas pick up of a flood."""

import numpy as np

from uhfplanner.arrays import Floats, Ints
from uhfplanner.mine.coverage.fittings import Doors
from uhfplanner.mine.coverage.flood import Flood
from uhfplanner.mine.coverage.medium import Medium
from uhfplanner.mine.coverage.sites import Sites
from uhfplanner.mine.coverage.tables import CHUNK, tabulate
from uhfplanner.physics.constants import from_db, to_db
from uhfplanner.physics.straight import meet_free_space

SILENT_DB = -300.0


class Receivers:
    """Handhelds, or else fixed radios, at some sites. Stations are rounded to `step` metres."""

    def __init__(self, medium: Medium, sites: Sites, *, fixed: bool = False, step: float = 0.01) -> None:
        passages = medium.passages
        self.sites, self._medium, self._fixed = sites, medium, fixed
        self._coupling = passages.fixed if fixed else passages.handheld
        self._way, self._kind = sites.way ^ 1, passages.kind[sites.way // 2]  # each port hears along `_way`
        kind, ahead = self._kind, np.rint(sites.ahead / step) * step
        openness = medium.open_share(sites, np.arange(len(kind))).sum(axis=(1, 2, 3))

        def send(ports: Ints) -> Floats:
            launched = self._coupling[kind[ports]] * medium.open_share(sites, ports)
            return passages.unbroken.carry(launched, kind[ports], ahead[ports])

        # By reciprocity, a port hears a state that enters its way by what it would itself send there.
        self.sent = tabulate(send, kind, ahead, np.rint(20 * openness), sites.hidden)

    def gain_db(self, flood: Flood, doors: Doors) -> Floats:
        """The path gain to each site."""
        count = len(self.sites.node)
        direct = np.zeros(count)
        ports, heard = self.direct(flood, doors)
        np.maximum.at(direct, self.sites.site[ports], heard)
        ports, heard = self.scattered(flood, doors)
        return np.clip(to_db(direct + np.bincount(self.sites.site[ports], heard, count)), SILENT_DB, 0)

    def scattered(self, flood: Flood, doors: Doors) -> tuple[Ints, Floats]:
        """The ports that hear the scattered wave, and the power that each hears."""
        row = flood.row[self._way]
        ports = np.flatnonzero(row >= 0)
        heard = np.empty(len(ports))
        for start in range(0, len(ports), CHUNK // 4):
            some = ports[start : start + CHUNK // 4]
            states, sent = flood.entering.take(row[some], axis=0), self.sent[some]
            heard[start : start + CHUNK // 4] = np.vecdot(
                states.reshape(len(some), -1), sent.reshape(len(some), -1)
            )
        lost_db = doors.loss_db(self._way[ports], np.zeros(len(ports)), self.sites.ahead[ports])
        return ports, heard * from_db(-lost_db)

    def direct(self, flood: Flood, doors: Doors) -> tuple[Ints, Floats]:
        """The same for the direct wave. A site hears only the strongest of its ports."""
        passages, sites, direct, source = self._medium.passages, self.sites, flood.direct, flood.source
        leg = direct.leg[self._way]
        ports = np.flatnonzero((leg >= 0) & (sites.ahead >= direct.start[leg] - 1e-6))
        leg = leg[ports]
        further = np.maximum(sites.ahead[ports] - direct.start[leg], 0)
        lost_db = direct.lost_db[leg] + doors.loss_db(self._way[ports], direct.start[leg], sites.ahead[ports])
        states = direct.state[leg] * self._medium.in_view(sites, ports)
        if source.node[0] >= 0:  # no way leads from the radio to another point of its own intersection
            beside = np.flatnonzero(sites.node[sites.site] == source.node[0])
            ports, leg = np.r_[ports, beside], np.r_[leg, direct.leg[sites.way[beside]]]
            states = np.concatenate([states, passages.fixed[self._kind[beside]]])
            further = np.r_[further, np.abs(sites.place[sites.site[beside]] - source.place[0])]
            lost_db = np.r_[lost_db, np.zeros(len(beside))]

        kind = self._kind[ports]
        states = passages.continuous.carry(states, kind, further)
        guided_db = np.maximum(to_db(np.einsum("ipau,ipau->i", states, self._coupling[kind])), SILENT_DB)
        fixed, handheld = passages.antennas(kind)
        distance = (direct.travelled[leg] + further)[:, None]
        receiver = fixed if self._fixed else handheld
        level = meet_free_space(guided_db[:, None], passages.guide(kind), fixed, receiver, distance)
        return ports, from_db(level[:, 0] - lost_db)
