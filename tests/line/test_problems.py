import math

import numpy as np
import pytest

from stalbp_desktop.line import Balance, InputError, Line, Station, Task, find_problems


def problems(*tasks):
    return [(problem.message, problem.cells) for problem in find_problems(Line(tasks))]


def test_zero_times_and_forward_references_are_fine():
    assert problems(Task("a", 0, predecessors=["b"]), Task("b", 1, allowed_stations=[5000])) == []


@pytest.mark.parametrize(
    ("given", "field", "fault"),
    [
        ({"mean": -1}, "mean", "Mean “-1” is not a time of zero or more."),
        ({"mean": math.inf}, "mean", "Mean inf is over the limit of 1e+12."),
        ({"std_dev": math.nan}, "std_dev", "Std dev “nan” is not a time"),
        ({"mean": math.nan, "unread": (("mean", "fast"),)}, "mean", "Mean “fast” is not a time"),
        ({"unread": (("mean", ""),)}, "mean", "Mean is missing."),
        ({"unread": (("id", "a"),)}, "id", "another task has the ID “a”."),
        ({"predecessors": ["x"]}, "predecessors", "names “x”, but there is no such task."),
        ({"linked_with": ["b"]}, "linked_with", "Linked with names the task itself."),
        ({"incompatible_with": ["b"]}, "incompatible_with", "names the task itself."),
        ({"current_station": 0}, "current_station", "“0” is not a station number"),
        ({"allowed_stations": [1, 5001]}, "allowed_stations", "“5001” is not a list of stations"),
    ],
)
def test_a_fault_names_its_task_and_cell(given, field, fault):
    [(message, cells)] = problems(Task("a", 1), Task("b", **{"mean": 1, "name": "Weld"} | given))
    assert message.startswith("Task b (Weld): ")
    assert fault in message
    assert cells == ((1, field),)


def test_all_faults_are_named_at_once():
    assert problems(Task("a", 1), Task(" ", 1), Task("a", 1)) == [
        ("Row 2: the task has no ID.", ((1, "id"),)),
        ("Task a: row 1 has the same ID.", ((2, "id"),)),
    ]


def test_the_limits_on_size():
    tasks = [Task(str(i), 1) for i in range(5001)]
    assert problems(*tasks[:-1]) == []
    assert problems(*tasks) == [("The line has 5,001 tasks; the limit is 5,000.", ())]
    ids = [task.id for task in tasks[:1000]]
    [(message, _)] = problems(*tasks[:1000], *(Task(f"x{i}", 1, 0, "", ids) for i in range(101)))
    assert "101,000 relations" in message


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Task(1, 4), "Task 1: id takes text, not 1"),
        (lambda: Task("a", "4"), "Task a: mean takes a number, not '4'"),
        (lambda: Task("a", 4, None), "std_dev takes a number"),
        (lambda: Task("a", 4, predecessors="bc"), "predecessors takes a list, not 'bc'"),
        (lambda: Task("a", 4, linked_with=[2]), "linked_with takes text, not 2"),
        (lambda: Task("a", 4, current_station=math.nan), "takes a whole number"),
        (lambda: Task("a", 4, allowed_stations=3), "takes a list, not 3"),
        (lambda: Line([("a", 4)]), "a list of Task"),
        (lambda: Line(unit="sec"), "“sec” is not one of s, min"),
        (lambda: Station("ab"), "takes a list"),
        (lambda: Balance([["a"], ["b"]]), "a list of Station"),
    ],
)
def test_a_script_that_gives_the_wrong_type_is_told_at_once(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_numpy_values_become_plain_ones():
    task = Task("a", np.int64(4), current_station=np.float64(2), allowed_stations=np.arange(1, 3))
    assert repr(task) == repr(Task("a", 4.0, current_station=2, allowed_stations=(1, 2)))
