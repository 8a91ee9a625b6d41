import pytest

from stalbp_desktop.files.reading import UnclearFile, read_file
from stalbp_desktop.line import InputError
from tests.files.reading.sheets import (
    BEFORE,
    IDS,
    MEANS,
    NAMES,
    is_the_line,
    means,
    noted,
    table,
    text_file,
    usual,
    workbook,
)

HEADER, *TASKS = usual()


@pytest.mark.parametrize("write", [workbook, text_file])
@pytest.mark.parametrize(
    ("rows", "note"),
    [
        (
            [["Time study, line 4"], ["Operator", "A. N.", "Date", "May"], [], *usual()],
            "before the header",
        ),
        ([["Task", "Gearbox", "Lot", 4711], *usual()], "Skipped row 1"),
        ([[], [], *(["", row[0], "", *row[1:]] for row in usual())], "no spread"),
        ([HEADER, *TASKS[:2], [], [], *TASKS[2:]], "no spread"),
        ([*usual(), ["Total", "", 115.5]], "Left out row 7 (“Total”)"),
        ([*usual(), ["", "Summe", 116]], "Left out row 7"),
        ([*usual(), ["", "", 115.5]], "Left out row 7"),
        ([*usual(), ["合计", "", "=SUM(C2:C6)"]], "Left out row 7"),
        ([*usual(), [], ["Measured in May by the night shift"]], "Left out row 8"),
        ([HEADER, ["Frame"], *TASKS[:2], ["", "Subtotal", 42.5], ["Wheels"], *TASKS[2:]], "rows 2"),
        ([*usual(), [6], [7]], "Left out rows 7"),
        ([*usual(), ["Efficiency", "", 85], ["Demand", "", 400]], "Left out rows 7"),
        ([HEADER, *TASKS[:3], HEADER, *TASKS[3:]], "Left out row 5"),
        ([list(column) for column in zip(*usual(), strict=True)], "sideways"),
    ],
)
def test_the_table_is_found_and_the_rest_is_told(tmp_path, write, rows, note):
    project = read_file(write(tmp_path, rows))
    assert is_the_line(project)
    assert [task.name for task in project.line.tasks] == NAMES
    assert noted(project, note)


def test_a_task_may_be_named_like_a_total(tmp_path):
    names = ["Count", "Total inspection", "Output", "Sum check", "Pack"]
    for rows in (
        table(["Operation", "Time"], names, MEANS),
        table(["No", "Operation", "Time"], IDS, ["Total", *names[1:]], MEANS),
    ):
        assert means(read_file(workbook(tmp_path, rows))) == MEANS


def test_a_last_task_that_happens_to_equal_the_sum_stays(tmp_path):
    assert means(read_file(workbook(tmp_path, usual(means=[1, 2, 3, 4, 10]))))[-1] == 10


@pytest.mark.parametrize(
    "rows",
    [
        [["Cycle time", 60], [], *usual()],
        [*usual(), [], ["", "Takt time (min)", 1]],
        [["Cycle time: 60 s"], *usual()],
    ],
)
def test_a_stated_cycle_time_is_a_setting_and_no_task(tmp_path, rows):
    project = read_file(workbook(tmp_path, rows))
    assert is_the_line(project)
    assert (project.settings.cycle_time, project.line.unit) == (60, "s")


def test_a_figure_below_the_table_is_asked_about(tmp_path):
    with pytest.raises(UnclearFile, match=r"Is row 8 \(“Shift length”\) a task"):
        read_file(workbook(tmp_path, [*usual(), [], ["Shift length", "", 480]]))


def test_a_name_without_a_time_is_asked_about(tmp_path):
    with pytest.raises(UnclearFile, match=r"Is row 4 \(“Fit wheel”\) a task"):
        read_file(workbook(tmp_path, table(["Operation", "Time"], NAMES, [1, 2, "", 4, 5])))


def test_a_row_with_a_time_but_no_id_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"A7 \(empty\): the task has no ID"):
        read_file(workbook(tmp_path, [*usual(), ["", "Wipe", 3]]))


def test_the_only_sheet_with_tasks_is_read(tmp_path):
    help_rows = [["Instructions"], ["Fill in the task and its time."]]
    project = read_file(workbook(tmp_path, Help=help_rows, Empty=[], Data=usual()))
    assert is_the_line(project)
    assert noted(project, "skipped sheet “Help”")


def test_several_task_sheets_are_asked_about_and_the_option_answers(tmp_path):
    path = workbook(tmp_path, Old=usual(means=[1, 2, 3, 4, 5]), New=usual())
    with pytest.raises(UnclearFile, match=r"(?s)“Old” or “New”.*--sheet"):
        read_file(path)
    for name in ("New", "new", "2"):
        assert is_the_line(read_file(path, sheet=name))
    with pytest.raises(InputError, match=r"no sheet “Next”.*“Old” and “New”"):
        read_file(path, sheet="Next")


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ('1,12.5,\n2,30,1\n3,8,1\n4,45,"2,3"\n5,20,4\n', "2"),
        ("1 0 2,3 12.5\n2 1 4 30\n3 1 4 8\n4 2,3 5 45\n5 4 0 20\n", "4"),
        ("1 12.5 2 3 ;\n2 30 4 ; 1\n3 8 4 ; 1\n4 45 5 ; 2 3\n5 20 ; 4\n", "2"),
        (
            "A\tLoad\t12.5\t-\nB\tTime it\t30\tA\nC\tFit\t8\tA\nD\tTest\t45\tB,C\nE\tPack\t20\tD\n",
            "C",
        ),
    ],
)
def test_without_a_header_the_user_is_asked(tmp_path, text, column):
    path = text_file(tmp_path, text, "line.txt")
    with pytest.raises(UnclearFile, match="no header"):
        read_file(path)
    project = read_file(path, time_column=column)
    assert is_the_line(project)
    assert noted(project, "as predecessors")


def test_sideways_statistics(tmp_path):
    rows = [
        ["", "serial", "cut", "bend", "weld", "grind", "paint"],
        ["mean", 400_000.5, *MEANS],
        ["std", 6000, 1, 2, "", 3, 1],
        ["min", 390_000, 9, 9, 8, 9, 9],
        ["max", 410_000, 50, 50, 8, 50, 50],
    ]
    with pytest.raises(UnclearFile):
        read_file(text_file(tmp_path, rows))
    project = read_file(text_file(tmp_path, rows), time_column="mean")
    assert means(project) == MEANS
    assert [task.std_dev for task in project.line.tasks] == [1, 2, 0, 3, 1]
    assert noted(project, "Left out column B (“serial”)")


def test_a_fault_in_a_sideways_table_names_the_cell_as_the_user_sees_it(tmp_path):
    rows = [["Task", *IDS], ["Time", 1, 2, "x", 4, 5], ["Predecessors", *BEFORE]]
    with pytest.raises(InputError, match=r"cell D2 \(“x”\)"):
        read_file(workbook(tmp_path, rows))


def test_a_header_alone_is_refused(tmp_path):
    with pytest.raises(InputError, match="a header but no tasks"):
        read_file(text_file(tmp_path, "Task,Mean\n"))


def test_one_task_is_a_line(tmp_path):
    assert means(read_file(text_file(tmp_path, "Task,Mean\n1,1"))) == [1]
