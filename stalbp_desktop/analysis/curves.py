"""Curves that take a solve for each point: what a station buys, and what a move buys."""

import math
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from ..line import (
    MAX_TASKS,
    Balance,
    InputError,
    Layout,
    Line,
    Question,
    Scenario,
    Settings,
    current_balance,
)
from ..solver.result import Limits, Result, Status
from .answers import is_better
from .board import Ask, Board
from .ranking import dominates

BELOW = 1 - 1e-9
"""Turns a cap of "at most" into one of "below"."""


class Kind(StrEnum):
    CYCLE_TIME = "cycle_time"
    SAFETY = "safety"
    TRADE_OFF = "trade_off"
    MOVES = "moves"


@dataclass(frozen=True)
class Point:
    result: Result
    allowance: int
    """The most stations that it may use; on a curve of moves, the most moves."""
    proven: bool
    gains: bool = True
    """Whether it has a balance that beats those with a smaller allowance."""


@dataclass(frozen=True)
class Curve:
    kind: Kind
    line: Line
    settings: Settings
    points: tuple[Point, ...]
    complete: bool
    """Whether every point is proven, and none can be missing."""


Progress = Callable[[Curve], None] | None


def stations_curve(
    line: Line,
    settings: Settings,
    kind: Kind,
    reach: int = 2,
    *,
    on_progress: Progress = None,
    stop: threading.Event | None = None,
    hints: Iterable[Balance] = (),
) -> Curve:
    """The shortest cycle time or the highest safety level on each number of stations, up to
    `reach` either side of the fewest that the settings need, in both layouts."""
    board = Board(line, settings.time_limit, stop, hints)
    question = Question.SAFEST if kind == Kind.SAFETY else Question.SHORTEST_CYCLE
    series: list[dict[int, int]] = []

    def curve() -> Curve:
        points = tuple(point for places in series for point in _points(board, places))
        return Curve(kind, line, settings, points, bool(points) and all(p.proven for p in points))

    with board.stopping_on_interrupt():
        fewest = board.add(Ask(_fewest(settings, Scenario.FEWEST_STATIONS)))
        board.work_through([fewest], 0.1)
        counts = _counts_around(line, settings, board.results[fewest].balance, reach)
        for layout in Layout:
            asked = replace(settings, layout=layout, question=question, stations=1)
            series.append({m: board.add(Ask(replace(asked, stations=m))) for m in counts})
        _report(board, on_progress, curve)
        if board.is_open(fewest):
            _start_from_scaled_cycle_times(board, fewest, counts)
        board.finish([place for places in series for place in places.values()])
    return curve()


def moves_curve(
    line: Line,
    settings: Settings,
    stations: int | None = None,
    most_moves: int = 8,
    *,
    on_progress: Progress = None,
    stop: threading.Event | None = None,
    hints: Iterable[Balance] = (),
) -> Curve:
    """The lowest largest safe time with 0, 1, 2 … moves from the current stations, and with any
    number. On fewer stations than today's, counting starts from the moves that this forces."""
    today = current_balance(line, settings.layout)
    if today is None:
        raise InputError("No task has a current station, so there is nothing to move from.")
    stations = stations or len(today.stations)
    asked = replace(settings, question=Question.SHORTEST_CYCLE, stations=stations)
    board = Board(line, settings.time_limit, stop, [today, *hints])
    forced = sum(number > stations for number in today.station_of.values())
    allowances = range(forced, min(forced + most_moves, len(today.station_of)) + 1)
    places = {k: board.add(Ask(asked, Limits(moves=k))) for k in allowances}
    free = board.add(Ask(asked))

    def curve() -> Curve:
        points = _points(board, places)
        best, last = board.results[free], points[-1].result.evaluation
        if best.evaluation and is_better(asked, best.evaluation, last):
            points.append(Point(best, len(best.evaluation.moved), not board.is_open(free)))
        complete = not board.is_open(free) and all(point.proven for point in points)
        while complete and len(points) > 1 and not points[-1].gains:
            points.pop()
        return Curve(Kind.MOVES, line, asked, tuple(points), complete)

    _report(board, on_progress, curve)
    with board.stopping_on_interrupt():
        board.finish([*places.values(), free])
    return curve()


