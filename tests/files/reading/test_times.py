import statistics
from datetime import date, time, timedelta

import pytest

from stalbp_desktop.files.reading import UnclearFile, read_file
from stalbp_desktop.line import InputError
from tests.files.reading.sheets import (
    IDS,
    MEANS,
    is_the_line,
    means,
    noted,
    table,
    text_file,
    usual,
    workbook,
)

READINGS = [
    [12, 13, 12.5, 14],
    [30, 28, 33, 29],
    [8, 9, "", 7],
    [45, 41, "-", ""],
    [20, 22, 21, 19],
]


def spreads(project):
    return [task.std_dev for task in project.line.tasks]


@pytest.mark.parametrize(
    "cells",
    [
        ["12,5", "30", "8,0", " 45 ", "'20"],
        ["12.5 s", "30s", "8 sec", "0.75 min", "20 Sekunden"],
        ["0:00:12.5", "00:00:30", "0:00:08", "0:00:45", "0:00:20"],
        ["0:12,5", "0:30", "0:08", "00:45", "0:20"],
        [time(0, 0, 12, 500_000), time(0, 0, 30), time(0, 0, 8), time(0, 0, 45), time(0, 0, 20)],
        [timedelta(seconds=mean) for mean in MEANS],
        ["１２．５", "30秒", "8초", '45"', "0 min 20 s"],
    ],
)
def test_spellings_of_times(tmp_path, cells):
    project = read_file(workbook(tmp_path, usual(means=cells)))
    assert is_the_line(project)
    assert project.line.unit == "s"


def test_times_stay_in_the_files_unit(tmp_path):
    for rows in (
        usual(means=[f"{mean} min" for mean in MEANS]),
        [["All times in minutes"], *usual()],
        [*usual(), [], ["Note: times are in minutes."]],
        [usual()[0], ["", "", "(min)", ""], *usual()[1:]],
    ):
        project = read_file(workbook(tmp_path, rows))
        assert is_the_line(project)
        assert project.line.unit == "min"


def test_zero_is_a_time(tmp_path):
    assert means(read_file(workbook(tmp_path, usual(means=[0, 1, 0, "0", 2])))) == [0, 1, 0, 0, 2]


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Variance", [4, 9, 0, 16, 1], [2, 3, 0, 4, 1]),
        ("Std dev (s)", [60, 30, 6, 0, 120], [1, 0.5, 0.1, 0, 2]),
        ("SD", ["10%", "10%", "50%", "0%", "5%"], [1.25, 3, 4, 0, 1]),
        ("CV", [0.1, 0.1, 0.5, 0, 0.05], [1.25, 3, 4, 0, 1]),
        ("CV (%)", [10, 10, 50, 0, 5], [1.25, 3, 4, 0, 1]),
        ("Std dev", ["±1", "", "-", 2, "0,5"], [1, 0, 0, 2, 0.5]),
    ],
)
def test_forms_of_spread(tmp_path, header, cells, expected):
    rows = table(["Task", "Mean (min)", header], IDS, MEANS, cells)
    assert spreads(read_file(workbook(tmp_path, rows))) == pytest.approx(expected)


def test_mean_and_spread_in_one_cell(tmp_path):
    cells = ["12.5 ± 1", "30±2", "8 +/- 0,5", "45", "20 ± 3"]
    project = read_file(workbook(tmp_path, usual(means=cells)))
    assert is_the_line(project)
    assert spreads(project) == [1, 2, 0.5, 0, 3]


@pytest.mark.parametrize(
    "header",
    [
        [["Element", "Obs 1", "Obs 2", "Obs 3", "Obs 4"]],
        [["Task", "t1", "t2", "t3", "t4"]],
        [["Vorgang", "Messung 1 [s]", "Messung 2 [s]", "Messung 3 [s]", "Messung 4 [s]"]],
        [["Operation", 1, 2, 3, 4]],
        [["Element", "Observed times (s)"], ["", 1, 2, 3, 4]],
        [["", "Cycles"], ["Element", 1, 2, 3, 4]],
        [["Element", "Readings"]],
        [["공정", "1회", "2회", "3회", "4회"]],
    ],
)
def test_stopwatch_readings_give_mean_and_sample_deviation(tmp_path, header):
    rows = [[task, *taken] for task, taken in zip("ABCDE", READINGS, strict=True)]
    project = read_file(workbook(tmp_path, header + rows))
    taken = [[value for value in row if not isinstance(value, str)] for row in READINGS]
    assert means(project) == pytest.approx(list(map(statistics.mean, taken)))
    assert spreads(project) == pytest.approx(list(map(statistics.stdev, taken)))
    assert noted(project, "stopwatch readings")


