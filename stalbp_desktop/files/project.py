"""All that the user works on: what a file holds and the window edits."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from ..line import Balance, Evaluation, Line, Question, Settings, evaluate

if TYPE_CHECKING:
    from ..analysis import KeptBalance, Study
    from ..solver import Result


@dataclass(frozen=True)
class Project:
    line: Line = field(default_factory=Line)
    settings: Settings | None = None
    balance: Balance | None = None
    result: Result | None = None
    """The solve that gave the balance. It may be out of date: show `valid_result`."""
    kept: tuple[KeptBalance, ...] = ()
    study: Study | None = None
    notes: tuple[str, ...] = field(default=(), compare=False)
    """What was assumed or skipped in reading the file."""

    @cached_property
    def valid_result(self) -> Result | None:
        """The result, while what it proves holds for this line, these settings and this balance."""
        result, settings = self.result, self.settings
        if not (result and result.evaluation and settings) or result.balance != self.balance:
            return None
        solved = result.evaluation
        if solved.line is self.line and result.settings == settings:
            return result
        if posed_problem(solved.line, result.settings) != posed_problem(self.line, settings):
            return None
        return replace(result, evaluation=replace(solved, line=self.line))

    @cached_property
    def evaluation(self) -> Evaluation | None:
        """The balance held against the line and the settings as they are now."""
        if self.valid_result:
            return self.valid_result.evaluation
        if self.settings is None or self.balance is None:
            return None
        return evaluate(self.line, self.settings, self.balance)

    def with_result(self, result: Result) -> Project:
        return replace(self, settings=result.settings, balance=result.balance, result=result)


def posed_problem(line: Line, settings: Settings) -> tuple[object, ...]:
    """All that a proof rests on: not names, nor the method and the time that it was given."""
    counts_moves = settings.question == Question.REBALANCE
    tasks = tuple(
        (
            task.id,
            float(task.mean),
            float(task.std_dev),
            task.predecessors,
            task.linked_with,
            task.incompatible_with,
            task.allowed_stations,
            task.current_station if counts_moves else None,
            task.unread,
        )
        for task in line.tasks
    )
    asked = settings.layout.value, settings.scenario.value, settings.question.value
    return line.unit, tasks, float(settings.cycle_time), float(settings.z), asked, settings.stations
