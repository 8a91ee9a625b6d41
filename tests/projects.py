"""Small projects for the tests of files, reports and the command line."""

from dataclasses import replace
from functools import cache

import stalbp_desktop as stalbp
from stalbp_desktop import Balance, Line, Project, Settings, Station, Task
from stalbp_desktop.analysis.study import KeptBalance

# At 10 s a U-line needs two stations, by pairing the first task with the last.
PUMP = Line(
    (
        Task("A", 4, 0.3, "Mount the housing", current_station=1),
        Task("B", 6, 0.4, "Press in the bearing", ("A",), current_station=1),
        Task("C", 3, 0.2, "Fit the seal", ("B",), current_station=2),
        Task("D", 5, 0.3, "Close the cover", ("C",), current_station=2),
    ),
    name="Pump line",
)
U_SETTINGS = Settings(10, layout="u")
U_BALANCE = Balance((Station(("A",), ("D",)), Station(("B", "C"))))


def by_hand(line=PUMP, settings=U_SETTINGS, balance=U_BALANCE):
    return Project(line, settings, balance)


def with_task(project, row, **changes):
    tasks = list(project.line.tasks)
    tasks[row] = replace(tasks[row], **changes)
    return replace(project, line=replace(project.line, tasks=tasks))


@cache
def solved():
    return Project(PUMP).with_result(stalbp.solve(PUMP, U_SETTINGS))


@cache
def with_everything():
    study = stalbp.compare(PUMP, [5, 10], [1.64], scenarios=[1, 4])
    return replace(solved(), study=study, kept=(KeptBalance("Plan B", U_SETTINGS, U_BALANCE),))
