"""The solver's one entry point."""

import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import replace

from ..line import (
    Balance,
    InputError,
    Line,
    Question,
    Settings,
    current_balance,
    find_causes,
    find_problems,
)
from .board import RuledOut
from .conflicts import explain_impossible
from .goals import Job
from .instance import Instance
from .reporting import result_of
from .result import Limits, Result, Status
from .supervision import Supervision

NO_LIMITS = Limits()


def solve(
    line: Line,
    settings: Settings,
    *,
    on_progress: Callable[[Result], None] | None = None,
    stop: threading.Event | None = None,
    hints: Iterable[Balance] = (),
    limits: Limits = NO_LIMITS,
    stations_lower_bound: int = 0,
) -> Result:
    """The best balance within the time limit, or so far once `stop` is set or Ctrl-C is pressed.

    `on_progress` hears of each better balance and bound, in the calling thread. `hints` are
    balances to start from; illegal ones are ignored. `stations_lower_bound` must have been proved.
    """
    started = time.monotonic()
    deadline, stop = started + settings.time_limit, stop or threading.Event()
    _refuse_bad_input(line, settings)
    if causes := find_causes(line, settings):
        seconds = time.monotonic() - started
        return Result(
            Status.INFEASIBLE, settings, proved_by="bound", seconds=seconds, causes=causes
        )

    job = Job.of(Instance.of(line, settings.layout), settings, limits)
    run = Supervision(line, settings, job, deadline, stop)

    def result() -> Result:
        so_far = result_of(run.board, settings, run.evaluation)
        return replace(so_far, seconds=time.monotonic() - started, notes=tuple(run.notes))

    if run.board.counts_stations:
        run.board.learn(RuledOut(0, stations_lower_bound - 1, "bound"))
    if on_progress:
        run.on_news = lambda: on_progress(result())
    today = current_balance(line, settings.layout)
    run.run([today, *hints] if today else hints)
    if run.board.impossible and limits == NO_LIMITS:
        causes = explain_impossible(line, settings, deadline, stop)
    return replace(result(), causes=causes)


def _refuse_bad_input(line: Line, settings: Settings) -> None:
    if not line.tasks:
        raise InputError("The line has no tasks.")
    if problems := find_problems(line):
        raise InputError("\n".join(problem.message for problem in problems))
    if settings.question == Question.REBALANCE and not any(t.current_station for t in line.tasks):
        raise InputError("There is no line to re-balance: no task has a current station.")
