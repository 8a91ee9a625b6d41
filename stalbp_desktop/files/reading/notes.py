"""Telling the user what a reading assumed or skipped."""

from contextlib import suppress

from ...line import InputError, Line
from ...line.notation import format_time
from ...line.problems import FIELD_TITLES
from .grid import Book, Cell, cell_text, first_text, listed, quoted
from .headers import Header
from .plan import SPREAD_ROLES, Plan, Role
from .times import is_short_clock, read_time, unit_in
from .vocabulary import is_cycle_time_label

NO_SPREAD = (
    "The times have no spread, so the safety level has no effect until you give them one, "
    "for example as a percentage of the mean."
)


def notes_on(book: Book, plan: Plan, header: Header, line: Line, no_spread: list[int]) -> list[str]:
    notes = [*book.notes]
    if not plan.verbatim:
        notes += _on_place(book, plan, header) + _on_columns(plan, header, line)
    table = header.table
    if left_out := [row for row in header.body if row in plan.left_out]:
        rows = [
            f"{table.row_mark(r)} ({quoted(first_text(table.rows[r]), 30)})" for r in left_out[:7]
        ]
        rows += [""] * (len(left_out) - len(rows))
        notes.append(f"Left out {_plural(table.row_word, rows)} {listed(rows, 6)}.")
    if not any(task.std_dev for task in line.tasks):
        notes.append(NO_SPREAD)
    elif no_spread:
        marks = [table.row_mark(row) for row in no_spread]
        where = f"{_plural(table.row_word, marks)} {listed(marks)}"
        notes.append(f"Found no spread in {where}, and took it to be zero.")
    return notes


def stated_cycle_time(book: Book, plan: Plan, header: Header) -> tuple[float | None, list[str]]:
    """From a label and a number above or below the tasks."""
    if book.cycle_time:
        return book.cycle_time, []
    table = header.table
    for index, row in table.rows.items():
        if index >= (plan.header_row or 0) and index not in plan.left_out:
            continue
        for column, cell in row.items():
            label, _, rest = cell_text(cell).replace("=", ":").partition(":")
            value: Cell | None = rest.strip() or row.get(column + 1)
            if value is not None and is_cycle_time_label(label):
                unit = unit_in(label) or unit_in(cell_text(row.get(column + 2)))
                with suppress(InputError):
                    if time := read_time(value, plan.style, unit):
                        said = format_time(time, plan.style.unit)
                        return time, [
                            f"Cell {table.address(index, column)} gives the cycle time, {said}."
                        ]
    return None, []


def _on_place(book: Book, plan: Plan, header: Header) -> list[str]:
    table, notes = header.table, []
    used = {plan.sheet, *(source.sheet for source in plan.sources.values())}
    skipped = [quoted(s.name) for i, s in enumerate(book.sheets) if i not in used and s.rows]
    if skipped:
        others = f"{_plural('sheet', skipped)} {listed(skipped, 6)}"
        notes.append(f"Read the tasks from sheet {quoted(table.name)}, and skipped {others}.")
    if plan.sideways:
        notes.append("The tasks run sideways, one in each column.")
    if above := [table.row_mark(row) for row in table.rows if row < (plan.header_row or 0)]:
        notes.append(
            f"Skipped {_plural(table.row_word, above)} {listed(above, 4)} before the header."
        )
    for field, source in plan.sources.items():
        sheet = book.sheets[source.sheet]
        if source.sheet == plan.sheet:
            notes.append("Read the precedence from the pairs or the matrix next to the tasks.")
        elif not sheet.delimiter:
            turned = ", each pair with its later task first" if source.reversed else ""
            notes.append(
                f"Read {quoted(FIELD_TITLES[field])} from sheet {quoted(sheet.name)}{turned}."
            )
    return notes


def _on_columns(plan: Plan, header: Header, line: Line) -> list[str]:
    table, notes = header.table, []
    rows = [table.rows[row] for row in plan.task_rows(header)]
    guessed = [
        f"{header.title(column)} as {plan.roles[column].value.lower().replace(' id', ' ID')}"
        for column in sorted(plan.roles)
        if header.meaning(column) is None and plan.roles[column] is not Role.READING
    ]
    if guessed:
        notes.append(f"Read {listed(guessed, 10)}.")
    filled = set().union(*rows) - plan.roles.keys()
    if filled and all(source.sheet != plan.sheet for source in plan.sources.values()):
        notes.append(f"Skipped {listed([header.title(column) for column in sorted(filled)])}.")
    if not plan.columns(Role.ID):
        notes.append("Numbered the tasks 1, 2, 3 … in their order, as they have no IDs.")
    readings = plan.columns(Role.READING)
    if readings and not (plan.columns(Role.MEAN) and plan.columns(*SPREAD_ROLES)):
        gives = ["mean"] * (not plan.columns(Role.MEAN))
        gives += ["sample standard deviation"] * (not plan.columns(*SPREAD_ROLES))
        notes.append(
            f"Took each task's {listed(gives)} from up to {len(readings)} stopwatch readings."
        )
    cells = [row[c] for row in rows for c in plan.columns(Role.MEAN, Role.READING)[:1] if c in row]
    if short := next(filter(is_short_clock, cells), None):
        parts = "hours and minutes" if plan.style.short_clock_in_hours else "minutes and seconds"
        notes.append(f"Read times such as {cell_text(short)} as {parts}.")
    if plan.style.thousands:
        notes.append(f"Read “{plan.style.thousands}” in times as grouping thousands.")
    if plan.unit_assumed:
        notes.append("Found no unit of time, and took it to be seconds.")
    if not line.arcs and len(line.tasks) > 1:
        notes.append("Found no precedence, so the tasks may be done in any order.")
    return notes


def _plural(word: str, items: list[str]) -> str:
    return word + "s" * (len(items) > 1)
