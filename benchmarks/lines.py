"""Seeded random lines of any size."""

import random

from stalbp_desktop.line import Line, Task


def generated_line(task_count: int, seed: int = 0) -> Line:
    """Means average 150 s, so a cycle time of 1,000 s takes about a station for six tasks.

    A task follows up to three of the thirty before it. One in 25 is linked to the task just before
    it, and one in 25 is incompatible with an earlier one.
    """
    chance = random.Random(seed)
    tasks = []
    for i in range(task_count):
        mean = max(5, round(chance.gammavariate(4, 37.5))) % 400 or 150
        recent = [str(j + 1) for j in range(max(0, i - 30), i)]
        zoning = chance.random() if i > 2 and i % 2 else 1.0
        tasks.append(
            Task(
                id=str(i + 1),
                name=f"Task {i + 1}",
                mean=mean,
                std_dev=round(mean * chance.uniform(0.02, 0.2), 1),
                predecessors=tuple(
                    chance.sample(recent, min(i, chance.choice([0, 1, 1, 2, 2, 3])))
                ),
                linked_with=(recent[-1],) if zoning < 0.08 else (),
                incompatible_with=(chance.choice(recent[:-1]),) if 0.08 <= zoning < 0.16 else (),
            )
        )
    return Line(tuple(tasks), name=f"Generated line of {task_count} tasks")
