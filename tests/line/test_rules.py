import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stalbp_desktop.line import (
    Balance,
    Layout,
    Line,
    Rule,
    Settings,
    Station,
    Task,
    arrange,
    evaluate,
)
from tests.exhaustive import small_lines

ROOMY = Settings(100)
U = Settings(100, layout=Layout.U)
CHAIN = Line([Task("a", 1), Task("b", 1, predecessors=["a"]), Task("c", 1, predecessors=["b"])])


def balance(text):
    """Stations are parted by spaces and legs by a slash: "a/c b"."""
    return Balance(Station(*map(tuple, part.strip("-").split("/"))) for part in text.split())


def broken(line, settings, text):
    evaluation = evaluate(line, settings, balance(text))
    assert evaluation.legal == (not evaluation.broken_rules)
    return [(rule.rule, "".join(rule.tasks), rule.stations) for rule in evaluation.broken_rules]


def messages(line, settings, text):
    return [rule.message for rule in evaluate(line, settings, balance(text)).broken_rules]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a c", "Task b has no station."),
        ("a", "Tasks b and c have no station."),
        ("abc c", "Task c is placed 2 times."),
        ("abc x", "The line has no task x."),
        ("ab/c", "Station 1 works on a back leg, which a straight line does not have."),
    ],
)
def test_each_task_is_at_exactly_one_station(text, message):
    assert messages(CHAIN, ROOMY, text) == [message]
    assert broken(CHAIN, ROOMY, text)[0][0] == Rule.PLACED_ONCE


def test_variances_add_up_and_standard_deviations_do_not():
    line = Line([Task("a", 10, 3), Task("b", 10, 4)])
    assert broken(line, Settings(30, z=2), "ab") == []
    assert broken(line, Settings(29.999, z=2), "- ab") == [(Rule.SAFETY, "", (2,))]
    assert broken(line, Settings(20, z=0), "ab") == []


@pytest.mark.parametrize("scale", [0.001, 1, 60, 1e6])
def test_an_exact_fit_holds_whatever_floats_say(scale):
    assert 0.1 + 0.2 > 0.3
    line = Line([Task("a", 0.1 * scale), Task("b", 0.2 * scale)])
    assert broken(line, Settings(0.3 * scale), "ab") == []
    assert broken(line, Settings(0.3 * scale * (1 - 1e-10)), "ab") != []


def test_a_long_sum_fits_exactly():
    line = Line(Task(str(i), 0.1) for i in range(5000))
    assert evaluate(line, Settings(500), Balance([Station(line.index)])).legal


@pytest.mark.parametrize(
    ("task", "cycle_time", "message"),
    [
        (Task("a", 10, 1), 11, "needs 12 s with its safety margin, over the cycle time of 11 s."),
        (Task("a", 12), 11, "needs 12 s, over the cycle time of 11 s."),
        (Task("a", 64.998), 64.996, "needs 64.998 s, over the cycle time of 64.996 s."),
    ],
)
def test_an_overload_says_by_how_much(task, cycle_time, message):
    assert messages(Line([task]), Settings(cycle_time, z=2), "a") == [f"Station 1 {message}"]


@pytest.mark.parametrize("text", ["abc", "a bc", "a - b c"])
def test_a_straight_line_in_order(text):
    assert broken(CHAIN, ROOMY, text) == []


def test_precedence_holds_between_stations_and_within_one():
    assert broken(CHAIN, ROOMY, "ac b") == [(Rule.PRECEDENCE, "bc", (2, 1))]
    assert broken(CHAIN, ROOMY, "bac") == [(Rule.PRECEDENCE, "ab", (1, 1))]


@pytest.mark.parametrize(
    ("text", "legal"),
    [
        ("a b c", True),
        ("a/c b", True),
        ("a/c /b", True),
        ("/c /b /a", True),
        ("/bc a", True),
        ("ac b", False),
        ("/a bc", False),
        ("/b /c a", False),
        ("/cb a", False),
    ],
)
def test_the_product_passes_a_u_line_out_and_back(text, legal):
    assert (broken(CHAIN, U, text) == []) == legal


def test_links_hold_through_other_links_and_across_legs():
    line = Line([Task("a", 1, linked_with=["b"]), Task("b", 1), Task("c", 1, linked_with=["b"])])
    assert broken(line, ROOMY, "ab c") == [(Rule.LINKED, "abc", (1, 2))]
    assert broken(line, U, "ab/c") == []


def test_incompatible_tasks_share_no_station_even_across_legs():
    line = Line([Task("a", 1, incompatible_with=["b"]), Task("b", 1, incompatible_with=["a"])])
    assert broken(line, U, "a/b") == [(Rule.INCOMPATIBLE, "ab", (1,))]
    assert broken(line, U, "a b") == []
    assert [rule for rule, *_ in broken(line, U, "-")] == [Rule.PLACED_ONCE]


def test_allowed_stations_may_leave_a_station_empty():
    line = Line([Task("a", 1, name="Weld", allowed_stations=[2, 4, 5])])
    assert broken(line, ROOMY, "- a") == []
    assert messages(line, ROOMY, "- - a") == [
        "Task a (Weld) is at station 3 but is only allowed at 2, 4-5."
    ]


@given(small_lines(most_tasks=4, pins=True), st.sampled_from(Layout))
def test_arranged_balances_are_legal_just_when_some_choice_of_legs_is(line, layout):
    """Against the rules as the model states them, by position, with no use of the rule check."""
    settings, count = Settings(14, z=1.5, layout=layout), 3
    for numbers in itertools.product(range(1, count + 1), repeat=len(line.tasks)):
        at = dict(zip((task.id for task in line.tasks), numbers, strict=True))
        places = [{k, 2 * count + 1 - k} if layout == Layout.U else {k} for k in numbers]
        positions = (dict(zip(at, each, strict=True)) for each in itertools.product(*places))
        in_order = any(
            all(position[p] <= position[t.id] for t in line.tasks for p in t.predecessors)
            for position in positions
        )
        stations = [[task for task in line.tasks if at[task.id] == k] for k in set(numbers)]
        safe = all(
            sum(t.mean for t in tasks) + 1.5 * sum(t.std_dev**2 for t in tasks) ** 0.5 < 14 + 1e-9
            for tasks in stations
        )
        zoned = all(
            all(at[other] == at[t.id] for other in t.linked_with)
            and all(at[other] != at[t.id] for other in t.incompatible_with)
            and at[t.id] in (t.allowed_stations or numbers)
            for t in line.tasks
        )
        arranged = arrange(line, layout, at, count)
        assert arranged.station_of == at
        assert evaluate(line, settings, arranged).legal == (in_order and safe and zoned)
