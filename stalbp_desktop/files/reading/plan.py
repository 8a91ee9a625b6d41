"""Every choice in reading a book: what is guessed, and what the preview lets the user change."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum

from .grid import Book, Sheet, cell_text
from .headers import Header
from .times import TimeStyle


class Role(Enum):
    """What a column holds. The value is its name for users."""

    ID = "Task ID"
    NAME = "Name"
    MEAN = "Time"
    STD_DEV = "Std dev"
    VARIANCE = "Variance"
    PERCENT_SPREAD = "Std dev in %"
    READING = "Stopwatch reading"
    PREDECESSORS = "Predecessors"
    SUCCESSORS = "Successors"
    LINKED = "Linked with"
    INCOMPATIBLE = "Incompatible with"
    CURRENT_STATION = "Current station"
    ALLOWED_STATIONS = "Allowed stations"


SPREAD_ROLES = (Role.STD_DEV, Role.VARIANCE, Role.PERCENT_SPREAD)
LIST_FIELDS = {
    Role.PREDECESSORS: "predecessors",
    Role.SUCCESSORS: "predecessors",
    Role.LINKED: "linked_with",
    Role.INCOMPATIBLE: "incompatible_with",
}
"""The roles that name other tasks, and the `Task` field that each fills."""


@dataclass(frozen=True)
class Source:
    """A list of pairs or a matrix: on a sheet of its own, or beside the tasks."""

    sheet: int
    reversed: bool = False


@dataclass(frozen=True)
class Plan:
    """Rows and columns are those of `table`, which `sideways` turns."""

    sheet: int = 0
    sideways: bool = False
    header_row: int | None = None
    roles: Mapping[int, Role] = field(default_factory=dict)
    style: TimeStyle = field(default_factory=TimeStyle)
    unit_assumed: bool = False
    unit_column: int | None = None
    """Gives each row's unit, where they differ."""
    left_out: frozenset[int] = frozenset()
    sources: Mapping[str, Source] = field(default_factory=dict)
    """By the `Task` field that they fill."""
    joins_repeats: bool = False
    """Rows with the same ID are one task, timed several times."""
    spread_percent: float = 0.0
    """The standard deviation of tasks that have none, as a percentage of their mean."""
    edits: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """Text that the user typed over cells."""
    verbatim: bool = False
    """The sheet is one that the product wrote, so spaces in IDs and names are meant."""

    def table(self, book: Book) -> Sheet:
        sheet = book.sheets[self.sheet]
        return sheet.sideways if self.sideways else sheet

    def columns(self, *roles: Role) -> list[int]:
        return sorted(column for column, role in self.roles.items() if role in roles)

    def column(self, *roles: Role) -> int | None:
        return next(iter(self.columns(*roles)), None)

    def task_rows(self, header: Header) -> list[int]:
        """The rows that hold something in a column with a role, and are not left out."""
        rows = header.table.rows
        return [
            row
            for row in header.body
            if row not in self.left_out
            and any(cell_text(cell).strip() for c, cell in rows[row].items() if c in self.roles)
        ]

    def ids(self, header: Header) -> list[str]:
        """One for each task row. Without a column of IDs, the rows are numbered."""
        rows, column = self.task_rows(header), self.column(Role.ID)
        if column is None:
            return [str(number) for number in range(1, len(rows) + 1)]
        ids = [cell_text(header.table.rows[row].get(column)) for row in rows]
        if self.verbatim:
            return ids
        ids = [" ".join(task.split()) for task in ids]
        all_floats = all(re.fullmatch(r"\d+[.,]0", task) for task in ids)
        return [task[:-2] for task in ids] if all_floats else ids

    def with_role(self, column: int, role: Role | None) -> dict[int, Role]:
        """The roles after this change. One that only one column can have leaves the other."""
        repeats = role is Role.READING or role in LIST_FIELDS
        rivals = () if repeats else SPREAD_ROLES if role in SPREAD_ROLES else (role,)
        roles = {c: r for c, r in self.roles.items() if c != column and r not in rivals}
        return roles if role is None else {**roles, column: role}
