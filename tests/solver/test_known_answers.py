"""Larger lines: published figures, and the search against the model."""

from dataclasses import replace

import pytest

from benchmarks.lines import generated_line
from stalbp_desktop.files.examples import read_example
from stalbp_desktop.line import InputError, Layout, Line, Method, Question, Settings, Task
from stalbp_desktop.solver import Limits, Status, solve

ENGINE = read_example("engine").line


@pytest.mark.parametrize(
    ("cycle_time", "z", "layout", "scenario", "stations", "value"),
    [
        (65, 0, "straight", 2, 5, 63.4),
        (65, 0, "u", 2, 5, 63.4),
        (70, 0, "straight", 3, 5, 55),
        (65, 0, "u", 3, 5, 56),
        (65, 1.6449, "straight", 1, 6, None),
        (65, 1.6449, "u", 1, 6, None),
        (70, 1.64, "straight", 3, 6, 51),
        (65, 1.64, "u", 4, 6, 106.9),
    ],
)
def test_engine_line(cycle_time, z, layout, scenario, stations, value):
    result = solve(ENGINE, Settings(cycle_time, z, layout, scenario, time_limit=120))
    assert result.status == Status.OPTIMAL
    assert len(result.balance.stations) == stations
    assert result.goal_value == pytest.approx(value)
    assert result.found_by and result.proved_by


@pytest.mark.parametrize("layout", list(Layout))
@pytest.mark.parametrize("seed", range(6))
def test_search_and_model_agree(layout, seed):
    line = generated_line(10 if layout == Layout.U else 14, seed)
    settings = Settings(750, layout=layout, scenario=2 + seed % 3, time_limit=120)
    search, model = (solve(line, replace(settings, method=m)) for m in (Method.SEARCH, Method.MIP))
    assert search.status == model.status == Status.OPTIMAL
    assert len(search.balance.stations) == len(model.balance.stations)
    assert search.goal_value == pytest.approx(model.goal_value)


def test_a_line_in_minutes_gets_the_same_balance():
    seconds = generated_line(12)
    tasks = [replace(t, mean=t.mean / 60, std_dev=t.std_dev / 60) for t in seconds.tasks]
    in_seconds = solve(seconds, Settings(720, time_limit=120))
    in_minutes = solve(Line(tasks, unit="min"), Settings(12, time_limit=120))
    assert in_minutes.status == Status.OPTIMAL
    assert in_minutes.goal_value == pytest.approx(in_seconds.goal_value)


@pytest.mark.parametrize("method", list(Method))
def test_an_exact_fit_fits(method):
    line = Line([Task("a", 0.1), Task("b", 0.2), Task("c", 0.3), Task("d", 0)])
    result = solve(line, Settings(0.3, method=method, time_limit=60))
    assert (result.status, len(result.balance.stations)) == (Status.OPTIMAL, 2)


@pytest.mark.parametrize("question", list(Question))
def test_a_line_of_zero_times(question):
    line = Line([Task("a", 0, current_station=1), Task("b", 0, incompatible_with=["a"])])
    result = solve(line, Settings(1, question=question, stations=2, time_limit=60))
    assert (result.status, len(result.balance.stations)) == (Status.OPTIMAL, 2)


def test_limits_are_inclusive_and_can_be_impossible():
    settings = Settings(70, 0, scenario=2, time_limit=120)
    result = solve(ENGINE, settings, limits=Limits(stations=5, variance=57))
    assert result.goal_value == pytest.approx(64.3)
    below = solve(ENGINE, settings, limits=Limits(stations=5, variance=55 * (1 - 1e-9)))
    assert below.status == Status.INFEASIBLE


@pytest.mark.parametrize(
    ("line", "question", "message"),
    [
        (Line(), Question.FEWEST_STATIONS, "no tasks"),
        (Line([Task("a", 1, predecessors=["b"])]), Question.FEWEST_STATIONS, "no such task"),
        (Line([Task("a", 1)]), Question.REBALANCE, "no task has a current station"),
    ],
)
def test_bad_input_is_refused(line, question, message):
    with pytest.raises(InputError, match=message):
        solve(line, Settings(5, question=question))
