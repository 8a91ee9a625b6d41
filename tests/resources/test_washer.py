from dataclasses import replace

from stalbp_desktop.files.examples import read_example
from stalbp_desktop.line import current_balance, evaluate, find_problems
from stalbp_desktop.solver import solve


def test_the_line_runs_well_at_its_old_cycle_time_and_late_at_the_new_one():
    example = read_example("washer")
    line, settings = example.line, example.settings
    today = current_balance(line, settings.layout)
    assert not find_problems(line)
    assert evaluate(line, replace(settings, cycle_time=90), today).legal
    stations = evaluate(line, settings, today).stations
    assert [station.number for station in stations if station.probability < 0.95] == [2, 5, 7]


def test_a_rebalance_mends_it_without_another_station():
    example = read_example("washer")
    mended = solve(example.line, replace(example.settings, time_limit=120)).evaluation
    assert mended.legal
    assert len(mended.stations) == 10
    assert len(mended.moved) <= 5