def test_readings_in_one_cell(tmp_path):
    rows = table(["Task", "Readings"], "AB", ["10; 12; 14", "4,5; 5,5"])
    project = read_file(workbook(tmp_path, rows))
    assert (means(project), spreads(project)) == ([12, 5], pytest.approx([2, 0.5**0.5]))


def test_a_stated_mean_beside_readings_must_be_theirs(tmp_path):
    def sheet(mean):
        headers = ["Task", "T1", "T2", "T3", "Average", "Min", "Max"]
        return workbook(
            tmp_path, [headers, ["A", 12, 10, 14, mean, 10, 14], ["B", 5, 5, 5, 5, 5, 5]]
        )

    assert spreads(read_file(sheet(12))) == [2, 0]
    with pytest.raises(UnclearFile, match="not the average"):
        read_file(sheet(15))


def test_a_stopwatch_left_running_is_asked_about(tmp_path):
    rows = [["Task", "T1", "T2", "T3"], ["A", 10, 41, 70], ["B", 30, 60, 92]]
    with pytest.raises(UnclearFile, match="left running"):
        read_file(workbook(tmp_path, rows))


def test_thousands_are_asked_about_unless_the_column_settles_it(tmp_path):
    with pytest.raises(UnclearFile, match="Does “1,250” mean 1250"):
        read_file(text_file(tmp_path, 'Task,Time\na,"1,250"\nb,900\n'))
    assert means(read_file(text_file(tmp_path, "Task;Time\na;1,250\nb;0,9\n"))) == [1.25, 0.9]
    assert means(read_file(text_file(tmp_path, "Task;Time\na;1.250,5\nb;1 300\n"))) == [
        1250.5,
        1300,
    ]
    assert means(read_file(text_file(tmp_path, "Task;Time\na;1.250,5\nb;1.300\n"))) == [
        1250.5,
        1300,
    ]
    assert means(read_file(text_file(tmp_path, "Task,Time\na,1.250\nb,2.125\n"))) == [1.25, 2.125]


def test_minutes_and_seconds_that_excel_took_for_hours_are_asked_about(tmp_path):
    rows = table(["Task", "Time"], "AB", [time(1, 30), time(0, 45)])
    with pytest.raises(UnclearFile, match="Is “1:30” minutes and seconds"):
        read_file(workbook(tmp_path, rows, {"B2:B3": "h:mm"}))
    rows[0][1] = "Time (h:mm)"
    assert means(read_file(workbook(tmp_path, rows, {"B2:B3": "h:mm"}))) == [5400, 2700]


def test_all_faults_are_named_at_once_with_sheet_cell_content_and_cause(tmp_path):
    rows = usual(
        means=["soon", -3, "=A1*2", date(2024, 6, 4), ""],
        before=["", "9", "3", "#REF!", "1"],
        ids=[1, 2, 3, 4, 4],
    )
    with pytest.raises(InputError) as refusal:
        read_file(workbook(tmp_path, rows))
    assert not isinstance(refusal.value, UnclearFile)
    for fault in (
        "Sheet “Study”, cell C2 (“soon”): this is not a time.",
        "C3 (“-3”): a time cannot be negative",
        "D3 (“9”): there is no task “9”",
        "C4 (“=A1*2”): the formula has no saved value",
        "D4 (“3”): the task names itself",
        "C5 (“2024-06-04”): this is a date",
        "D5 (“#REF!”): the cell holds an error",
        "A6 (“4”): cell A5 has the same ID",
        "C6 (empty): the task has no time",
    ):
        assert fault in str(refusal.value)


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "10-12", "1.2.3", "12 kg", "5 6", "TRUE"])
def test_what_only_resembles_a_time_is_refused(tmp_path, text):
    with pytest.raises(InputError, match="Line 3, cell B3"):
        read_file(text_file(tmp_path, f"Task,Mean\na,1\nb,{text}\nc,2\n"))


def test_readings_in_rows_of_their_own_are_asked_about(tmp_path):
    rows = table(["Operation", "Time"], ["Cut", "Cut", "Sew", "Sew"], [5, 7, 8, 9])
    with pytest.raises(UnclearFile, match="Is each row a stopwatch reading"):
        read_file(workbook(tmp_path, rows))


def test_a_bare_spread_beside_clock_times(tmp_path):
    rows = [["Task", "Time (min)", "SD"], ["A", "1:30", 0.1]]
    assert spreads(read_file(workbook(tmp_path, rows))) == [6]
    rows = [["Task", "Time", "SD"], ["A", time(0, 1, 30), 4 / 86_400]]
    assert spreads(read_file(workbook(tmp_path, rows))) == pytest.approx([4])
