"""Telling tasks from the totals, notes and repeated headers among them."""

import re
import statistics
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile

from ....line import InputError
from ..grid import NoValue, Row, cell_text, first_text, listed, quoted
from ..headers import Header
from ..plan import LIST_FIELDS, Plan, Role
from ..times import is_time, read_time, split_readings
from ..vocabulary import Meaning, is_station_heading, is_summary_label, meaning_of, says_total

_OUTLIER_FACTOR = 10_000


def likely_task_rows(header: Header) -> list[int]:
    """Rows to judge the columns by, before any has a role."""
    rows = []
    for index in header.body:
        row = header.table.rows[index]
        if _starts_other_table(header, index):
            break
        if len(row) > 1 or len(header.table.columns) == 1:
            rows.append(index)
    tail = [index for index in rows[-8:] if _has_summary_label(header.table.rows[index])]
    return [index for index in rows if index not in tail] or header.body


class TaskRows:
    def __init__(self, header: Header, plan: Plan) -> None:
        self._header, self._plan, self._table = header, plan, header.table
        self._id, self._name = plan.column(Role.ID), plan.column(Role.NAME)
        self._times = plan.columns(Role.MEAN) + plan.columns(Role.READING)
        self._lists = plan.columns(*LIST_FIELDS)
        self.left_out: set[int] = set()
        self.questions: list[str] = []
        self.other_table: int | None = None
        """The row where another table starts, below the tasks."""
        rows = replace(plan, left_out=frozenset()).task_rows(header)
        timed = [row for row in rows if self._has_time(row)]
        self._last_timed = timed[-1] if timed else -1
        ids = [self._text(row, self._id) for row in timed[:200]]
        shapes = Counter(_shape(task) for task in ids if not is_summary_label(task))
        self._bare_ids = {
            row for row in rows if row > self._last_timed and len(self._table.rows[row]) == 1
        }
        self._id_shapes = {shape for shape, count in shapes.items() if count > shapes.total() / 4}
        self._last_usual = next((row for row in reversed(rows) if self._has_usual_id(row)), None)
        self._sort_out(rows)
        if not plan.verbatim:
            self._doubt_group_sums([row for row in timed if row not in self.left_out])
            self._doubt_outliers([row for row in timed if row not in self.left_out])

    def _text(self, row: int, column: int | None) -> str:
        return "" if column is None else cell_text(self._table.rows[row].get(column)).strip()

    def _has_time(self, row: int) -> bool:
        cells = map(self._table.rows[row].get, self._times)
        return any(
            isinstance(part, NoValue) or is_time(part)
            for cell in cells
            if cell is not None
            for part in split_readings(cell)
        )

    def _time(self, row: int) -> float:
        with suppress(InputError, KeyError, IndexError):
            return read_time(self._table.rows[row][self._times[0]], self._plan.style)
        return 0.0

    def _sort_out(self, rows: list[int]) -> None:
        total = section = 0.0
        previous, kept, closed = self._header.last_row, 0, False
        unsure: list[int] = []
        for place, row in enumerate(rows):
            time, apart = self._time(row), closed or row > previous + 1
            adds_up = kept > 1 and (_adds_up(time, total) or _adds_up(time, section))
            if self._plan.verbatim and not self._is_added_total(row, adds_up):
                pass
            elif _starts_other_table(self._header, row):
                self.other_table = row
                self.left_out.update(rows[place:])
                break
            elif self._is_summary(row, adds_up, apart and kept > 0):
                self.left_out.add(row)
                section, closed = 0.0, True
            elif _repeats(self._header, row) or self._is_note(row):
                self.left_out.add(row)
                if not apart and kept and self._may_lack_its_time(row):
                    unsure.append(row)
            elif (kept and self._is_stray(row, apart)) or (
                adds_up and row == self._last_timed and kept > 2 and not self._has_usual_id(row)
            ):
                self.left_out.add(row)
                unsure.append(row)
            if row not in self.left_out:
                total, section, kept = total + time, section + time, kept + 1
                previous, closed = row, False
            elif not apart:
                previous = row
        if unsure:
            self._ask(
                unsure,
                "Is {} a task? It is left out for now.",
                "Are {} tasks? They are left out for now.",
            )

    def _is_added_total(self, row: int, adds_up: bool) -> bool:
        """The product writes a spread for every task, so a sum without one is the user's."""
        cells = self._table.rows[row]
        spread = self._plan.column(Role.STD_DEV)
        if self._id in cells:
            return adds_up and spread not in cells and _has_summary_label(cells)
        return adds_up or _has_summary_label(cells) or not self._has_time(row)

    def _has_usual_id(self, row: int) -> bool:
        task = self._text(row, self._id)
        return bool(task) and _shape(task) in self._id_shapes and _shape(task) != "words"

    def _has_relations(self, row: int) -> bool:
        return any(re.search(r"\w", self._text(row, column)) for column in self._lists)

    def _is_summary(self, row: int, adds_up: bool, apart: bool) -> bool:
        cells = self._table.rows[row]
        task = self._text(row, self._id)
        label = task or self._text(row, self._name)
        if self._has_usual_id(row):
            return adds_up and is_summary_label(self._text(row, self._name))
        if not label:
            return adds_up or _has_summary_label(cells)
        if self._has_relations(row):
            return False
        if says_total(label):
            return adds_up or is_summary_label(label) or (self._id is not None and not task)
        # "Count" or "Output" among the tasks is a task.
        among_words = self._id is None or "words" in self._id_shapes
        return is_summary_label(label) and (apart or not among_words or "time" in label.lower())

    def _is_note(self, row: int) -> bool:
        # A form may be numbered further down than it is filled in.
        if row in self._bare_ids and len(self._bare_ids) > 1 and self._last_timed >= 0:
            return True
        if self._has_time(row) or self._has_usual_id(row) or self._has_relations(row):
            return False
        cells = [column for column in self._table.rows[row] if column in self._plan.roles]
        return len(cells) == 1 or (row > self._last_timed and not self._may_lack_its_time(row))

    def _may_lack_its_time(self, row: int) -> bool:
        """Where tasks go by their names alone, a heading looks like one."""
        by_name = self._id is None or "words" in self._id_shapes
        label = self._text(row, self._name if self._id is None else self._id)
        is_remark = re.search(r"^[*#(]|:|\.$", label)
        return by_name and bool(label) and not is_remark and not _repeats(self._header, row)

    def _is_stray(self, row: int, apart: bool) -> bool:
        """A label and a number below the table, such as "Shift length 480"."""
        if self._has_usual_id(row) or self._has_relations(row):
            return False
        by_name = self._id is None or "words" in self._id_shapes
        if not apart:
            nameless = self._name is not None and not self._text(row, self._name)
            apart = nameless and self._id_shapes == {"number"} and len(self._table.rows[row]) == 2
        if not by_name and self._last_usual is not None and row > self._last_usual:
            apart |= _shape(self._text(row, self._id)) == "words"
        return apart and self._last_timed - row < 6 and not (by_name and len(self._header.body) < 9)

    def _doubt_group_sums(self, rows: list[int]) -> None:
        """A station's or a chapter's heading may carry the sum of the tasks below it."""
        labels = [self._text(row, self._name if self._id is None else self._id) for row in rows]
        is_station = [is_station_heading(label) for label in labels]
        outline = [self._text(row, self._table.columns[0]) for row in rows]
        sums = []
        for place, heads_station in enumerate(is_station):
            if heads_station:
                parts = list(takewhile(lambda k: not is_station[k], range(place + 1, len(rows))))
            else:
                parts = _subsections(labels, place) or _subsections(outline, place)
            if parts and _adds_up(self._time(rows[place]), sum(self._time(rows[k]) for k in parts)):
                sums.append(rows[place])
        if sums:
            self.left_out.update(sums)
            self._ask(
                sums,
                "Is {} the sum of the tasks below it? It is left out for now.",
                "Are {} sums of the tasks below them? They are left out for now.",
            )

    def _doubt_outliers(self, rows: list[int]) -> None:
        if not self._table.turned or len(rows) < 4:
            return
        usual = statistics.median(map(self._time, rows))
        self.left_out.update(row for row in rows if self._time(row) > _OUTLIER_FACTOR * usual > 0)

    def _ask(self, rows: list[int], one: str, several: str) -> None:
        table = self._table
        names = [
            f"{table.row_word} {table.row_mark(row)} ({quoted(first_text(table.rows[row]), 30)})"
            for row in rows
        ]
        self.questions.append((several if rows[1:] else one).format(listed(names, 4)))


