"""The work on one question, shared by time between the station search, annealing and pricing."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..bounds import station_shares
from ..caps import Answer, Caps, Verdict
from ..ranges import Ranges
from ..shift import Shift
from .annealing import run_annealing
from .arrays import Arrays, load_caps
from .beam import run_beam
from .kernels.records import BACK, BOTH, EITHER, FRONT
from .packing import MOST_GROUPS, Packing
from .tactics import choose_tactics, proof_tactics


class Workshop:
    """What the attempts on one job have in common."""

    def __init__(self, shift: Shift) -> None:
        self.shift = shift
        self.arrays = Arrays(shift.board.job.instance)
        self.random = np.random.default_rng(int(shift.beside_search))
        self.scouting = shift.beside_search
        self.stop = np.frombuffer(shift.stop_flag, np.uint8)
        self.last_packing: Packing | None = None
        self.shortest_run = math.inf
        """In seconds. On a large line even the least effort takes long."""


@dataclass
class _Tool:
    name: str
    run: Callable[[float], Answer]
    effort: float
    growth: float
    share: float
    spent: float = 0.0

    def served(self) -> float:
        """The tool that has been served least runs next."""
        # The longer a question resists, the likelier it has no balance to find.
        urgency = 1 + 4 * self.spent if self.name == "proof" else 1
        return self.spent / (self.share * urgency)


class Attempts:
    def __init__(self, workshop: Workshop, caps: Caps, ranges: Ranges) -> None:
        self.workshop, self.caps, self.ranges = workshop, caps, ranges
        instance = workshop.arrays.instance
        self.shares = station_shares(instance, caps)
        self.rules = workshop.arrays.rules(caps, ranges, self.shares)
        self.load_caps = load_caps(instance, caps)
        self.credit = 0.0
        self.packing: Packing | None = None
        # Many short runs find more on a small line, and one wide run on a large line.
        growth = 1.15 if workshop.scouting and len(instance.groups) <= MOST_GROUPS else 1.5
        sides = {BOTH: 1.0} if instance.u_shaped else {EITHER: 0.5, FRONT: 0.25, BACK: 0.25}
        self.tools = [
            _Tool("beam", partial(self._beam, side), min(2000, 1e6 / instance.size), growth, share)
            for side, share in sides.items()
        ]
        small, scouting = len(instance.groups) <= MOST_GROUPS, workshop.scouting
        annealing_share = 0.5 if scouting else 0.6 if caps.moves is not None else 0.15
        self.tools.append(
            _Tool("annealing", self._anneal, 300 * instance.size, 1.3, annealing_share)
        )
        if small and not scouting:
            self.tools.append(_Tool("proof", self._prove, 20_000, 3, 1.0))
        if small:
            self.tools.append(_Tool("packing", self._price, 0.003, 1.3, 3.0, spent=0.004))

    def work(self, seconds: float) -> Answer:
        """A run cannot be resumed, so one that takes too long is paid off by later calls."""
        shift = self.workshop.shift
        self.credit += seconds
        while self.credit > 0 and not shift.stop_flag[0] and shift.seconds_left > 0:
            tool = min(self.tools, key=_Tool.served)
            started = time.monotonic()
            answer = tool.run(tool.effort)
            took = time.monotonic() - started
            self.credit, tool.spent = self.credit - took, tool.spent + took
            if answer is not Verdict.UNKNOWN:
                return answer
            self.workshop.shortest_run = min(self.workshop.shortest_run, took)
            # The last runs are sized to end in time.
            fitting = 0.7 * shift.seconds_left / max(took, 1e-3)
            tool.effort *= min(tool.growth, max(1 if tool.name == "proof" else 0.1, fitting))
            tool.effort = min(tool.effort, 1e15)
        return Verdict.UNKNOWN

    def _beam(self, side: int, effort: float) -> Answer:
        shop, caps = self.workshop, self.load_caps
        tactics = choose_tactics(shop.arrays, caps, self.rules, side, effort, shop.random)
        return run_beam(shop.arrays.graph, caps, self.rules, tactics, shop.stop)

    def _prove(self, steps: float) -> Answer:
        shop = self.workshop
        tactics = proof_tactics(shop.arrays, BOTH if shop.arrays.graph.u_shaped else EITHER, steps)
        return run_beam(shop.arrays.graph, self.load_caps, self.rules, tactics, shop.stop)

    def _anneal(self, steps: float) -> Answer:
        shop = self.workshop
        best = shop.shift.board.best
        start = best.assignment if best else None
        return run_annealing(
            shop.arrays, self.load_caps, self.rules, start, int(steps), shop.random, shop.stop
        )

    def _price(self, seconds: float) -> Answer:
        shop = self.workshop
        packing = self.packing = self.packing or Packing(
            shop.arrays, self.load_caps, shop.last_packing
        )
        packing.work(seconds, shop.stop)
        if packing.finished:
            self.tools = [tool for tool in self.tools if tool.name != "packing"]
        if not packing.shares:
            return Verdict.UNKNOWN
        shop.last_packing = packing
        shares = [*self.shares, packing.shares]
        ranges = None if packing.rules_out else shop.arrays.reach.ranges(self.caps, shares)
        if ranges is None:
            return Verdict.IMPOSSIBLE
        self.rules = shop.arrays.rules(self.caps, ranges, shares)
        return Verdict.UNKNOWN
