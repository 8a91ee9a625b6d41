from datetime import date

import pytest

from stalbp_desktop.files.reading import UnclearFile, read_file
from stalbp_desktop.line import InputError
from tests.files.reading.sheets import (
    ARCS,
    BEFORE,
    IDS,
    MEANS,
    PAIRS,
    is_the_line,
    noted,
    table,
    text_file,
    usual,
    workbook,
)

TIMES = table(["Task", "Time"], IDS, MEANS)
MATRIX = [[int((a, b) in ARCS) for b in range(5)] for a in range(5)]


def labelled(matrix):
    return [["", *IDS], *([task, *row] for task, row in zip(IDS, matrix, strict=True))]


def last_predecessors(tmp_path, cell, tasks):
    rows = [["Task", "Time", "Pred"], *([k, 5] for k in range(1, tasks)), [tasks, 5, cell]]
    project = read_file(workbook(tmp_path, rows))
    return project.line.tasks[-1].predecessors, project


@pytest.mark.parametrize(
    "both",
    [
        "2,3",
        "2; 3",
        "2 3",
        "[2, 3]",
        "['2', '3']",
        "(2,3)",
        "2\n3",
        "2 and 3",
        "2/3",
        "2-3",
        "2、3",
        "2.0, 3.0",
        "02,03,",
        "2FS;3FS",
    ],
)
def test_spellings_of_a_list(tmp_path, both):
    assert is_the_line(read_file(workbook(tmp_path, usual(before=["", 1, 1.0, both, "4"]))))


@pytest.mark.parametrize(
    "none", [" ", "-", "–", 0, "0", "[]", "none", "None", "N/A", "yok", "无", -1]
)
def test_spellings_of_none(tmp_path, none):
    assert is_the_line(read_file(workbook(tmp_path, usual(before=[none, *BEFORE[1:]]))))


def test_zero_names_a_task_where_one_has_that_id(tmp_path):
    assert is_the_line(
        read_file(workbook(tmp_path, usual(ids=range(5), before=["", 0, 0, "1,2", 3])))
    )


@pytest.mark.parametrize("header", ["Successors", "Immediate followers", "Nachfolger", "紧后工序"])
def test_successors(tmp_path, header):
    rows = table(["Task", "Time", header], IDS, MEANS, ["2,3", 4, 4, 5, "-"])
    assert is_the_line(read_file(workbook(tmp_path, rows)))


def test_a_word_without_direction_over_later_rows_is_asked_about(tmp_path):
    rows = table(["Task", "Time", "Precedence"], IDS, MEANS, ["2,3", 4, 4, 5, "-"])
    with pytest.raises(UnclearFile, match="successors or predecessors"):
        read_file(workbook(tmp_path, rows))


def test_forward_references(tmp_path):
    header, *rows = usual()
    line = read_file(workbook(tmp_path, [header, *reversed(rows)])).line
    assert line.ids(line.work_order) == ("1", "3", "2", "4", "5")


@pytest.mark.parametrize("headers", [["Pred 1", "Pred 2"], ["Predecessors", ""]])
def test_a_list_over_several_columns(tmp_path, headers):
    rows = table(["Task", "Time", *headers], IDS, MEANS, ["", 1, 1, 2, 4], ["", "", "", 3, ""])
    assert is_the_line(read_file(workbook(tmp_path, rows)))


@pytest.mark.parametrize(
    ("cell", "tasks", "expected"),
    [
        (4.6, 9, ("4", "6")),
        ("4.6", 9, ("4", "6")),
        (1.1, 12, ("1", "10")),
        (date(2024, 6, 4), 9, ("4", "6")),
        ("04-Jun", 9, ("4", "6")),
        (4100.0, 120, ("4", "100")),
    ],
)
def test_excels_damage_is_mended_and_told_when_one_reading_fits(tmp_path, cell, tasks, expected):
    found, project = last_predecessors(tmp_path, cell, tasks)
    assert found == expected
    assert noted(project, f"read as “{', '.join(expected)}”")


@pytest.mark.parametrize(
    ("cell", "readings"),
    [
        (4.1, "“4, 10” or “4, 1”"),
        (date(2010, 6, 4), "“4, 6” or “4, 6, 10”"),
        ("4-6", "“4, 5, 6” or “4, 6”"),
    ],
)
def test_a_cell_with_two_readings_is_asked_about(tmp_path, cell, readings):
    with pytest.raises(UnclearFile, match=f"C13 .*{readings}"):
        last_predecessors(tmp_path, cell, 12)


def test_damage_that_names_no_tasks_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"no task “4\.7”"):
        last_predecessors(tmp_path, 4.7, 6)


def test_ids_with_a_point_are_no_damage(tmp_path):
    rows = usual(ids=[1, 1.1, 1.2, 2, 2.1], before=["", 1, 1, "1.1, 1.2", 2])
    assert is_the_line(read_file(workbook(tmp_path, rows)))


