"""The one question behind every goal: is there a balance within these caps?"""

import math
from dataclasses import dataclass
from enum import Enum
from typing import Protocol

from ..line import fits, safe_time
from .instance import Assignment, Instance


@dataclass(frozen=True)
class Caps:
    stations: int
    cycle_time: float
    z: float
    mean: float = math.inf
    variance: float = math.inf
    total: float = math.inf
    """On the largest mean plus the largest variance, in seconds."""
    moves: int | None = None

    def holds(self, mean: float, variance: float) -> bool:
        """Whether one station can carry this load."""
        return (
            fits(mean, self.mean)
            and fits(variance, self.variance)
            and fits(safe_time(mean, variance, self.z), self.cycle_time)
        )

    def admits(self, instance: Instance, assignment: Assignment) -> bool:
        """Whether an assignment that keeps precedence, zoning and pins is within the caps."""
        loads = instance.loads(assignment)
        return (
            len(loads) <= self.stations
            and all(self.holds(*load) for load in loads)
            and fits(total_of(instance, *largest(loads)), self.total)
            and (self.moves is None or instance.moves(assignment) <= self.moves)
        )

    def within(self, other: "Caps") -> bool:
        """Whether every balance within these caps is within the others too."""
        return (
            self.stations <= other.stations
            and self.cycle_time <= other.cycle_time
            and self.z >= other.z
            and self.mean <= other.mean
            and self.variance <= other.variance
            and self.total <= other.total
            and (other.moves is None or (self.moves is not None and self.moves <= other.moves))
        )


def largest(loads: list[tuple[float, float]]) -> tuple[float, float]:
    return max(mean for mean, _ in loads), max(variance for _, variance in loads)


def total_of(instance: Instance, mean: float, variance: float) -> float:
    return mean * instance.seconds_per_unit + variance * instance.seconds_per_unit**2


@dataclass(frozen=True)
class Found:
    assignment: Assignment
    by: str


class Verdict(Enum):
    IMPOSSIBLE = "impossible"
    UNKNOWN = "unknown"


Answer = Found | Verdict


class Oracle(Protocol):
    def ask(self, caps: Caps, seconds: float) -> Answer:
        """Work on the question for about this long, or not at all for 0. IMPOSSIBLE is a proof."""
