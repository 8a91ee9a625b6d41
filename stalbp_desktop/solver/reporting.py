"""Turns the board, which speaks of nodes and stages, into a result for the user."""

from dataclasses import replace
from statistics import NormalDist

from ..line import Evaluation, Question, Settings
from .board import Board
from .bounds import fewest_stations_bound
from .goals import CycleTime, Risk, Stations
from .instance import Assignment
from .result import Result, Status


def settings_met(settings: Settings, board: Board, assignment: Assignment) -> Settings:
    """The settings that this balance is held to: some questions leave one of them open."""
    job = board.job
    if settings.question == Question.SHORTEST_CYCLE:
        shortest = CycleTime(job.instance, job.caps).value(assignment)
        # Fourteen digits drop the noise of summing, and stay within the rule check's tolerance.
        return replace(settings, cycle_time=float(f"{shortest:.14g}") or settings.cycle_time)
    if settings.question == Question.SAFEST:
        return replace(settings, z=min(settings.z, -Risk(job.instance, job.caps).value(assignment)))
    return settings


def result_of(board: Board, settings: Settings, evaluation: Evaluation | None) -> Result:
    if board.impossible:
        return Result(Status.INFEASIBLE, settings, proved_by=board.last_proof_by)
    stations_bound = _stations_bound(board, evaluation)
    if not (board.best and evaluation):
        return Result(Status.UNKNOWN, settings, stations_lower_bound=stations_bound)
    value = bound = None
    stage = len(board.job.goals) - 1
    if stage >= 0 and not isinstance(board.goals[stage], Stations):
        value, bound = board.values[stage], board.bound(stage)
        if isinstance(board.goals[stage], Risk):
            value, bound = NormalDist().cdf(-value), NormalDist().cdf(-bound)
    return Result(
        Status.OPTIMAL if board.optimal else Status.FEASIBLE,
        settings,
        evaluation,
        stations_bound,
        value,
        bound,
        found_by=board.best.by,
        proved_by=board.last_proof_by if board.optimal else "",
    )


def _stations_bound(board: Board, evaluation: Evaluation | None) -> int:
    if board.counts_stations:
        return round(board.bound(0))
    caps = board.job.caps
    if evaluation:
        caps = replace(caps, cycle_time=evaluation.settings.cycle_time, z=evaluation.settings.z)
    return fewest_stations_bound(board.job.instance, caps)
