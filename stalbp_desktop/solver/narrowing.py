"""Closes the gap between the best balance and its bounds, by putting questions to an oracle."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from .board import ANY_BALANCE, Board, News, RuledOut
from .caps import Caps, Found, Oracle, Verdict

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
        """Bisect while the answers come easily, then ask for the least improvement."""
        board, goal = self.board, self.board.goals[stage]
        give_up_at = time.monotonic() + 4 * seconds
        low, misses = board.ruled_out[stage], 0
        while self.carry_on() and board.best and not board.proven(stage):
            low, top = max(low, board.ruled_out[stage]), board.next_target(stage)
            middle = goal.grid.floor((goal.grid.above(low) + top) / 2)
            narrow_gap = not goal.grid.step and top - low < 1e-3 * abs(top)
            last = misses >= 3 or narrow_gap or not low < middle < top
            target = top if last else middle
            effort = seconds if last else seconds * SIDE_SHARE
            if not self._ask(stage, target, board.caps(stage, target), effort):
                if last:
                    return
                low, misses = target, misses + 1
            elif last and time.monotonic() > give_up_at:
                return

    def _find_any(self, seconds: float) -> None:
        board = self.board
        if self.carry_on() and not board.impossible:
            self._ask(ANY_BALANCE, 0, board.job.caps, seconds)
        # Where there is room for a station for each task, a tighter question is often easier.
        for extra in (0, 1, 3, 9) if board.counts_stations else ():
            target = board.bound(0) + extra
            if self.carry_on() and not (board.best or board.impossible):
                if target < board.job.caps.stations:
                    self._ask(0, target, board.caps(0, target), seconds * SIDE_SHARE)

    def _ask(self, stage: int, target: float, caps: Caps, seconds: float) -> bool:
        answer = self.oracle.ask(caps, seconds)
        before = self.board.best, list(self.board.ruled_out)
        if isinstance(answer, Found):
            self.tell(answer)
        elif answer is Verdict.IMPOSSIBLE:
            self.tell(RuledOut(stage, target, self.name))
        return before != (self.board.best, self.board.ruled_out)
