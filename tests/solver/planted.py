"""Lines built around a known balance, with caps that it meets exactly.

There is no slack, so a bound that is a hair too strong, or a rule that drops one load too many,
loses the only balances there are.
"""

import itertools
import random
from dataclasses import dataclass

from stalbp_desktop.line import Layout, Line, Task, safe_time
from stalbp_desktop.solver.bounds import tightened
from stalbp_desktop.solver.caps import Caps, largest
from stalbp_desktop.solver.instance import Assignment, Instance


@dataclass
class Planted:
    line: Line
    instance: Instance
    assignment: Assignment
    caps: Caps


def planted(seed, layout, zoning=False, pins=False, moves=False, spread=True):
    chance = random.Random(seed)
    stations = chance.randint(2, 5)
    work = chance.choice([8, 12, 20, 90])
    rows = []
    for k in range(stations):
        cuts = sorted(chance.choices(range(work + 1), k=chance.randint(0, 4)))
        for low, high in itertools.pairwise([0, *cuts, work]):
            on_back = layout == Layout.U and chance.random() < 0.5
            rows.append((2 * stations - 1 - k if on_back else k, k, (high - low) / 10))
    rows.sort(key=lambda row: row[0])
    density = chance.choice([0.05, 0.15, 0.4])
    tasks = []
    for j, (_, k, mean) in enumerate(rows):
        mates = [str(i) for i in range(j) if rows[i][1] == k]
        strangers = [str(i) for i in range(j) if rows[i][1] != k]
        elsewhere = chance.randint(1, stations + 1)
        tasks.append(
            Task(
                str(j),
                mean,
                chance.choice([0, 0.1, 0.1, 0.2, 0.5]) * spread,
                predecessors=[str(i) for i in range(j) if chance.random() < density],
                linked_with=[i for i in mates if zoning and chance.random() < 0.15],
                incompatible_with=[i for i in strangers if zoning and chance.random() < 0.12],
                current_station=(elsewhere if chance.random() < 0.3 else k + 1) if moves else None,
                allowed_stations=sorted({k + 1, elsewhere})
                if pins and chance.random() < 0.3
                else (),
            )
        )
    chance.shuffle(tasks)
    line = Line(tuple(tasks))
    instance = Instance.of(line, layout)
    assignment = tuple(rows[int(line.tasks[node[0]].id)][1] for node in instance.tasks)
    loads, z = instance.loads(assignment), chance.choice([0, 1.64, 3])
    mean, variance = largest(loads)
    caps = Caps(
        stations,
        max(safe_time(*load, z) for load in loads),
        z,
        mean=chance.choice([mean, float("inf")]),
        variance=chance.choice([variance, float("inf")]),
        moves=instance.moves(assignment) if moves else None,
    )
    return Planted(line, instance, assignment, tightened(instance, caps))
