import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stalbp_desktop.line import Layout, Line, Question, Settings, Task, find_causes
from stalbp_desktop.solver import Status, solve
from tests.exhaustive import legal_balances, small_lines

STRAIGHT = Settings(10, z=2)
U = replace(STRAIGHT, layout=Layout.U)


def around(middle=4, ends=4, **more):
    """a and c are linked, and b comes between them."""
    return Line(
        [
            Task("a", ends, **more),
            Task("b", middle, predecessors=["a"]),
            Task("c", ends, predecessors=["b"], linked_with=["a"]),
        ]
    )


def messages(line, settings):
    return [cause.message for cause in find_causes(line, settings)]


def has_balance(line, settings):
    return any(legal_balances(line, settings))


@pytest.mark.parametrize("settings", [STRAIGHT, U])
def test_a_cycle_is_listed_and_nothing_else_is_blamed(settings):
    line = Line(
        [
            Task("after", 6, predecessors=["a"], linked_with=["free"]),
            Task("a", 6, name="Weld", predecessors=["c"]),
            Task("b", 6, predecessors=["a"]),
            Task("c", 6, predecessors=["b"]),
            Task("free", 1),
        ]
    )
    [cause] = find_causes(line, settings)
    assert "a (Weld) → b → c → a (Weld). Remove one" in cause.message
    assert cause.cells == ((1, "predecessors"), (2, "predecessors"), (3, "predecessors"))


def test_a_cycle_through_the_longest_line_is_shortened():
    line = Line(Task(str(i), 1, predecessors=[str((i - 1) % 5000)]) for i in range(5000))
    [cause] = find_causes(line, STRAIGHT)
    assert len(cause.tasks) == 5000
    assert "14 → … → 4987" in cause.message


def test_tasks_that_do_not_fit_alone_come_longest_first():
    line = Line([Task("a", 11), Task("b", 10), Task("c", 9, 1.2341, name="Weld")], unit="min")
    assert messages(line, STRAIGHT) == [
        "Task c (Weld) alone needs 11.47 min with the safety margin, more than the cycle time of "
        "10 min. Raise the cycle time to 11.47 min, or split the task.",
        "Task a alone needs 11 min, more than the cycle time of 10 min. "
        "Raise the cycle time to 11 min, or split the task.",
    ]


def test_other_questions_ask_less_of_a_task():
    line = Line([Task("a", 9, 3)])
    assert messages(line, replace(STRAIGHT, question=Question.SAFEST, stations=1)) == []
    assert messages(line, Settings(8, question=Question.SAFEST, stations=1)) != []
    assert messages(line, Settings(8, question=Question.SHORTEST_CYCLE, stations=1)) == []


def test_a_linked_group_that_does_not_fit():
    [cause] = find_causes(around(ends=6), U)
    assert cause.message == (
        "Tasks a and c are linked. Together they need 12 s, more than the cycle time of 10 s. "
        "Raise the cycle time to 12 s, or remove a link."
    )
    assert (cause.tasks, cause.cells) == (("a", "c"), ((2, "linked_with"),))


@pytest.mark.parametrize(
    ("line", "ending"),
    [
        (around(), "Raise the cycle time to 12 s, remove a link, or try a U-line."),
        (around(ends=6), "Raise the cycle time to 16 s, or remove a link."),
        (around(middle=11), "Raise the cycle time to 19 s, or remove a link and split b."),
    ],
)
def test_precedence_enlarges_a_group_and_only_what_would_help_is_advised(line, ending):
    [message] = messages(line, STRAIGHT)
    assert "the links of a and c and precedence hold tasks a, b and c at one station" in message
    assert message.endswith(ending)
    assert has_balance(line, U) == ("U-line" in ending)


def test_tasks_that_are_incompatible_and_linked_through_another():
    line = Line(
        [
            Task("a", 1, incompatible_with=["c"]),
            Task("b", 1, linked_with=["a", "c"]),
            Task("c", 1),
        ]
    )
    [cause] = find_causes(line, STRAIGHT)
    assert cause.message == (
        "Tasks a and c are incompatible, but tasks a, b and c are linked. "
        "Remove a link or the incompatibility."
    )
    assert cause.cells == ((0, "incompatible_with"), (1, "linked_with"))


def test_an_incompatible_task_is_forced_in_on_a_straight_line_only():
    line = around(1, 1, incompatible_with=["b"])
    [message] = messages(line, STRAIGHT)
    assert message.startswith("Tasks a and b are incompatible, but on a straight line")
    assert message.endswith("or try a U-line.")
    assert messages(line, U) == []


def test_other_conflicts_are_narrowed_to_the_rules_that_clash():
    line = Line(
        [
            Task("a", 1, allowed_stations=[2], incompatible_with=["c"]),
            Task("b", 1, predecessors=["a"], allowed_stations=[1]),
            Task("c", 1, allowed_stations=[1, 3]),
        ]
    )
    assert messages(line, STRAIGHT) == []
    result = solve(line, STRAIGHT)
    assert result.status == Status.INFEASIBLE
    assert [set(cause.cells) for cause in result.causes] == [
        {(0, "allowed_stations"), (1, "allowed_stations")}
    ]


@given(small_lines(most_tasks=5), st.sampled_from([6, 9, 13]), st.sampled_from(Layout))
def test_a_cause_is_a_proof_and_on_a_straight_line_none_is_missed(line, cycle_time, layout):
    settings = Settings(cycle_time, layout=layout)
    if find_causes(line, settings):
        assert not has_balance(line, settings)
    elif layout == Layout.STRAIGHT:
        assert has_balance(line, settings)


@given(small_lines(most_tasks=5))
def test_the_first_cycle_time_named_is_the_shortest_that_works(line):
    line = Line([replace(task, incompatible_with=()) for task in line.tasks] + [Task("x", 0.2)])
    named = float(re.search(r"Raise the cycle time to (\S+)", messages(line, Settings(0.1))[0])[1])
    assert has_balance(line, Settings(named))
    assert not has_balance(line, Settings(named * 0.998))
