"""Finding a table's header, which may take two rows."""

import re
from dataclasses import dataclass
from itertools import islice

from .grid import Cell, NoValue, Row, Sheet, cell_text, quoted
from .times import is_time, unit_in
from .vocabulary import Meaning, meaning_of, means_none

MOST_COLUMNS = 300
"""Columns further right get no role unless the user gives one."""

TIME_MEANINGS = (Meaning.MEAN, Meaning.TIME, Meaning.LOOSE_TIME)
_SEARCHED_ROWS = 80
_WEIGHTS = dict.fromkeys((*TIME_MEANINGS, Meaning.READING, Meaning.PREDECESSORS), 3) | {
    Meaning.OTHER: 0,
    Meaning.ID: 2,
    Meaning.TASK: 2,
}


@dataclass(frozen=True)
class Header:
    table: Sheet
    labels: dict[int, str]
    last_row: int

    @property
    def body(self) -> list[int]:
        return [row for row in self.table.rows if row > self.last_row]

    def meaning(self, column: int) -> Meaning | None:
        return meaning_of(self.labels.get(column, ""))

    def title(self, column: int) -> str:
        """The column as messages name it."""
        place = f"{self.table.column_word} {self.table.column_mark(column)}"
        if (label := self.labels.get(column)) is None:
            return place
        has_twin = list(self.labels.values()).count(label) > 1
        return quoted(label, 40) + f" in {place}" * has_twin


def read_header(table: Sheet, row: int | None) -> Header:
    if row is None:
        return Header(table, {}, -1)
    upper, lower = _labels(table.rows.get(row, {})), _labels(table.rows.get(row + 1, {}))
    if not _continues(upper, lower):
        return Header(table, upper, row)
    labels, above = {}, ""
    for column in sorted({*upper, *lower}):
        # A merged cell holds its text in the first of its columns only.
        above = upper.get(column, above if column - 1 in lower else "")
        own = lower.get(column, "")
        stands_alone = meaning_of(own) not in (None, Meaning.TIME, Meaning.READING)
        unit = unit_in(above)
        if own.isdigit() or stands_alone:
            labels[column] = f"{own} ({unit})" if unit else own
        else:
            labels[column] = f"{above} {own}".strip()
    return Header(table, labels, row + 1)


def find_header_row(table: Sheet) -> int | None:
    rows = list(islice(table.rows, _SEARCHED_ROWS + 12))
    best, best_score = None, 0.0
    for place, row in enumerate(rows[:_SEARCHED_ROWS]):
        if len(table.rows[row]) < 2 and len(table.columns) > 1:
            continue
        header = read_header(table, row)
        below = [table.rows[other] for other in rows[place : place + 12] if other > header.last_row]
        if (score := _score(header, below, first=place == 0)) > best_score:
            best, best_score = row, score
    return best


def counts_up(labels: dict[int, str]) -> list[int]:
    """The columns headed 1, 2, 3 and so on."""
    numbers = {c: re.fullmatch(r"(\d{1,4})(?: \(\w+\))?", label) for c, label in labels.items()}
    run = [column for column, number in numbers.items() if number]
    in_order = [int(number[1]) for number in numbers.values() if number]
    return run if len(run) > 1 and in_order == list(range(1, len(run) + 1)) else []


def holds_times(cells: list[Cell], share: float = 0.6) -> bool:
    filled = [cell for cell in cells if is_time(cell) or not means_none(cell_text(cell))]
    times = sum(is_time(cell) or isinstance(cell, NoValue) for cell in filled)
    return times > 0 and times >= share * len(filled)


def _labels(row: Row) -> dict[int, str]:
    texts = ((c, " ".join(cell_text(cell)[:200].split())) for c, cell in row.items())
    return {column: text for column, text in islice(texts, MOST_COLUMNS) if text}


def _continues(upper: dict[int, str], lower: dict[int, str]) -> bool:
    """Whether the lower row holds units, or the parts of a merged header, rather than a task."""
    filled = {column: text for column, text in lower.items() if text.strip("-–—[]() ")}
    if filled and all(text.strip("[]().").isalpha() and unit_in(text) for text in filled.values()):
        lower = filled  # In a row of units, a dash stands for none.
    if len(upper) < 2 or not lower or min(upper) in lower:
        return False
    numbered = counts_up(lower)
    rest = [text for column, text in lower.items() if column not in numbered]
    if any(map(is_time, rest)):
        return False
    if numbered:
        return any(column not in upper for column in numbered)
    return all(
        unit_in(text) or meaning_of(text) not in (None, Meaning.TASK, Meaning.STATION)
        for text in rest
    ) or (any(column not in upper for column in lower) and any(map(meaning_of, rest)))


def _score(header: Header, below: list[Row], *, first: bool) -> float:
    numbered = counts_up(header.labels)
    words = {
        column: label
        for column, label in header.labels.items()
        if not is_time(label) and (not means_none(label) or meaning_of(label))
    }
    numbers = len(header.labels) - len(words) - (len(numbered) if len(numbered) > 2 else 0)
    numbers -= sum(means_none(label) and not is_time(label) for label in header.labels.values())
    over_times = {c for c in words if holds_times([row[c] for row in below if c in row], 0.5)}
    meanings = {
        meaning
        for column in words
        if (meaning := header.meaning(column))
        and (meaning not in TIME_MEANINGS or column in over_times or not below or numbers <= 0)
    }
    known = sum(_WEIGHTS.get(meaning, 1) for meaning in meanings)
    if (
        numbers > 0
        and not (len(meanings) > 1 and over_times)
        and not (first and known and over_times)
    ):
        return 0
    if not (over_times or len(meanings) > 1 or (meanings and len(numbered) > 2)):
        return 0
    return known + 2 * bool(numbered) + min(len(over_times), 3) / 2 + min(len(words), 9) / 20
