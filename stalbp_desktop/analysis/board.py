"""Many solves of one line on one clock, each using the balances and the bounds of the others."""

import contextlib
import math
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ..line import (
    Balance,
    Evaluation,
    Layout,
    Line,
    Question,
    Scenario,
    Settings,
    fits,
    refuse_problems,
)
from ..solver import Limits, Result, Status, solve
from .answers import as_answer, goal_value, is_better, reaches

FIRST_LOOK = 0.2
"""The share of the time for a first pass, in which most solves are proved in milliseconds."""


@dataclass(frozen=True)
class Ask:
    settings: Settings
    limits: Limits = field(default_factory=Limits)

    def relaxes(self, other: "Ask") -> bool:
        """Whether every balance that the other allows is allowed here too."""
        mine, theirs = self.settings, other.settings
        caps = zip(self._caps(), other._caps(), strict=True)
        return (
            mine.question == theirs.question
            and mine.layout in (Layout.U, theirs.layout)
            and mine.cycle_time >= theirs.cycle_time
            and mine.z <= theirs.z
            and all(wide >= narrow for wide, narrow in caps)
        )

    def _caps(self) -> list[float]:
        limits = self.limits
        caps = self.settings.stations, limits.stations, limits.mean, limits.variance, limits.moves
        return [math.inf if cap is None else cap for cap in caps]


class Board:
    """Holds the best result for each ask. Results only ever improve."""

    def __init__(
        self,
        line: Line,
        seconds: float,
        stop: threading.Event | None,
        hints: Iterable[Balance] = (),
    ) -> None:
        refuse_problems(line)
        self.line = line
        self.asks: list[Ask] = []
        self.results: list[Result] = []
        self.on_change: Callable[[], None] = lambda: None
        self._stop = stop or threading.Event()
        self._deadline = time.monotonic() + seconds
        self._hints = list(dict.fromkeys(hints))
        # A shorter solve would end before it had read the line.
        self._least_seconds = max(0.1, len(line.tasks) / 1000)

    @property
    def seconds_left(self) -> float:
        return 0.0 if self._stop.is_set() else max(0.0, self._deadline - time.monotonic())

    def add(self, ask: Ask, known: Result | None = None) -> int:
        """The place of the ask's result, which starts from all that the board knows."""
        if ask in self.asks:
            return self.asks.index(ask)
        place = len(self.asks)
        self.asks.append(ask)
        self.results.append(known or Result(Status.UNKNOWN, ask.settings))
        for hint in self._hints:
            self._offer(place, hint, "given", ask.settings)
        for other in range(place):
            self._teach(other, place)
            if known:
                self._teach(place, other)
        return place

    def is_open(self, place: int) -> bool:
        return self.results[place].status in (Status.FEASIBLE, Status.UNKNOWN)

    def finish(self, places: Sequence[int]) -> None:
        """Works until all are proved or the time is up.

        A solve cannot be resumed, so the hard ones get one short try and then one long one.
        """
        if self.seconds_left * FIRST_LOOK >= self._least_seconds * sum(map(self.is_open, places)):
            self.work_through(places, FIRST_LOOK)
        elif self.seconds_left < self._least_seconds * sum(map(self.is_open, places)):
            # Not all can have a turn, so those that have had one wait.
            places = sorted(places, key=lambda place: self.results[place].seconds > 0)
        self.work_through(places, 1)
        # Time is left over when the last solves ended early; those before them can use it.
        waiting = [place for place in places if self.is_open(place)]
        if waiting and self.seconds_left > min(self.results[p].seconds for p in waiting):
            self.work_through(waiting, 1)

    def work_through(self, places: Sequence[int], share: float) -> None:
        """Divides a share of the time left among the open ones. What one saves, the rest get."""
        held_back = self.seconds_left * (1 - share)
        for turn, place in enumerate(places):
            if self.is_open(place) and self.seconds_left > held_back:
                waiting = sum(map(self.is_open, places[turn:]))
                self._solve(place, (self.seconds_left - held_back) / waiting)

    @contextlib.contextmanager
    def stopping_on_interrupt(self) -> Iterator[None]:
        """A solve swallows Ctrl-C and returns, which would end that one solve alone."""
        ours = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )
        if ours:
            signal.signal(signal.SIGINT, lambda *_: self._stop.set())
        try:
            yield
        finally:
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)

    def _solve(self, place: int, seconds: float) -> None:
        ask, before = self.asks[place], self.results[place]
        seconds = min(max(seconds, self._least_seconds), self.seconds_left)
        if seconds <= 0:
            return
        started = time.monotonic()
        # A balance borrowed from stricter settings is a worse start than one built for these.
        afresh = not before.seconds and ask.settings.scenario == Scenario.FEWEST_STATIONS
        afresh = afresh and _counts_stations(ask)

        def take(result: Result) -> None:
            self._learn(place, ask, result)
            spent = before.seconds + time.monotonic() - started
            self.results[place] = replace(self.results[place], seconds=spent)
            self.on_change()

        result = solve(
            self.line,
            replace(ask.settings, time_limit=seconds),
            on_progress=take,
            stop=self._stop,
            hints=[before.balance] if before.balance and not afresh else [],
            limits=ask.limits,
            stations_lower_bound=before.stations_lower_bound if _counts_stations(ask) else 0,
        )
        take(result)
        notes = tuple(dict.fromkeys(before.notes + result.notes))
        self.results[place] = replace(self.results[place], notes=notes)
        for other in range(len(self.asks)):
            if other != place:
                self._teach(place, other)
        self.on_change()

    def _teach(self, source: int, place: int) -> None:
        self._learn(place, self.asks[source], self.results[source])

    def _learn(self, place: int, source: Ask, news: Result) -> None:
        """Takes the balance if it is legal and better here, and the bounds if they hold here."""
        if news.balance:
            yardstick = _yardstick(self.asks[place], source)
            self._offer(place, news.balance, news.found_by, yardstick, news.evaluation)
        ask, result = self.asks[place], self.results[place]
        if not self.is_open(place) or not source.relaxes(ask):
            return
        if news.status == Status.INFEASIBLE or _variance_out_of_reach(ask.limits, news):
            # The causes quote the settings, so a stricter ask must find its own.
            if ask.relaxes(source) or not news.causes:
                self.results[place] = replace(
                    result, status=Status.INFEASIBLE, causes=news.causes, proved_by=news.proved_by
                )
            return
        if _counts_stations(ask):
            least = max(result.stations_lower_bound, news.stations_lower_bound)
            result = replace(result, stations_lower_bound=least)
        bound = news.goal_value if news.status == Status.OPTIMAL else news.goal_bound
        tighter = bound is not None and (
            result.goal_bound is None or reaches(ask.settings, result.goal_bound, bound)
        )
        if tighter and _same_goal(ask, result, source, news):
            result = replace(result, goal_bound=bound)
        self.results[place] = _judged(result, news.proved_by)

    def _offer(
        self,
        place: int,
        balance: Balance,
        found_by: str,
        yardstick: Settings,
        figures: Evaluation | None = None,
    ) -> None:
        ask, result = self.asks[place], self.results[place]
        # Figures in hand turn most offers down without the cost of a rule check.
        if figures and not is_better(yardstick, figures, result.evaluation):
            return
        answer = as_answer(self.line, ask.settings, ask.limits, balance)
        if answer is None or not is_better(yardstick, answer, result.evaluation):
            return
        if _counts_stations(ask) and _stations(result) != len(answer.stations):
            result = replace(result, goal_bound=None)
        value = goal_value(ask.settings, answer)
        result = replace(result, evaluation=answer, goal_value=value, found_by=found_by)
        self.results[place] = _judged(result, "bound")