def trade_off(
    line: Line,
    settings: Settings,
    *,
    on_progress: Progress = None,
    stop: threading.Event | None = None,
    hints: Iterable[Balance] = (),
) -> Curve:
    """On the fewest stations, every balance that no other beats on both the largest mean and the
    largest variance. Each step finds the lowest mean with a variance below the last step's."""
    board = Board(line, settings.time_limit, stop, hints)
    goals = [board.add(Ask(_fewest(settings, scenario))) for scenario in Scenario]
    steps = [goals[1]]

    def curve() -> Curve:
        return _front(board, settings, steps)

    _report(board, on_progress, curve)
    with board.stopping_on_interrupt():
        board.work_through(goals[:1], 0.3)
        board.work_through(goals[1:], 0.3)
        while (last := board.results[steps[-1]].evaluation) and last.max_variance > 0:
            if not board.seconds_left:
                break
            limits = Limits(stations=len(last.stations), variance=last.max_variance * BELOW)
            steps.append(board.add(Ask(_fewest(settings, Scenario.EVEN_WORKLOAD), limits)))
            board.work_through(steps[-1:], 0.2)
        board.work_through(steps, 1)
    return curve()


def _front(board: Board, settings: Settings, steps: Sequence[int]) -> Curve:
    found = [(r.evaluation, r) for r in board.results if r.evaluation]
    fewest = min((len(e.stations) for e, _ in found), default=0)
    figures = {(e.max_mean, e.max_variance): r for e, r in found if len(e.stations) == fewest}
    # A variance below its cap can only be had with at least this mean.
    floors = [
        (board.asks[step].limits.variance, _least_mean(board.results[step]))
        for step in steps
        if not board.is_open(step)
    ]

    def unbeaten(mean: float, variance: float) -> bool:
        no_lower_mean = any(cap >= variance and least >= mean * BELOW for cap, least in floors)
        no_lower_variance = variance == 0 or any(
            cap >= variance * BELOW**2 and least * BELOW > mean for cap, least in floors
        )
        return no_lower_mean and no_lower_variance

    points: list[Point] = []
    lowest = math.inf
    for (mean, variance), result in sorted(figures.items(), key=lambda item: item[0]):
        if variance < lowest * BELOW and not any(dominates(f, (mean, variance)) for f in figures):
            lowest = variance
            points.append(Point(result, fewest, unbeaten(mean, variance)))
    last = board.results[steps[-1]]
    ended = last.status == Status.INFEASIBLE or lowest == 0
    complete = ended and len(floors) == len(steps) and all(point.proven for point in points)
    points = points or [Point(last, 0, not board.is_open(steps[-1]), gains=False)]
    return Curve(Kind.TRADE_OFF, board.line, settings, tuple(points), complete)


def _least_mean(settled: Result) -> float:
    return settled.evaluation.max_mean if settled.evaluation else math.inf


def _fewest(settings: Settings, scenario: Scenario) -> Settings:
    return replace(settings, question=Question.FEWEST_STATIONS, scenario=scenario, stations=None)


def _counts_around(line: Line, settings: Settings, fewest: Balance | None, reach: int) -> range:
    pinned = [min(task.allowed_stations) for task in line.tasks if task.allowed_stations]
    most = min(MAX_TASKS, len(line.tasks) + max(pinned, default=0))
    by_work = math.fsum(task.mean for task in line.tasks) / settings.cycle_time
    middle = len(fewest.stations) if fewest else max([math.ceil(min(by_work, most)), *pinned])
    return range(max(1, middle - reach), min(most, middle + reach) + 1)


def _start_from_scaled_cycle_times(board: Board, fewest: int, counts: range) -> None:
    """On a long line a point gets too little time to close in on its answer. The fewest stations
    for a cycle time scaled to its count come quickly, and land near it."""
    settings, balance = board.asks[fewest].settings, board.results[fewest].balance
    if balance:
        times = (settings.cycle_time * len(balance.stations) / (m - 0.3) for m in counts)
        asks = (replace(settings, cycle_time=time, layout=Layout.STRAIGHT) for time in times)
        board.work_through([board.add(Ask(asked)) for asked in asks], 0.3)


def _points(board: Board, places: dict[int, int]) -> list[Point]:
    points, best = [], None
    for allowance, place in places.items():
        result = board.results[place]
        found = result.evaluation
        gains = found is not None and is_better(result.settings, found, best)
        best = found if gains else best
        points.append(Point(result, allowance, not board.is_open(place), gains))
    return points


def _report(board: Board, on_progress: Progress, curve: Callable[[], Curve]) -> None:
    if on_progress:
        board.on_change = lambda: on_progress(curve())
        board.on_change()
