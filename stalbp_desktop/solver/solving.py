"""The solver's one entry point."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import replace

from ..line import (
    Balance,
    InputError,
    Line,
    Problem,
    Question,
    Settings,
    current_balance,
    find_causes,
    refuse_problems,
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
    run: Supervision | None = None
    causes: tuple[Problem, ...] = ()

    def result() -> Result:
        seconds = time.monotonic() - started
        if run is None:
            status = Status.INFEASIBLE if causes else Status.UNKNOWN
            so_far = Result(status, settings, proved_by="bound" if causes else "")
        else:
            so_far = replace(result_of(run.board, settings, run.evaluation), notes=tuple(run.notes))
        return replace(so_far, seconds=seconds, causes=causes)

    with contextlib.suppress(KeyboardInterrupt):
        _refuse_bad_input(line, settings)
        if causes := find_causes(line, settings):
            return result()
        job = Job.of(Instance.of(line, settings.layout), settings, limits)
        run = Supervision(line, settings, job, deadline, stop)
        if run.board.counts_stations:
            run.board.learn(RuledOut(0, stations_lower_bound - 1, "bound"))
        if on_progress:
            run.on_news = lambda: on_progress(result())
        today = current_balance(line, settings.layout)
        run.run([today, *hints] if today else hints)
        if run.board.impossible and limits == NO_LIMITS:
            causes = explain_impossible(line, settings, deadline, stop)
    return result()


def _refuse_bad_input(line: Line, settings: Settings) -> None:
    refuse_problems(line)
    if settings.question == Question.REBALANCE and not any(t.current_station for t in line.tasks):
        raise InputError("There is no line to re-balance: no task has a current station.")
