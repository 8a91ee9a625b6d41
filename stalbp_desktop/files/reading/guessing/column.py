"""What a column's cells look like."""

import re
from dataclasses import dataclass
from functools import cached_property

from ....line import InputError
from ..grid import Cell, cell_text
from ..headers import Header, holds_times
from ..references import TaskIds
from ..times import TimeStyle, read_time, split_readings, split_spread
from ..vocabulary import means_none

_SAMPLED_ROWS = 120


class Column:
    def __init__(self, header: Header, index: int, rows: list[int]) -> None:
        self.index, self.title = index, header.title(index)
        self.word = header.table.column_word
        self.label, self.meaning = header.labels.get(index, ""), header.meaning(index)
        self.cells = [header.table.rows[row].get(index) for row in rows]
        self.sample = [cell for cell in self.cells[:_SAMPLED_ROWS] if cell is not None]

    @cached_property
    def texts(self) -> list[str]:
        return [cell_text(cell).strip() for cell in self.cells]

    @cached_property
    def fullness(self) -> float:
        return 1 - self.cells.count(None) / max(1, len(self.cells))

    @cached_property
    def uniqueness(self) -> float:
        return len(set(self.texts) - {""}) / max(1, len(self.cells))

    @cached_property
    def numbers(self) -> list[float | None]:
        return [_number(cell) for cell in self.cells[:_SAMPLED_ROWS]]

    @cached_property
    def is_numeric(self) -> bool:
        return holds_times(self.sample)

    @property
    def is_flags(self) -> bool:
        """Ticks, or ones and zeros."""
        marks = {text for text in self.texts[:_SAMPLED_ROWS] if not means_none(text)}
        if len(marks) > 1 and not self.is_numeric:
            return False
        return set(self.numbers) <= {0, 1, None} and (0 in self.numbers or self.fullness < 1)

    @property
    def holds_readings(self) -> bool:
        cells = [part for cell in self.sample for part in split_readings(cell)]
        return holds_times(cells) and not (self.is_numeric and self.is_flags)

    @property
    def is_wordy(self) -> bool:
        words = sum(
            isinstance(c, str) and not re.search(r"\d", c) and len(c) > 2 for c in self.sample
        )
        return words > len(self.sample) / 2


@dataclass(frozen=True)
class Fit:
    """How well a column's cells name tasks: shares of all that they name."""

    known: float = 0
    earlier: float = 0
    later: float = 0
    count: int = 0
    has_lists: bool = False


def fit_of(lists: list[Column], ids: TaskIds, owners: list[str]) -> Fit:
    rows: list[tuple[int, int | None]] = []
    has_lists = False
    for column in lists[:20]:
        for cell, owner in zip(column.cells[:_SAMPLED_ROWS], owners, strict=False):
            named = ids.read(cell[:300] if isinstance(cell, str) else cell, owner).ids[:50]
            rows += [(ids.row[owner], ids.row.get(task)) for task in named]
            has_lists |= len(named) > 1
    if not rows:
        return Fit()
    steps = [other - own for own, other in rows if other is not None]
    counts = len(steps), sum(step < 0 for step in steps), sum(step > 0 for step in steps)
    known, earlier, later = (count / len(rows) for count in counts)
    return Fit(known, earlier, later, len(rows), has_lists)


def _number(cell: Cell | None) -> float | None:
    try:
        return None if cell is None else read_time(split_spread(cell)[0], TimeStyle())
    except InputError:
        return None
