"""Splits a cap on mean plus variance into questions with a cap on each."""

import math
from collections.abc import Callable
from dataclasses import replace

from ...line.rules import TOLERANCE
from ..bounds import least_peaks, tightened
from ..caps import Answer, Caps, Found, Verdict, largest, total_of
from ..instance import Instance

MOST_PIECES = 12


class Front:
    """A balance whose largest mean is from `low` to `high` is within the total only if its largest
    variance is at most total - low. So one question can rule out a whole stretch of means."""

    def __init__(self, instance: Instance, ask: Callable[[Caps, float], Answer]) -> None:
        self.instance, self.ask_box = instance, ask
        self.cuts: set[float] = set()
        """The means at which stretches begin. They carry over from one total to the next."""

    def ask(self, caps: Caps, seconds: float) -> Answer:
        grid = self.instance.mean_grid
        lowest, highest = (
            least_peaks(self.instance, caps.stations)[0],
            tightened(self.instance, caps).mean,
        )
        starts = [lowest, *sorted(cut for cut in self.cuts if lowest < cut <= highest)]
        todo = list(zip(starts, [*map(grid.below, starts[1:]), highest], strict=True))
        undecided = []
        effort = seconds / min(len(todo), 4)
        while todo:
            low, high = todo.pop(0)
            box = self._box(caps, low, high)
            answer = self.ask_box(box, effort) if box.variance >= 0 else Verdict.IMPOSSIBLE
            if answer is Verdict.UNKNOWN:
                undecided.append((low, high))
            elif isinstance(answer, Found):
                if caps.admits(self.instance, answer.assignment):
                    return answer
                # Its mean is above `low`, and cutting there leaves it out of both halves.
                cut = grid.floor(largest(self.instance.loads(answer.assignment))[0])
                if not low < cut:
                    undecided.append((low, high))
                    continue
                self.cuts.add(cut)
                todo[:0] = [(low, grid.below(cut)), (cut, max(cut, high))]
        if len(undecided) < MOST_PIECES:
            for low, high in undecided:
                if self._box(caps, low, high) != self._box(caps, high, high):
                    self.cuts.add(grid.above((low + high) / 2))
        return Verdict.UNKNOWN if undecided else Verdict.IMPOSSIBLE

    def _box(self, caps: Caps, low: float, high: float) -> Caps:
        instance = self.instance
        room = caps.total * (1 + TOLERANCE / 2) - total_of(instance, low, 0)
        variance = instance.variance_grid.floor(room / instance.seconds_per_unit**2)
        return replace(caps, mean=high, variance=min(caps.variance, variance), total=math.inf)
