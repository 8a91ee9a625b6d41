import pytest
from pytest import approx

from stalbp_desktop.line import Balance, Line, Settings, Station, Task, evaluate

LINE = Line([Task("a", 10, 3), Task("b", 10, 4), Task("c", 28, 2)])


def test_the_figures_of_a_worked_example():
    balance = Balance([Station(["a", "b"]), Station(), Station(["c"])])
    figures = evaluate(LINE, Settings(30, z=1), balance)
    assert [
        (s.number, s.mean, s.variance, s.std_dev, s.safe_time, s.idle) for s in figures.stations
    ] == [(1, 20, 25, 5, 25, 10), (2, 0, 0, 0, 0, 30), (3, 28, 4, 2, 30, 2)]
    # The normal table at 2 and at 1.
    assert [s.probability for s in figures.stations] == approx([0.97725, 1, 0.84134], abs=1e-5)
    assert (figures.max_mean, figures.max_variance, figures.max_safe_time) == (28, 25, 30)
    assert figures.lowest_probability == approx(0.84134, abs=1e-5)
    assert figures.line_probability == approx(0.97725 * 0.84134, abs=1e-5)
    assert figures.efficiency == approx(48 / 90)
    assert figures.legal


@pytest.mark.parametrize(("cycle_time", "probability"), [(0.31, 1), (0.3, 1), (0.29, 0)])
def test_with_no_variance_a_station_is_always_or_never_on_time(cycle_time, probability):
    line = Line([Task("a", 0.1), Task("b", 0.2)])
    figures = evaluate(line, Settings(cycle_time), Balance([Station(["a", "b"])]))
    assert figures.line_probability == probability


def test_with_variance_a_station_is_never_certain():
    assert evaluate(LINE, Settings(1000), Balance([Station(["a"])])).lowest_probability < 1


def test_the_chance_does_not_depend_on_the_safety_level():
    balance = Balance([Station(["a", "b"]), Station(["c"])])
    assert evaluate(LINE, Settings(28, z=0), balance).lowest_probability == 0.5
    assert evaluate(LINE, Settings(28, z=3), balance).lowest_probability == 0.5


def test_a_balance_with_no_stations_has_figures():
    figures = evaluate(LINE, Settings(30), Balance(()))
    assert (figures.efficiency, figures.max_mean, figures.legal) == (0, 0, False)
