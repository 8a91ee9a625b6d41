import zipfile

import pytest

from stalbp_desktop.files.reading import read_file
from stalbp_desktop.files.reading.grid import Sheet
from stalbp_desktop.line import InputError
from tests.files.reading.sheets import is_the_line, noted, rewritten, text_file, usual, workbook


def chain(tasks, back=1):
    yield ["Task", "Time", "Pred"]
    for task in range(1, tasks + 1):
        yield [task, 5, ",".join(map(str, range(max(1, task - back), task)))]


def test_the_most_tasks_and_relations_are_read(tmp_path):
    line = read_file(text_file(tmp_path, chain(5000, back=20))).line
    assert (len(line.tasks), len(line.arcs)) == (5000, 99_790)


@pytest.mark.parametrize(
    ("tasks", "back", "cause"),
    [
        (5001, 1, "5,001 tasks; the limit is 5,000"),
        (20_000, 1, "more than 5,000 tasks"),
        (460, 460, "more than 100,000 relations"),
    ],
)
def test_too_many_are_refused(tmp_path, tasks, back, cause):
    with pytest.raises(InputError, match=cause):
        read_file(text_file(tmp_path, chain(tasks, back)))


def test_a_long_list_of_pairs_is_read_to_its_end_and_a_long_log_is_skipped(tmp_path):
    pairs = [[a, b] for b in range(1, 111) for a in range(1, b)]
    project = read_file(
        workbook(tmp_path, [row[:2] for row in chain(110)], Arcs=pairs, Log=[["ok"]] * 5600)
    )
    assert len(project.line.arcs) == len(pairs) == 5995
    assert noted(project, "skipped sheet “Log”")


def test_too_large_a_file_is_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(51 * 2**20)
    with pytest.raises(InputError, match="the limit is 50 MB"):
        read_file(tmp_path / "big.csv")


def test_a_workbook_that_unpacks_too_large_is_refused_unopened(tmp_path):
    path = workbook(tmp_path, usual())
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/media/film.bin", b"")
        archive.getinfo("xl/media/film.bin").file_size = 501 * 2**20
    with pytest.raises(InputError, match="the limit is 500 MB"):
        read_file(path)


def test_a_sheet_formatted_to_the_last_row_is_ordinary(tmp_path):
    blank = (b'<row r="%d"><c r="A%d" s="0"/></row>' % (row, row) for row in range(7, 2**20))
    last = b'<row r="1048576"><c r="XFD1048576" t="str"><v>x</v></c></row></sheetData>'

    def edit(name, data):
        return data.replace(b"</sheetData>", b"".join(blank) + last) if "sheet1" in name else data

    assert is_the_line(read_file(rewritten(workbook(tmp_path, usual()), edit)))


def test_a_wide_task_list_is_read_to_its_end(tmp_path):
    rows = [[*row, *["ok"] * 400] for row in chain(400)]
    assert len(read_file(text_file(tmp_path, rows)).line.tasks) == 400


def test_damage_late_in_a_long_sheet_is_never_taken_for_its_end():
    def rows():
        yield from ((index, {0: "1;2"}) for index in range(6000))
        raise InputError("damaged")

    sheet = Sheet.of("Arcs", rows())
    for _ in range(2):
        with pytest.raises(InputError, match="damaged"):
            sheet.read_to_end()
