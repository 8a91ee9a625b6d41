"""Faults in a line's own data, whatever the settings."""

from collections.abc import Iterator

from . import graph
from .errors import InputError, Problem
from .tasks import MAX_RELATIONS, MAX_TASKS, RELATIONS, Line, Task

MAX_TIME = 1e12
_MOST_LISTED = 20

FIELD_TITLES = {
    "id": "Task",
    "name": "Name",
    "mean": "Mean",
    "std_dev": "Std dev",
    "predecessors": "Predecessors",
    "linked_with": "Linked with",
    "incompatible_with": "Incompatible with",
    "current_station": "Current station",
    "allowed_stations": "Allowed stations",
}
"""The task sheet's columns, in order, by the `Task` field that each holds."""

_STATION_NUMBER = f"a station number from 1 to {MAX_TASKS:,}"
_EXPECTED = {
    "mean": "a time of zero or more",
    "std_dev": "a time of zero or more",
    "current_station": _STATION_NUMBER,
    "allowed_stations": "a list of stations such as 3, 2-4 or 1, 5-6",
}


def find_problems(line: Line) -> tuple[Problem, ...]:
    """All that must be mended before the line can be balanced or judged."""
    problems = list(_size(line))
    for row, task in enumerate(line.tasks):
        for field, fault in _cell_faults(line, row, task):
            subject = f"Task {task.label}" if task.id.strip() else f"Row {row + 1}"
            problems.append(Problem(f"{subject}: {fault}", (task.id,), ((row, field),)))
    return tuple(problems)


def refuse_problems(line: Line) -> None:
    """Raise InputError, naming the problems, unless the line can be balanced or judged."""
    if not line.tasks:
        raise InputError("The line has no tasks.")
    if problems := find_problems(line):
        messages = [problem.message for problem in problems]
        if len(messages) > _MOST_LISTED + 1:
            messages[_MOST_LISTED:] = [f"There are {len(messages) - _MOST_LISTED:,} more problems."]
        raise InputError("\n".join(messages))


def precedence_cycles(line: Line) -> Iterator[Problem]:
    """One cycle from each knot of tasks that wait for each other."""
    step = {i: k for k, i in enumerate(line.work_order)}
    if all(step[a] < step[b] for a, b in line.arcs):
        return
    after = graph.successors(len(line.tasks), line.arcs)
    for knot in graph.strong_components(len(line.tasks), line.arcs):
        if len(knot) > 1 and (cycle := graph.shortest_path(after, knot[0], knot[0])):
            names = [line.tasks[i].label for i in cycle]
            if len(names) > 30:
                names[15:-14] = ["…"]
            yield Problem(
                f"Precedence runs in a circle: {' → '.join(names)}. "
                "Remove one of these predecessors.",
                line.ids(cycle[:-1]),
                tuple((i, "predecessors") for i in cycle[:-1]),
            )


def _size(line: Line) -> Iterator[Problem]:
    relations = sum(len(getattr(task, field)) for task in line.tasks for field in RELATIONS)
    for count, most, what in (
        (len(line.tasks), MAX_TASKS, "tasks"),
        (relations, MAX_RELATIONS, "relations between tasks"),
    ):
        if count > most:
            yield Problem(f"The line has {count:,} {what}; the limit is {most:,}.")


def _cell_faults(line: Line, row: int, task: Task) -> Iterator[tuple[str, str]]:
    if not task.id.strip():
        yield "id", "the task has no ID."
    elif line.index[task.id] != row:
        yield "id", f"row {line.index[task.id] + 1} has the same ID."
    wrong = dict(task.unread)
    for field, time in (("mean", task.mean), ("std_dev", task.std_dev)):
        if time > MAX_TIME:
            yield field, f"{FIELD_TITLES[field]} {time:g} is over the limit of {MAX_TIME:g}."
        elif not time >= 0:
            wrong.setdefault(field, f"{time:g}")
    if task.current_station is not None and not 1 <= task.current_station <= MAX_TASKS:
        wrong.setdefault("current_station", str(task.current_station))
    for station in task.allowed_stations:
        if not 1 <= station <= MAX_TASKS:
            wrong.setdefault("allowed_stations", str(station))
    if (typed := wrong.pop("id", None)) is not None:
        yield "id", f"another task has the ID “{typed}”." if typed else "the task has no ID."
    for field, text in wrong.items():
        fault = f"“{text}” is not {_EXPECTED.get(field, 'understood')}" if text else "is missing"
        yield field, f"{FIELD_TITLES[field]} {fault}."
    for field in RELATIONS:
        for other in getattr(task, field):
            if other not in line.index:
                yield field, f"{FIELD_TITLES[field]} names “{other}”, but there is no such task."
            elif other == task.id:
                yield field, f"{FIELD_TITLES[field]} names the task itself."
