from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.lines import generated_line
from stalbp_desktop.line import Layout, Line, Question, Settings, Task, find_causes
from stalbp_desktop.solver import Status, solve
from tests.exhaustive import legal_balances, small_lines

RULE_FIELDS = ("allowed_stations", "linked_with", "incompatible_with")


def with_only(line, cells, among):
    """The line with just the rules in these cells that concern these tasks."""
    tasks = []
    for row, task in enumerate(line.tasks):
        kept = {f: getattr(task, f) if (row, f) in cells else () for f in RULE_FIELDS}
        for field in RULE_FIELDS[1:]:
            kept[field] = [other for other in kept[field] if other in among]
        tasks.append(replace(task, **kept))
    return replace(line, tasks=tasks)


def possible(line, settings):
    return next(legal_balances(line, settings), None) is not None


@given(line=small_lines(4, pins=True), layout=st.sampled_from(Layout))
def test_the_rules_named_clash_and_none_is_spare(line, layout):
    # A pin to station 1 on the last task makes most of these lines impossible.
    last = line.work_order[-1]
    tasks = [replace(t, allowed_stations=[1]) if i == last else t for i, t in enumerate(line.tasks)]
    line, settings = Line(tasks), Settings(13, 2, layout, time_limit=120)
    result = solve(line, settings)
    assert (result.status == Status.INFEASIBLE) != possible(line, settings)
    if result.causes and not find_causes(line, settings):
        (cause,) = result.causes
        assert not possible(with_only(line, cause.cells, cause.tasks), settings)
        for spare in cause.cells:
            assert possible(with_only(line, set(cause.cells) - {spare}, cause.tasks), settings)


def test_a_conflict_is_told_in_the_users_words():
    line = Line(
        [
            Task("a", 1, name="Wash", allowed_stations=[2]),
            Task("b", 1, name="Dry", predecessors=["a"], allowed_stations=[1, 2]),
            Task("c", 1, linked_with=["b"], incompatible_with=["a"]),
            Task("d", 1, allowed_stations=[1], incompatible_with=["c"]),
        ]
    )
    (cause,) = solve(line, Settings(10, time_limit=60)).causes
    assert cause.message == (
        "With precedence and a cycle time of 10 s, these rules cannot all hold: "
        "task a (Wash) is only allowed at station 2; task b (Dry) is only allowed at station 1-2; "
        "tasks b (Dry) and c are linked; tasks a (Wash) and c are incompatible. "
        "Remove or loosen one of them."
    )


@pytest.mark.parametrize("layout", list(Layout))
def test_two_clashing_pins_are_found_on_a_large_line(layout):
    tasks = list(generated_line(200).tasks)
    tasks[100] = replace(tasks[100], allowed_stations=[20], incompatible_with=["103"])
    tasks[102] = replace(tasks[102], allowed_stations=[20])
    (cause,) = solve(Line(tasks), Settings(1500, layout=layout, time_limit=120)).causes
    assert set(cause.tasks) == {"101", "103"}
    assert "Time ran out" not in cause.message


def test_too_few_stations_is_not_blamed_on_the_rules():
    line = Line([Task("a", 6), Task("b", 6, incompatible_with=["a"]), Task("c", 6)])
    (cause,) = solve(line, Settings(10, question=Question.SAFEST, stations=2)).causes
    assert "do not fit on 2 stations" in cause.message
