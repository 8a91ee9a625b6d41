"""Runs annealing once, from a balance in hand."""

import math

import numpy as np

from ...line.balance import back_leg_nodes
from ..caps import Answer, Found, Verdict
from ..instance import Assignment, Instance
from .arrays import Arrays
from .kernels.annealing import Floor, Heat, anneal
from .kernels.jit import Array
from .kernels.records import LoadCaps, Rules


def run_annealing(
    arrays: Arrays,
    caps: LoadCaps,
    rules: Rules,
    start: Assignment | None,
    steps: int,
    random: np.random.Generator,
    stop: Array,
) -> Answer:
    instance, graph, stations = arrays.instance, arrays.graph, caps.stations
    position = None
    if caps.moves >= 0 and random.random() < 0.7:
        position = _positions(instance, _today(instance, start), stations, random)
    if position is None:
        position = _positions(instance, start or (0,) * instance.size, stations, random)
    floor = Floor(
        position=np.array(position, np.int32),
        mean=np.zeros(stations),
        variance=np.zeros(stations),
        excess=np.zeros(stations),
        crew=np.empty((stations, instance.size), np.int16),
        crew_size=np.zeros(stations, np.int32),
        crew_place=np.zeros(instance.size, np.int32),
        moved=np.zeros(instance.size, np.int32),
        came_from=np.zeros(instance.size, np.int32),
        random=random.integers(1, 2**63, 1, np.int64),
    )
    task = graph.mean.mean() or 1.0
    first = task * math.exp(random.uniform(math.log(0.03), math.log(0.4)))
    move_weight = first * random.choice([0.5, 1.0, 2.0])
    heat = Heat(
        steps=steps,
        first=first,
        last=first * random.choice([0.3, 0.1, 0.1, 0.03]),
        variance_weight=task / (graph.variance.mean() or 1.0) * random.choice([1.0, 8.0, 25.0]),
        rule_weight=task * random.choice([0.3, 1.0]),
        move_weight=move_weight,
    )
    if not anneal(graph, caps, rules, floor, heat, stop):
        return Verdict.UNKNOWN
    station_of = np.minimum(floor.position, 2 * stations - 1 - floor.position)
    return Found(tuple(station_of.tolist()), "annealing")


def _today(instance: Instance, otherwise: Assignment | None) -> Assignment:
    """Each group where most of its tasks are today."""
    stations = list(otherwise or (0,) * instance.size)
    for group in instance.groups:
        homes = sum((instance.homes[node] for node in group[1:]), instance.homes[group[0]])
        for node in group if homes else ():
            stations[node] = homes.most_common(1)[0][0]
    return tuple(stations)


def _positions(
    instance: Instance, start: Assignment, stations: int, random: np.random.Generator
) -> list[int] | None:
    """The start, squeezed onto this many stations. None if it breaks precedence."""
    station_of = np.array(start)
    for count in range(max(start) + 1, stations, -1):
        # Merging neighbours keeps precedence and links. The lightest pair is the easiest to mend.
        loads = np.bincount(station_of, instance.mean, count)
        merged = np.argmin((loads[:-1] + loads[1:]) * random.uniform(1, 1.1, count - 1))
        station_of -= station_of > merged
    position = station_of.tolist()
    if instance.u_shaped:
        on_back_leg = back_leg_nodes(position, instance.before, range(instance.size))
        position = [
            2 * stations - 1 - k if b else k for k, b in zip(position, on_back_leg, strict=True)
        ]
    return None if any(position[a] > position[b] for a, b in instance.arcs) else position