def test_ids_are_text_whatever_they_look_like(tmp_path):
    ids = ["007", "1e3", "A/B 2", "none", "&x"]
    rows = usual(ids=ids, before=["", "007", "007", "1e3, A/B 2", "none"])
    project = read_file(text_file(tmp_path, rows))
    assert is_the_line(project)
    assert [task.id for task in project.line.tasks] == ids


@pytest.mark.parametrize(
    "sheet",
    [
        {"Sheet2": [["From", "To"], *PAIRS]},
        {
            "Sheet2": [
                ["No", "To task", "From task"],
                *([k, b, a] for k, (a, b) in enumerate(PAIRS, 1)),
            ]
        },
        {"Sheet2": [["Predecessor", "Successor"], *PAIRS]},
        {"Sheet2": [["Task", "Predecessor"], *(pair[::-1] for pair in PAIRS)]},
        {"Sheet2": table(["Task", "Predecessors"], IDS, BEFORE)},
        {"Precedence": PAIRS},
        {"Precedence": [["Precedence for line 4"], [], ["i", "j"], *PAIRS]},
        {"precedence_relations": [["pairs"], *([f"{a};{b}"] for a, b in PAIRS)]},
        {"Arcs": [[f"{a} -> {b}"] for a, b in PAIRS]},
        {"Precedence matrix": labelled(MATRIX)},
        {"Matrix": labelled([["x" * mark for mark in row] for row in zip(*MATRIX, strict=True)])},
        {"Vorrangmatrix": MATRIX},
    ],
)
def test_precedence_on_another_sheet(tmp_path, sheet):
    for sheets in ({"Times": TIMES, **sheet}, {**sheet, "Times": TIMES}):
        project = read_file(workbook(tmp_path, **sheets))
        assert is_the_line(project)
        assert noted(project, f"from sheet “{next(iter(sheet))}”")


def test_unlabelled_pairs_on_an_unnamed_sheet_are_asked_about(tmp_path):
    with pytest.raises(UnclearFile, match="Does sheet “Sheet2” hold the precedence"):
        read_file(workbook(tmp_path, TIMES, Sheet2=PAIRS))


def test_a_fault_on_the_other_sheet_is_named_there(tmp_path):
    with pytest.raises(InputError, match=r"Sheet “Arcs”, cell B7 .*no task “8”"):
        read_file(workbook(tmp_path, TIMES, Arcs=[["From", "To"], *PAIRS, [1, 8]]))


@pytest.mark.parametrize(
    "rows",
    [
        [[*a, "", *b] for a, b in zip(TIMES, [["From", "To"], *PAIRS], strict=True)],
        [[*a, "", *b] for a, b in zip(TIMES, [["Predecessor", "Successor"], *PAIRS], strict=True)],
        [*TIMES, [], ["From", "To"], *PAIRS],
        [[*a, *b[1:]] for a, b in zip(TIMES, labelled(MATRIX), strict=True)],
    ],
)
def test_precedence_next_to_the_tasks(tmp_path, rows):
    assert is_the_line(read_file(workbook(tmp_path, rows)))


@pytest.mark.parametrize(
    "sheets",
    [
        {"Linked tasks": [[1, 2]], "incompatible_tasks": [["pairs"], ["3;5"]]},
        {"Zoning": [["Task A", "Task B", "Type"], [1, 2, "Linked"], [3, 5, "Incompatible"]]},
        {"Zoning": [["Task", "Linked with", "Incompatible with"], [1, 2, ""], [3, "", 5]]},
    ],
)
def test_zoning_on_other_sheets(tmp_path, sheets):
    project = read_file(workbook(tmp_path, usual(), **sheets))
    assert is_the_line(project)
    assert (project.line.links, project.line.incompatibilities) == (((0, 1),), ((2, 4),))


@pytest.mark.parametrize(
    ("rows", "cause"), [([["From node", "To node"], *PAIRS], "no task times"), (MATRIX, "matrix")]
)
def test_precedence_alone_is_refused(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        read_file(workbook(tmp_path, rows))


@pytest.mark.parametrize("header", ["Tasks that must precede", "Task must follow", "Precedence"])
def test_ids_with_a_common_letter_that_lists_leave_out(tmp_path, header):
    rows = table(["Task", "Time", header], [f"T{task}" for task in IDS], MEANS, BEFORE)
    assert is_the_line(read_file(workbook(tmp_path, rows)))


@pytest.mark.parametrize(
    ("header", "cells"), [("Successors", BEFORE), ("Predecessors", ["2,3", 4, 4, 5, ""])]
)
def test_a_header_that_every_cell_contradicts_is_asked_about(tmp_path, header, cells):
    with pytest.raises(UnclearFile, match="successors or predecessors"):
        read_file(workbook(tmp_path, table(["Task", "Time", header], IDS, MEANS, cells)))
