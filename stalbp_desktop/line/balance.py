"""Who does what: an assignment of tasks to stations, legal or not."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from . import graph
from .errors import InputError
from .settings import Layout
from .tasks import MAX_TASKS, Line
from .values import as_ids


@dataclass(frozen=True)
class Station:
    """Task IDs in working order. Only a U-line has a back leg."""

    front_leg: tuple[str, ...] = ()
    back_leg: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for leg in ("front_leg", "back_leg"):
            object.__setattr__(self, leg, as_ids(getattr(self, leg), f"A station's {leg}"))

    @property
    def tasks(self) -> tuple[str, ...]:
        return self.front_leg + self.back_leg


@dataclass(frozen=True)
class Balance:
    stations: tuple[Station, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "stations", tuple(self.stations))
        if not all(isinstance(station, Station) for station in self.stations):
            raise InputError("A balance takes a list of Station.")

    @cached_property
    def station_of(self) -> dict[str, int]:
        """The station number of each task, counted from 1."""
        return {task: k for k, station in enumerate(self.stations, 1) for task in station.tasks}


def arrange(line: Line, layout: Layout, station_of: Mapping[str, int], count: int = 0) -> Balance:
    """The balance with these station numbers, on at least `count` stations.

    Legs and working order are worked out so that precedence holds whenever it can. IDs that the
    line lacks are dropped, and tasks without a number stay unplaced.
    """
    numbers = [station_of.get(task.id, 0) for task in line.tasks]
    on_back_leg = [False] * len(numbers)
    if layout == Layout.U:
        before = graph.predecessors(len(numbers), line.arcs)
        on_back_leg = back_leg_nodes(numbers, before, line.work_order)
    legs: list[tuple[list[str], list[str]]] = [([], []) for _ in range(max([count, *numbers]))]
    for i in line.work_order:
        if numbers[i] > 0:
            legs[numbers[i] - 1][on_back_leg[i]].append(line.tasks[i].id)
    return Balance(tuple(Station(tuple(front), tuple(back)) for front, back in legs))


def back_leg_nodes(
    station: Sequence[int], before: Sequence[Sequence[int]], work_order: Iterable[int]
) -> list[bool]:
    """Which tasks of a U-line must be on the back leg, given their stations and predecessors."""
    on_back_leg = [False] * len(station)
    for j in work_order:
        # Only the back leg leads to a lower station, or on from a back-leg task.
        on_back_leg[j] = any(
            station[i] > station[j] or (station[i] == station[j] and on_back_leg[i])
            for i in before[j]
        )
    return on_back_leg


def current_balance(line: Line, layout: Layout) -> Balance | None:
    """The line as it runs today, if any task has a current station."""
    numbers = {t.id: k for t in line.tasks if (k := t.current_station) and 1 <= k <= MAX_TASKS}
    return arrange(line, layout, numbers) if numbers else None


def moved_tasks(line: Line, balance: Balance) -> tuple[str, ...]:
    """The tasks that leave their current station. One that has none moves for free."""
    return tuple(
        task.id
        for task in line.tasks
        if task.current_station not in (None, balance.station_of.get(task.id))
    )
