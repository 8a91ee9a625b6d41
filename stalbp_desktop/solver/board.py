"""All that is known about a job so far. The supervisor and each child keep a copy."""

import math
from dataclasses import dataclass

from ..line.rules import TOLERANCE
from .caps import Caps, Found
from .goals import Job, Stations
from .instance import without_empty_stations

ANY_BALANCE = -1
"""The stage before the goals, which asks for any balance at all."""


@dataclass(frozen=True)
class RuledOut:
    """No balance reaches `target` on the goal of this stage without being worse on earlier ones.

    That stays true when an earlier goal improves, as the balances in question only get fewer.
    """

    stage: int
    target: float
    by: str


News = Found | RuledOut


class Board:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.goals = (*job.goals, job.tie_break) if job.tie_break else job.goals
        self.best: Found | None = None
        self.values: list[float] = []
        self.ruled_out = [goal.below(goal.least()) for goal in self.goals]
        self.impossible = False
        self.last_proof_by = "bound"

    def learn(self, news: News) -> bool:
        """Take the news in, and say whether it was any."""
        if isinstance(news, RuledOut):
            return self._rule_out(news)
        found = self.tidied(news)
        if not self.improved_by(found):
            return False
        values = [goal.value(found.assignment) for goal in self.goals]
        if self.best and self._first_difference(values) == len(self.job.goals):
            # The balance that reached the goals keeps the credit.
            found = Found(found.assignment, self.best.by)
        self.best, self.values = found, values
        self._drop_refuted_bounds()
        return True

    def tidied(self, found: Found) -> Found:
        """Empty stations are dropped, unless station numbers matter."""
        if self.job.instance.allowed or self.job.counts_moves:
            return found
        return Found(without_empty_stations(found.assignment), found.by)

    def improved_by(self, found: Found) -> bool:
        if not self.job.caps.admits(self.job.instance, found.assignment):
            return False
        if self.best is None:
            return True
        values = [goal.value(found.assignment) for goal in self.goals]
        stage = self._first_difference(values)
        return stage is not None and values[stage] < self.values[stage]

    def next_target(self, stage: int) -> float:
        """The value that would just beat the best balance."""
        return self.goals[stage].below(self.values[stage])

    def caps(self, stage: int, target: float) -> Caps:
        """For balances that reach the target, and match the best one on the earlier goals."""
        caps = self.job.caps
        for goal, value in zip(self.goals[:stage], self.values, strict=False):
            caps = goal.capped(caps, goal.grid.floor(value))
        return self.goals[stage].capped(caps, target)

    def proven(self, stage: int) -> bool:
        if self.best is None:
            return False
        target = self.next_target(stage)
        return target <= self.ruled_out[stage] + abs(target) * TOLERANCE

    def bound(self, stage: int) -> float:
        if self.proven(stage):
            return self.values[stage]
        goal = self.goals[stage]
        return max(goal.least(), goal.grid.above(self.ruled_out[stage]))

    @property
    def counts_stations(self) -> bool:
        return bool(self.goals) and isinstance(self.goals[0], Stations)

    @property
    def optimal(self) -> bool:
        return self.best is not None and all(map(self.proven, range(len(self.job.goals))))

    @property
    def settled(self) -> bool:
        return self.impossible or self.optimal

    def _rule_out(self, news: RuledOut) -> bool:
        """A claim that the best balance refutes is dropped: CBC can err by its tolerances."""
        if news.stage == ANY_BALANCE:
            if self.best or self.impossible:
                return False
            self.impossible = True
        else:
            refuted = self.best is not None and news.target >= self.values[news.stage]
            if refuted or news.target <= self.ruled_out[news.stage]:
                return False
            self.ruled_out[news.stage] = news.target
        if news.stage < len(self.job.goals):
            self.last_proof_by = news.by
        return True

    def _drop_refuted_bounds(self) -> None:
        self.impossible = False
        for stage, goal in enumerate(self.goals):
            if self.values[stage] <= self.ruled_out[stage]:
                self.ruled_out[stage] = goal.below(goal.least())

    def _first_difference(self, values: list[float]) -> int | None:
        for stage, (new, old) in enumerate(zip(values, self.values, strict=True)):
            if not math.isclose(new, old, rel_tol=TOLERANCE):
                return stage
        return None
