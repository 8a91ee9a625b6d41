"""A cycle time that stands, with its label, above or below the tasks."""

from collections.abc import Iterator
from contextlib import suppress

from ...line import InputError
from ...line.notation import format_time
from .grid import Book, Cell, cell_text
from .headers import Header
from .plan import Plan
from .times import read_time, unit_in
from .vocabulary import is_cycle_time_label


def stated_cycle_time(book: Book, plan: Plan, header: Header) -> tuple[float | None, list[str]]:
    """In the plan's unit, with a note on where it was found."""
    if book.cycle_time:
        return book.cycle_time, []
    for row, column, value, unit in labelled_cycle_times(header, plan):
        with suppress(InputError):
            if time := read_time(value, plan.style, unit):
                place, said = header.table.address(row, column), format_time(time, plan.style.unit)
                return time, [f"Cell {place} gives the cycle time, {said}."]
    return None, []


def labelled_cycle_times(header: Header, plan: Plan) -> Iterator[tuple[int, int, Cell, str | None]]:
    """The row and column of each label, the value by it, and the unit that stands by that."""
    for index, row in header.table.rows.items():
        if index >= (plan.header_row or 0) and index not in plan.left_out:
            continue
        for column, cell in row.items():
            label, _, rest = cell_text(cell).replace("=", ":").partition(":")
            value: Cell | None = rest.strip() or row.get(column + 1)
            if value is not None and is_cycle_time_label(label):
                unit = unit_in(label) or unit_in(cell_text(row.get(column + 2)))
                yield index, column, value, unit
