"""Closes the gap between the best balance and its bounds, by putting questions to an oracle."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from .board import ANY_BALANCE, Board, News, RuledOut
from .caps import Found, Oracle, Verdict
from .goals import Goal

MOST_MISSES = 3
SIDE_SHARE = 0.2
"""The effort on a question that only narrows the gap, against one that could close it."""


@dataclass
class Narrowing:
    board: Board
    oracle: Oracle
    name: str
    tell: Callable[[News], object]
    """Must put the news on the board."""
    carry_on: Callable[[], bool]
    """Asked before each question. It may bring the board up to date."""

    def round(self, seconds: float) -> None:
        """One pass over the goals, with about this long for each."""
        board = self.board
        if board.best is None:
            self._find_any(seconds)
        for stage in range(len(board.job.goals)):
            self.narrow(stage, seconds)
            if not board.proven(stage):
                seconds *= SIDE_SHARE

    def break_tie(self, seconds: float) -> None:
        if self.board.job.tie_break:
            self.narrow(len(self.board.job.goals), seconds)

    def narrow(self, stage: int, seconds: float) -> None:
        self._bound_at_a_glance(stage)
        self._improve(stage, seconds)
        self._raise_bound(stage, seconds * SIDE_SHARE / 2)

    def _bound_at_a_glance(self, stage: int) -> None:
        """Bisect on what the oracle can tell without searching."""
        board, high = self.board, math.inf
        while self._is_open(stage):
            high = min(high, board.values[stage])
            middle = _between(board.goals[stage], board.ruled_out[stage], high)
            if middle is None:
                return
            if not self._ask(stage, middle, 0):
                high = middle

    def _improve(self, stage: int, seconds: float) -> None:
        """Bisect while the answers come easily, then ask for the least improvement."""
        board, goal = self.board, self.board.goals[stage]
        give_up_at = time.monotonic() + 4 * seconds
        low, misses = board.ruled_out[stage], 0
        while self._is_open(stage):
            low, top = max(low, board.ruled_out[stage]), board.next_target(stage)
            middle = None if misses >= MOST_MISSES else _between(goal, low, top)
            target = top if middle is None else middle
            if not self._ask(stage, target, seconds if middle is None else seconds * SIDE_SHARE):
                if middle is None:
                    return
                low, misses = target, misses + 1
            elif middle is None and time.monotonic() > give_up_at:
                return

    def _raise_bound(self, stage: int, seconds: float) -> None:
        """By small steps, for as long as they are easy."""
        board, goal = self.board, self.board.goals[stage]
        while self._is_open(stage):
            low, top = board.ruled_out[stage], board.next_target(stage)
            target = goal.grid.floor(goal.grid.above(low) + (top - low) / 16)
            close = not goal.grid.step and _between(goal, low, top) is None
            if close or target >= top or not self._ask(stage, target, seconds):
                return

    def _is_open(self, stage: int) -> bool:
        return self.carry_on() and self.board.best is not None and not self.board.proven(stage)

    def _find_any(self, seconds: float) -> None:
        board = self.board
        if self.carry_on() and not board.impossible:
            self._ask(ANY_BALANCE, 0, seconds)
        # Where there is room for a station for each task, a tighter question is often easier.
        for extra in (0, 1, 3, 9) if board.counts_stations else ():
            target = board.bound(0) + extra
            still_none = self.carry_on() and not (board.best or board.impossible)
            if still_none and target < board.job.caps.stations:
                self._ask(0, target, seconds * SIDE_SHARE)

    def _ask(self, stage: int, target: float, seconds: float) -> bool:
        """Whether the answer was news."""
        board = self.board
        caps = board.job.caps if stage == ANY_BALANCE else board.caps(stage, target)
        answer = self.oracle.ask(caps, seconds)
        before = board.best, list(board.ruled_out)
        if isinstance(answer, Found):
            self.tell(answer)
        elif answer is Verdict.IMPOSSIBLE:
            self.tell(RuledOut(stage, target, self.name))
        return before != (board.best, board.ruled_out)


def _between(goal: Goal, low: float, high: float) -> float | None:
    """A value that can occur strictly between the two, unless they are next to the same."""
    if not goal.grid.step and high - low < 1e-3 * max(abs(high), abs(low)):
        return None
    least = goal.grid.above(low)
    near = 1.2 * least if least > 10 * goal.grid.step else math.inf
    # Bounds are seldom far off, whereas a first balance can be.
    middle = goal.grid.floor(min((least + high) / 2, near))
    return middle if low < middle < high and not math.isclose(middle, high) else None
