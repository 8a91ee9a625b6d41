import pytest
from hypothesis import given
from hypothesis import strategies as st

from stalbp_desktop.line import InputError, fits
from stalbp_desktop.line.notation import (
    format_ids,
    format_stations,
    format_time,
    parse_ids,
    parse_stations,
)


@given(st.lists(st.text('a1 ,"\n\t', min_size=1) | st.text(min_size=1)))
def test_any_ids_are_read_back(ids):
    assert parse_ids(format_ids(ids)) == tuple(ids)


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("", ()),
        (" 4 ,6,, ", ("4", "6")),
        ('"a, b", c d', ("a, b", "c d")),
        ('3/4" bolt, "x', ('3/4" bolt', '"x')),
    ],
)
def test_typed_lists(text, ids):
    assert parse_ids(text) == ids


@given(st.sets(st.integers(1, 12) | st.integers(1, 5000)))
def test_any_stations_are_read_back(stations):
    assert parse_stations(format_stations(stations)) == tuple(sorted(stations))


def test_runs_of_stations():
    assert format_stations([6, 1, 5, 5, 7]) == "1, 5-7"
    assert parse_stations(" 5 – 6;1,") == (1, 5, 6)


@pytest.mark.parametrize("text", ["0", "4-2", "1.5", "a", "-3", "2-", "1-5001", "9" * 5000])
def test_what_is_no_station_is_refused(text):
    with pytest.raises(InputError, match="no station or range"):
        parse_stations(text)


@pytest.mark.parametrize(
    ("value", "nearest", "up"),
    [
        (0, "0", "0"),
        (0.1 + 0.2, "0.3", "0.3"),
        (0.00123412, "0.001234", "0.001235"),
        (63.401, "63.4", "63.41"),
        (9999.2, "9999", "10000"),
        (1234567.1, "1234567", "1234568"),
    ],
)
def test_times_have_four_figures_or_are_whole(value, nearest, up):
    assert format_time(value, "s") == f"{nearest} s"
    assert format_time(value, "s", round_up=True) == f"{up} s"


@given(st.floats(1e-9, 1e15))
def test_a_time_that_is_rounded_up_works_as_a_cycle_time(time):
    shown = float(format_time(time, "", round_up=True))
    assert fits(time, shown)
    assert shown <= time * 1.001
