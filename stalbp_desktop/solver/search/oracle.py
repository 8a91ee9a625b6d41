"""The search child's work."""

import math
from dataclasses import replace
from functools import lru_cache, partial

from ...line import Layout, Line, Settings, Task
from ..board import Board
from ..bounds import plainly_impossible, station_shares, tightened
from ..caps import Answer, Caps, Found, Verdict
from ..goals import Job
from ..instance import Instance
from ..messages import Start
from ..result import Limits
from ..shift import Shift
from .attempts import Attempts, Workshop
from .front import Front

FIRST_ROUND_SECONDS = 0.01
LONGEST_ROUND_SECONDS = 0.6
TIE_BREAK_SECONDS = 0.03
MOST_OPEN_QUESTIONS = 40


def work(shift: Shift) -> None:
    narrowing = shift.narrowing(Search(shift))
    # On a large line, a single pass of the station search takes a while.
    seconds = first = max(FIRST_ROUND_SECONDS, (shift.board.job.instance.size / 5000) ** 1.5)
    while shift.carry_on() and not shift.board.settled:
        narrowing.round(seconds)
        if seconds > 4 * TIE_BREAK_SECONDS and not shift.board.settled:
            narrowing.break_tie(TIE_BREAK_SECONDS)
        seconds = min(2 * seconds, max(LONGEST_ROUND_SECONDS, 4 * first))
    narrowing.break_tie(TIE_BREAK_SECONDS)


class Search:
    """An oracle that remembers its answers, and how far it got with the questions still open."""

    def __init__(self, shift: Shift) -> None:
        self.workshop = Workshop(shift)
        self.instance = shift.board.job.instance
        self.front = Front(self.instance, self.ask)
        self.plainly_impossible = lru_cache(1000)(partial(plainly_impossible, self.instance))
        self.impossible: list[Caps] = []
        self.open: dict[Caps, Attempts] = {}

    def ask(self, caps: Caps, seconds: float) -> Answer:
        if not self.workshop.shift.carry_on():
            return Verdict.UNKNOWN
        if caps.variance < 0 or self.plainly_impossible(caps):
            return Verdict.IMPOSSIBLE
        if caps.total < math.inf:
            # The front descends by itself, so only the least improvement is worth a search.
            board = self.workshop.shift.board
            return self.front.ask(caps, seconds * (caps.total == board.next_target(1)))
        caps = tightened(self.instance, caps)
        if any(caps.within(known) for known in self.impossible):
            return Verdict.IMPOSSIBLE
        if not seconds or (
            caps not in self.open and 4 * seconds < self.workshop.shortest_run < math.inf
        ):
            return Verdict.UNKNOWN
        attempts = self.open.pop(caps, None) or self.begin(caps)
        answer = attempts.work(seconds) if attempts else Verdict.IMPOSSIBLE
        if answer is Verdict.IMPOSSIBLE:
            self.impossible.append(caps)
        elif attempts and not isinstance(answer, Found):
            self.open[caps] = attempts
            if len(self.open) * max(1, self.instance.size // 300) > MOST_OPEN_QUESTIONS:
                del self.open[next(iter(self.open))]
        return answer

    def begin(self, caps: Caps) -> Attempts | None:
        """None if the nodes' ranges of stations already rule the caps out."""
        ranges = self.workshop.arrays.reach.ranges(caps, station_shares(self.instance, caps))
        return Attempts(self.workshop, caps, ranges) if ranges else None


def run_each_kernel() -> None:
    """Calling a kernel is what makes numba compile it, or load it from its cache."""
    line = Line(tuple(Task(str(i), 2.0, 0.1) for i in range(4)))
    job = Job.of(Instance.of(line, Layout.STRAIGHT), Settings(5), Limits())
    search = Search(Shift(Start(Board(job), "search", math.inf, False), lambda news: None))
    attempts = search.begin(tightened(job.instance, replace(job.caps, stations=2)))
    assert attempts
    for tool in list(attempts.tools):
        tool.run(1000)
