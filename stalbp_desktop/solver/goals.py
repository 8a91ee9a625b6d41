"""What is minimised. Each goal measures a balance, and turns a target value into caps."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

from ..line import Question, Scenario, Settings, safe_time
from .caps import Caps, largest, total_of
from .grid import Grid
from .instance import Assignment, Instance
from .result import Limits


class Goal(ABC):
    def __init__(self, instance: Instance, caps: Caps) -> None:
        self.instance = instance
        self.caps = caps
        self.grid = self._grid()

    @abstractmethod
    def value(self, assignment: Assignment) -> float: ...

    @abstractmethod
    def capped(self, caps: Caps, target: float) -> Caps:
        """These caps, for balances whose value is at most the target."""

    def least(self) -> float:
        """A value that no balance beats."""
        return 0.0

    def below(self, value: float) -> float:
        return self.grid.below(value)

    def _grid(self) -> Grid:
        return Grid(1.0)


class Stations(Goal):
    def value(self, assignment: Assignment) -> float:
        return max(assignment) + 1

    def capped(self, caps: Caps, target: float) -> Caps:
        return replace(caps, stations=round(target))

    def least(self) -> float:
        return 1


class Moves(Goal):
    def value(self, assignment: Assignment) -> float:
        return self.instance.moves(assignment)

    def capped(self, caps: Caps, target: float) -> Caps:
        return replace(caps, moves=round(target))


class LargestMean(Goal):
    def value(self, assignment: Assignment) -> float:
        return largest(self.instance.loads(assignment))[0]

    def capped(self, caps: Caps, target: float) -> Caps:
        return replace(caps, mean=min(caps.mean, target))

    def least(self) -> float:
        return max(self.instance.group_mean)

    def _grid(self) -> Grid:
        return self.instance.mean_grid


class LargestVariance(Goal):
    def value(self, assignment: Assignment) -> float:
        return largest(self.instance.loads(assignment))[1]

    def capped(self, caps: Caps, target: float) -> Caps:
        return replace(caps, variance=min(caps.variance, target))

    def least(self) -> float:
        return max(self.instance.group_variance)

    def _grid(self) -> Grid:
        return self.instance.variance_grid


class MeanPlusVariance(Goal):
    def value(self, assignment: Assignment) -> float:
        return total_of(self.instance, *largest(self.instance.loads(assignment)))

    def capped(self, caps: Caps, target: float) -> Caps:
        return replace(caps, total=target)

    def least(self) -> float:
        instance = self.instance
        return total_of(instance, max(instance.group_mean), max(instance.group_variance))

    def _grid(self) -> Grid:
        instance = self.instance
        means = [total_of(instance, mean, 0) for mean in instance.mean]
        return Grid.of(means + [total_of(instance, 0, variance) for variance in instance.variance])


class CycleTime(Goal):
    def value(self, assignment: Assignment) -> float:
        return max(safe_time(*load, self.caps.z) for load in self.instance.loads(assignment))

    def capped(self, caps: Caps, target: float) -> Caps:
        return replace(caps, cycle_time=target)

    def least(self) -> float:
        loads = zip(self.instance.group_mean, self.instance.group_variance, strict=True)
        return max(safe_time(*load, self.caps.z) for load in loads)

    def _grid(self) -> Grid:
        return Grid() if self.caps.z and any(self.instance.variance) else self.instance.mean_grid


class Risk(Goal):
    """Minus the z of the weakest station."""

    CERTAIN = 40.0
    """From this z on, the chance of being late is zero in floating point."""

    def value(self, assignment: Assignment) -> float:
        return self._of(self.instance.loads(assignment))

    def capped(self, caps: Caps, target: float) -> Caps:
        return replace(caps, z=-target)

    def least(self) -> float:
        instance = self.instance
        return self._of(list(zip(instance.group_mean, instance.group_variance, strict=True)))

    def below(self, value: float) -> float:
        return value - 1e-7

    def _of(self, loads: list[tuple[float, float]]) -> float:
        room = ((self.caps.cycle_time - mean) / math.sqrt(v) for mean, v in loads if v > 0)
        return -max(0.0, min([self.CERTAIN, *room]))

    def _grid(self) -> Grid:
        return Grid()


@dataclass(frozen=True)
class Job:
    instance: Instance
    caps: Caps
    goals: tuple[Goal, ...]
    """In order of priority. With none, any balance will do."""
    tie_break: Goal | None = None
    """Improved as far as comes cheaply. It is no part of a proof."""

    @property
    def counts_moves(self) -> bool:
        return self.caps.moves is not None or any(isinstance(goal, Moves) for goal in self.goals)

    @classmethod
    def of(cls, instance: Instance, settings: Settings, limits: Limits) -> "Job":
        question = settings.question
        given = None if question == Question.FEWEST_STATIONS else settings.stations
        most = instance.most_stations
        if question == Question.REBALANCE or limits.moves is not None:
            # Keeping today's numbers may call for empty stations.
            most += max(max(home, default=0) for home in instance.homes)
        caps = Caps(
            stations=min(count for count in (most, given, limits.stations) if count is not None),
            cycle_time=settings.cycle_time,
            z=0.0 if question == Question.SAFEST else settings.z,
            mean=instance.mean_grid.floor(limits.mean),
            variance=instance.variance_grid.floor(limits.variance),
            moves=limits.moves,
        )
        if question == Question.SHORTEST_CYCLE:
            whole_line = safe_time(math.fsum(instance.mean), math.fsum(instance.variance), caps.z)
            caps = replace(caps, cycle_time=whole_line or 1.0)
        goals, tie_break = _goal_kinds(settings, limits)
        return cls(
            instance,
            caps,
            tuple(kind(instance, caps) for kind in goals),
            tie_break(instance, caps) if tie_break else None,
        )


def _goal_kinds(settings: Settings, limits: Limits) -> tuple[list[type[Goal]], type[Goal] | None]:
    match settings.question, settings.scenario:
        case Question.SHORTEST_CYCLE, _:
            return [CycleTime], None if limits.moves is None else Moves
        case Question.SAFEST, _:
            return [Risk], None
        case Question.REBALANCE, _:
            return [Moves] if settings.stations else [Stations, Moves], Risk
        case _, Scenario.EVEN_WORKLOAD:
            return [Stations, LargestMean], LargestVariance
        case _, Scenario.EVEN_RISK:
            return [Stations, LargestVariance], LargestMean
        case _, Scenario.EVEN_WORKLOAD_AND_RISK:
            return [Stations, MeanPlusVariance], None
    return [Stations], None
