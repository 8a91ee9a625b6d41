"""Runs one job: a constructed balance at once, then the children, until a proof, Stop or time."""

import copy
import math
import os
import queue
import threading
import time
from collections.abc import Callable, Iterable

from ..line import Balance, Evaluation, Line, Method, Settings, evaluate
from . import processes
from .board import Board, News, RuledOut
from .caps import Found
from .goals import Job
from .instance import Assignment
from .messages import Note, Signal, Start
from .narrowing import Narrowing
from .processes import MODEL, SCOUT, SEARCH, Child
from .reporting import settings_met
from .search.construction import Construction

POLL_SECONDS = 0.02
HEAD_START_SECONDS = 0.15
"""A warm search settles most lines in this time, which saves ending CBC and starting it anew."""
TIE_BREAK_SECONDS = 0.25
SCOUT_AFTER_SECONDS = 0.5
"""On a line that the search has not settled by then, a second search helps more than CBC."""


class Supervision:
    """Nothing gets on its board without having passed the rule check."""

    def __init__(
        self, line: Line, settings: Settings, job: Job, deadline: float, stop: threading.Event
    ) -> None:
        self.line, self.settings, self.board = line, settings, Board(job)
        self.deadline, self.stop = deadline, stop
        self.evaluation: Evaluation | None = None
        self.notes: list[str] = []
        self.on_news: Callable[[], None] = lambda: None
        self._inbox: processes.Inbox = queue.SimpleQueue()
        self._borrowed: list[Child] = []
        self._working: list[Child] = []

    def run(self, hints: Iterable[Balance] = ()) -> None:
        roles = {Method.AUTO: (SEARCH, MODEL), Method.SEARCH: (SEARCH,)}
        try:
            children = self._borrow(*roles.get(self.settings.method, (MODEL,)))
            for hint in hints:
                if assignment := self.board.job.instance.assignment(self.line, hint):
                    self.tell(Found(assignment, "given"))
            warm = any(child.role == SEARCH and child.ready for child in children)
            self._construct(0.01 if warm else 0.2)
            self._supervise(children, warm)
        finally:
            for child in self._borrowed:
                processes.give_back(child)

    def tell(self, news: News, source: Child | None = None) -> None:
        if isinstance(news, Found):
            news = self.board.tidied(news)
            if not self.board.improved_by(news):
                return
            evaluation = self._evaluate(news.assignment)
            if not evaluation.legal:
                if source:
                    # Its later bounds would rest on this balance.
                    self._working.remove(source)
                    self.notes.append(f"The {source.role} process broke a rule and was dropped.")
                return
            self.evaluation = evaluation
        if self.board.learn(news):
            for child in self._working:
                if child is not source:
                    child.send(news)
            self.on_news()

    def _evaluate(self, assignment: Assignment) -> Evaluation:
        balance = self.board.job.instance.balance(self.line, assignment)
        return evaluate(self.line, settings_met(self.settings, self.board, assignment), balance)

    def _in_time(self) -> bool:
        return not self.stop.is_set() and time.monotonic() < self.deadline

    def _borrow(self, *roles: str) -> list[Child]:
        children = []
        for role in roles:
            try:
                children.append(processes.borrow(role))
            except OSError as error:
                self.notes.append(f"The {role} process could not be started: {error}")
        self._borrowed += children
        return children

    def _construct(self, seconds: float) -> None:
        """A first balance and a try at a better one, then more for as long as given."""
        board, until = self.board, time.monotonic() + seconds

        def carry_on() -> bool:
            begun = board.best is not None and oracle.passes >= 2
            return self._in_time() and not (begun and time.monotonic() > until)

        if self._in_time():
            oracle = Construction(board.job.instance, self._in_time)
            narrowing = Narrowing(board, oracle, "bound", self.tell, carry_on)
            narrowing.round(seconds)
            if board.optimal:
                narrowing.break_tie(seconds)

    def _supervise(self, children: list[Child], warm: bool) -> None:
        started = time.monotonic()
        unstarted, scout_at = list(children), started + SCOUT_AFTER_SECONDS
        wants_search = warm and self.board.job.tie_break and not self.board.impossible
        while self._in_time() and (unstarted or self._working):
            if self.board.settled and not (wants_search and unstarted == children):
                self._let_search_break_tie()
                return
            head_start = warm and time.monotonic() < started + HEAD_START_SECONDS
            for child in [c for c in unstarted if c.role == SEARCH or not head_start]:
                unstarted.remove(child)
                self._start(child)
            if not any(child.role == SEARCH and child.ready for child in self._working):
                scout_at = max(scout_at, time.monotonic() + SCOUT_AFTER_SECONDS)
            elif time.monotonic() > scout_at:
                scout_at = math.inf
                self._send_scout()
            self._listen()

    def _send_scout(self) -> None:
        if (os.cpu_count() or 1) > 1 and self.deadline > time.monotonic() + 1:
            for child in self._working:
                if child.role == MODEL:
                    child.give_way()
            for child in self._borrow(SCOUT):
                self._start(child)

    def _let_search_break_tie(self) -> None:
        until = time.monotonic() + TIE_BREAK_SECONDS
        while self.board.job.tie_break and self._in_time() and time.monotonic() < until:
            if not any(child.role == SEARCH and child.ready for child in self._working):
                return
            self._listen()

    def _start(self, child: Child) -> None:
        method = self.settings.method
        if method == Method.AUTO:
            method = Method.MIP if child.role == MODEL else Method.SEARCH
        # A copy, as it is sent from another thread while this one goes on.
        board = copy.copy(self.board)
        board.ruled_out = list(board.ruled_out)
        beside_search = child.role != SEARCH and self.settings.method in (
            Method.AUTO,
            Method.SEARCH,
        )
        start = Start(board, method.value, self.deadline - time.monotonic(), beside_search)
        self._working.append(child)
        child.start(start, self._inbox)

    def _listen(self) -> None:
        try:
            child, message = self._inbox.get(timeout=POLL_SECONDS)
        except queue.Empty:
            return
        if child not in self._working:
            return
        if isinstance(message, Found | RuledOut):
            self.tell(message, child)
        elif isinstance(message, Note):
            self.notes.append(message.text)
        else:
            self._working.remove(child)
            if message is Signal.GONE:
                ended = f"The {child.role} process ended early. What it had found was kept."
                self.notes.append(child.failure.text if child.failure else ended)
