"""All that the user works on: what a file holds and the window edits."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from ..analysis.study import KeptBalance, Study, same_problem
from ..line import Balance, Evaluation, Line, Question, Settings, evaluate
from ..solver.result import Result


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
        if not same_question(result.settings, settings):
            return None
        if solved.line is self.line:
            return result
        counts_moves = settings.question == Question.REBALANCE
        if not same_problem(solved.line, self.line) or (
            counts_moves and _current_stations(solved.line) != _current_stations(self.line)
        ):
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

    def with_result(self, result: Result) -> "Project":
        return replace(self, settings=result.settings, balance=result.balance, result=result)


def same_question(one: Settings, other: Settings) -> bool:
    """Whether they differ in no more than the method and the time that it is given."""
    return replace(one, method=other.method, time_limit=other.time_limit) == other


def _current_stations(line: Line) -> dict[str, int | None]:
    return {task.id: task.current_station for task in line.tasks}