def _yardstick(ask: Ask, source: Ask) -> Settings:
    """What the source's balance must be better at. With no goal but the stations, a U-line still
    takes a more even balance of the same straight line, so as not to look worse by chance."""
    settings = ask.settings
    if (
        _counts_stations(ask)
        and (settings.layout, settings.scenario) == (Layout.U, Scenario.FEWEST_STATIONS)
        and source.settings == replace(settings, layout=Layout.STRAIGHT)
    ):
        return replace(settings, scenario=Scenario.EVEN_WORKLOAD_AND_RISK)
    return settings


def _counts_stations(ask: Ask) -> bool:
    return ask.settings.question == Question.FEWEST_STATIONS


def _stations(result: Result) -> int:
    return len(result.balance.stations) if result.balance else 0


def _variance_out_of_reach(limits: Limits, news: Result) -> bool:
    """Whether a proof of the most even risk leaves nothing within the limits."""
    return (
        news.status == Status.OPTIMAL
        and news.settings.scenario == Scenario.EVEN_RISK
        and news.evaluation is not None
        and limits.stations == _stations(news)
        and not fits(news.evaluation.max_variance, limits.variance)
    )


def _same_goal(ask: Ask, result: Result, source: Ask, news: Result) -> bool:
    """A bound on a scenario's goal holds for one number of stations only."""
    return not _counts_stations(ask) or (
        ask.settings.scenario == source.settings.scenario
        and _stations(result) == _stations(news) > 0
    )


def _judged(result: Result, proved_by: str) -> Result:
    if result.evaluation is None or result.status == Status.OPTIMAL:
        return result
    settings, value, bound = result.settings, result.goal_value, result.goal_bound
    stations_settled = result.stations_proven or settings.question != Question.FEWEST_STATIONS
    goal_settled = value is None or (bound is not None and reaches(settings, value, bound))
    if stations_settled and goal_settled:
        return replace(
            result, status=Status.OPTIMAL, goal_bound=value, proved_by=proved_by or "bound"
        )
    return replace(result, status=Status.FEASIBLE)