def _subsections(labels: list[str], place: int) -> list[int]:
    """The places of 2.1 and 2.2, but not of 2.1.1, below 2."""
    chapter = f"{labels[place].removesuffix('.0').rstrip('.')}."
    within = takewhile(lambda k: labels[k].startswith(chapter), range(place + 1, len(labels)))
    return [k for k in within if "." not in labels[k].removeprefix(chapter)]


def _adds_up(time: float, total: float) -> bool:
    return total > 0 and abs(time - total) <= total / 1000


def _shape(task: str) -> str:
    if re.search(r"\d", task) and len(task) < 25 and task.count(" ") < 2:
        return "number" if task[0].isdigit() else "code"
    return "letters" if len(task) < 3 and task.isascii() else "words"


def _has_summary_label(row: Row) -> bool:
    return any(isinstance(cell, str) and is_summary_label(cell) for cell in row.values())


def _repeats(header: Header, row: int) -> bool:
    cells = header.table.rows[row]
    same = [c for c, label in header.labels.items() if cell_text(cells.get(c)).strip() == label]
    words = sum(not header.labels[column].isdigit() for column in same)
    return words > 1 and not any(is_time(cell) for c, cell in cells.items() if c not in same)


def _starts_other_table(header: Header, row: int) -> bool:
    cells = list(header.table.rows[row].values())
    if row - 1 in header.table.rows and len(header.table.rows[row - 1]) > 1:
        return False
    if len(cells) < 2 or any(map(is_time, cells)) or _repeats(header, row):
        return False
    meanings = [meaning_of(cell_text(cell)) for cell in cells if len(cell_text(cell)) < 25]
    return row > header.last_row + 2 and len(set(meanings) - {None, Meaning.NAME}) > 1
