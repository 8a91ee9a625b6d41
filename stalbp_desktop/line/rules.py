"""The rules of a legal balance. Every balance passes here before anyone sees it."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from statistics import NormalDist

from .balance import Balance
from .notation import format_excess, format_stations
from .settings import Layout, Settings
from .tasks import Line

TOLERANCE = 1e-12
"""Relative slack, so that an exact fit is not lost to floats in which 0.1 + 0.2 > 0.3."""

Load = tuple[float, float]
"""A mean and a variance."""


class Rule(StrEnum):
    PLACED_ONCE = "placed_once"
    SAFETY = "safety"
    PRECEDENCE = "precedence"
    LINKED = "linked"
    INCOMPATIBLE = "incompatible"
    ALLOWED_STATIONS = "allowed_stations"


@dataclass(frozen=True)
class BrokenRule:
    rule: Rule
    message: str
    tasks: tuple[str, ...] = ()
    stations: tuple[int, ...] = ()


def safe_time(mean: float, variance: float, z: float) -> float:
    return mean + z * math.sqrt(variance)


def fits(time: float, cycle_time: float) -> bool:
    return time <= cycle_time * (1 + TOLERANCE)


def on_time_probability(mean: float, variance: float, cycle_time: float) -> float:
    if variance <= 0:
        return float(fits(mean, cycle_time))
    # However small the risk, it is not rounded to none.
    return min(NormalDist().cdf((cycle_time - mean) / math.sqrt(variance)), math.nextafter(1, 0))


def load_of(line: Line, indices: Iterable[int]) -> Load:
    """The mean and the variance of these tasks done one after another."""
    means, variances = [], []
    for i in indices:
        task = line.tasks[i]
        means.append(task.mean)
        variances.append(task.variance)
    return math.fsum(means), math.fsum(variances)


def station_loads(line: Line, balance: Balance) -> list[Load]:
    index = line.index
    return [load_of(line, [index[t] for t in s.tasks if t in index]) for s in balance.stations]


def broken_rules(
    line: Line, settings: Settings, balance: Balance, loads: Iterable[Load]
) -> tuple[BrokenRule, ...]:
    """`loads` are the balance's `station_loads`."""
    return (
        *_placement(line, settings, balance),
        *_safety(line, settings, loads),
        *_precedence(line, balance),
        *_zoning(line, balance),
        *_allowed_stations(line, balance),
    )


def _placement(line: Line, settings: Settings, balance: Balance) -> Iterator[BrokenRule]:
    times_placed = Counter(task for station in balance.stations for task in station.tasks)
    missing = [i for i, task in enumerate(line.tasks) if task.id not in times_placed]
    if missing:
        subject = "Task {} has" if len(missing) == 1 else "Tasks {} have"
        message = f"{subject.format(line.labels(missing))} no station."
        yield BrokenRule(Rule.PLACED_ONCE, message, line.ids(missing))
    for task, times in times_placed.items():
        if task not in line.index:
            yield BrokenRule(Rule.PLACED_ONCE, f"The line has no task {task}.", (task,))
        elif times > 1:
            message = f"Task {line.task(task).label} is placed {times} times."
            yield BrokenRule(Rule.PLACED_ONCE, message, (task,))
    for k, station in enumerate(balance.stations, 1):
        if station.back_leg and settings.layout == Layout.STRAIGHT:
            message = f"Station {k} works on a back leg, which a straight line does not have."
            yield BrokenRule(Rule.PLACED_ONCE, message, station.back_leg, (k,))


def _safety(line: Line, settings: Settings, loads: Iterable[Load]) -> Iterator[BrokenRule]:
    for k, (mean, variance) in enumerate(loads, 1):
        needed = safe_time(mean, variance, settings.z)
        if not fits(needed, settings.cycle_time):
            time, cycle_time = format_excess(needed, settings.cycle_time, line.unit)
            margin = " with its safety margin" if needed > mean else ""
            message = f"Station {k} needs {time}{margin}, over the cycle time of {cycle_time}."
            yield BrokenRule(Rule.SAFETY, message, (), (k,))


def _precedence(line: Line, balance: Balance) -> Iterator[BrokenRule]:
    path = [task for station in balance.stations for task in station.front_leg]
    path += [task for station in reversed(balance.stations) for task in station.back_leg]
    step_of = {task: k for k, task in enumerate(path, 1)}
    step = [step_of.get(task.id, 0) for task in line.tasks]
    for a, b in line.arcs:
        if step[a] > step[b] > 0:
            first, second = line.tasks[a], line.tasks[b]
            stations = balance.station_of[first.id], balance.station_of[second.id]
            message = (
                f"Task {first.label} at station {stations[0]} must be done before "
                f"task {second.label} at station {stations[1]}."
            )
            yield BrokenRule(Rule.PRECEDENCE, message, (first.id, second.id), stations)


def _zoning(line: Line, balance: Balance) -> Iterator[BrokenRule]:
    number = [balance.station_of.get(task.id, 0) for task in line.tasks]
    for group in line.linked_groups:
        if len(group) > 1 and len(stations := sorted({number[i] for i in group} - {0})) > 1:
            message = f"Tasks {line.labels(group)} are linked and must share a station."
            yield BrokenRule(Rule.LINKED, message, line.ids(group), tuple(stations))
    for a, b in line.incompatibilities:
        if number[a] == number[b] != 0:
            message = f"Tasks {line.labels((a, b))} are incompatible but share station {number[a]}."
            yield BrokenRule(Rule.INCOMPATIBLE, message, line.ids((a, b)), (number[a],))


def _allowed_stations(line: Line, balance: Balance) -> Iterator[BrokenRule]:
    for task in line.tasks:
        k = balance.station_of.get(task.id) if task.allowed_stations else None
        if k and k not in task.allowed_stations:
            allowed = format_stations(task.allowed_stations)
            message = f"Task {task.label} is at station {k} but is only allowed at {allowed}."
            yield BrokenRule(Rule.ALLOWED_STATIONS, message, (task.id,), (k,))
