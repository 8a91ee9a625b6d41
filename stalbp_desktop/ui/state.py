"""One step of a document's history, and what an edit of line or settings does to the balance."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..analysis.study import same_problem
from ..files.project import Project, same_question
from ..line import Balance, Line, Question, Settings, Station, arrange, current_balance
from ..solver.result import Result

FIRST_SETTINGS = Settings(cycle_time=60.0)


@dataclass(frozen=True)
class State:
    """A project that has settings, and whose result, if any, is that of its very balance."""

    project: Project
    outdated: bool = False
    """The line or the settings have changed since the balance was made."""

    @classmethod
    def of(cls, project: Project) -> "State":
        """A project as opened. Without a balance, its current line is shown."""
        settings = project.settings or replace(
            FIRST_SETTINGS, cycle_time=suggested_cycle_time(project.line)
        )
        balance = project.balance or current_balance(project.line, settings.layout)
        return cls(
            replace(project, settings=settings, balance=balance, result=project.valid_result)
        )

    @property
    def settings(self) -> Settings:
        assert self.project.settings is not None
        return self.project.settings

    def with_parts(self, **parts: Any) -> "State":
        return replace(self, project=replace(self.project, **parts))

    def with_line(self, line: Line, renamed: Mapping[str, str]) -> "State":
        old, layout = self.project, self.settings.layout
        if line == old.line:
            return self
        balance, state = old.balance, self
        if renamed:
            balance = balance and _renamed(balance, renamed)
            kept = tuple(replace(k, balance=_renamed(k.balance, renamed)) for k in old.kept)
            state = self.with_parts(kept=kept)
        if _stations_today(line) != _stations_today(old.line) and self._follows_current_line():
            return state.with_balance(current_balance(line, layout)).with_parts(line=line)
        if same_answers(line, old.line, self.settings):
            return state._with_same_answer(line=line)
        if balance:
            balance = arrange(line, layout, balance.station_of, len(balance.stations))
        return state.with_balance(balance if line.tasks else None).with_parts(line=line).aged()

    def with_settings(self, changes: Mapping[str, Any]) -> "State":
        asked, old = replace(self.settings, **changes), self.project
        if asked == self.settings:
            return self
        if same_question(asked, self.settings):
            return self._with_same_answer(settings=asked)
        balance = old.balance
        if balance and asked.layout != self.settings.layout:
            balance = arrange(old.line, asked.layout, balance.station_of, len(balance.stations))
        state = self.with_balance(balance)
        return state.with_parts(settings=replace(state.settings, **changes)).aged()

    def with_balance(self, balance: Balance | None) -> "State":
        """A balance that no solve vouches for. A shortest cycle time found stays its measure."""
        settings, result = self.settings, self.project.result
        if result and result.evaluation:
            settings = replace(settings, cycle_time=result.evaluation.settings.cycle_time)
        return State(replace(self.project, settings=settings, balance=balance, result=None))

    def with_result(self, result: Result) -> "State":
        state = State(self.project.with_result(result))
        if result.balance is None:
            return state
        state = state._with_same_answer()
        return state if state.project.result else state.aged()

    def _with_same_answer(self, **parts: Any) -> "State":
        state = self.with_parts(**parts)
        result = state.project.valid_result
        return state.with_parts(result=result and replace(result, settings=state.settings))

    def aged(self) -> "State":
        return replace(self, outdated=bool(self.project.balance) and not self._shows_current())

    def _shows_current(self) -> bool:
        balance, today = self.project.balance, _stations_today(self.project.line)
        return bool(balance and not self.project.result and balance.station_of == today)

    def _follows_current_line(self) -> bool:
        return self.project.balance is None or self._shows_current()


def same_answers(one: Line, other: Line, settings: Settings) -> bool:
    """Whether a solve of the one line holds for the other."""
    counts_moves = settings.question == Question.REBALANCE
    return same_problem(one, other) and not (
        counts_moves and _stations_today(one) != _stations_today(other)
    )


def suggested_cycle_time(line: Line) -> float:
    """A round starting point for a file that names none: every task fits, on a few stations."""
    tasks = [task for task in line.tasks if 0 < task.mean + task.std_dev < math.inf]
    if not tasks:
        return FIRST_SETTINGS.cycle_time
    z = FIRST_SETTINGS.z
    loads: dict[int, tuple[float, float]] = {}
    for place, task in enumerate(tasks):
        station = task.current_station or -1 - place
        mean, variance = loads.get(station, (0.0, 0.0))
        loads[station] = mean + task.mean, variance + task.variance
    needed = max(mean + z * math.sqrt(variance) for mean, variance in loads.values())
    if not any(task.current_station for task in tasks):
        needed = max(needed, sum(task.mean for task in tasks) / math.sqrt(len(tasks)))
    if not 0 < needed < math.inf:
        return FIRST_SETTINGS.cycle_time
    step = 10.0 ** (math.floor(math.log10(needed)) - 1)
    return float(f"{math.ceil(needed / step) * step:.3g}")


def _stations_today(line: Line) -> dict[str, int]:
    return {task.id: task.current_station for task in line.tasks if task.current_station}


def _renamed(balance: Balance, new_ids: Mapping[str, str]) -> Balance:
    def leg(ids: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(new_ids.get(task_id, task_id) for task_id in ids)

    return Balance(tuple(Station(leg(s.front_leg), leg(s.back_leg)) for s in balance.stations))
