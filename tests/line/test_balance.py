from hypothesis import given

from stalbp_desktop.line import (
    Balance,
    Layout,
    Line,
    Settings,
    Station,
    Task,
    arrange,
    current_balance,
    evaluate,
    moved_tasks,
)
from tests.exhaustive import legal_balances, small_lines

LINE = Line(
    [
        Task("c", 1, predecessors=["b"], current_station=1),
        Task("b", 1, predecessors=["a"], current_station=3),
        Task("a", 1, current_station=1),
        Task("new", 1),
    ]
)


@given(small_lines(most_tasks=5, pins=True))
def test_station_numbers_are_enough_to_get_every_legal_u_balance_back(line):
    settings = Settings(13, layout=Layout.U)
    for found in legal_balances(line, settings, most_stations=3):
        assert evaluate(line, settings, arrange(line, Layout.U, found.balance.station_of)).legal


def test_tasks_are_in_working_order_and_otherwise_in_row_order():
    everything = arrange(LINE, Layout.STRAIGHT, dict.fromkeys(LINE.index, 1))
    assert everything == Balance([Station(["a", "b", "c", "new"])])


def test_unknown_ids_are_dropped_and_spare_stations_stay_empty():
    arranged = arrange(LINE, Layout.STRAIGHT, {"a": 2, "gone": 9}, count=3)
    assert arranged == Balance([Station(), Station(["a"]), Station()])


def test_the_current_line_gets_its_legs():
    assert current_balance(LINE, Layout.U) == Balance(
        [Station(["a"], ["c"]), Station(), Station(["b"])]
    )
    assert current_balance(LINE, Layout.STRAIGHT).stations[0] == Station(["a", "c"])


def test_a_mistyped_current_station_counts_as_none():
    for station in (None, -1, 10**12):
        assert current_balance(Line([Task("a", 1, current_station=station)]), Layout.U) is None


def test_a_task_with_no_current_station_moves_for_free():
    balance = arrange(LINE, Layout.STRAIGHT, {"a": 1, "b": 1, "c": 1, "new": 2})
    assert moved_tasks(LINE, balance) == ("b",)
