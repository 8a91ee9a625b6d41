"""The best guess at how to read a book, with what a person should confirm."""

import re
from dataclasses import dataclass, replace

from ....line import MAX_TASKS, SECONDS_PER_UNIT, InputError
from ... import task_sheet
from ..grid import Book, Sheet, listed, quoted
from ..headers import Header, find_header_row, read_header
from ..plan import Plan, Role
from ..times import TimeStyle
from ..vocabulary import Meaning, meaning_of, plain
from .column_roles import ColumnRoles
from .sources import has_pairs_beside, with_sources
from .task_rows import TaskRows, likely_task_rows
from .time_style import with_time_style

OWN_SHEET = "Tasks"
_OWN_ROLES = (
    Role.ID,
    Role.NAME,
    Role.MEAN,
    Role.STD_DEV,
    Role.PREDECESSORS,
    Role.LINKED,
    Role.INCOMPATIBLE,
    Role.CURRENT_STATION,
    Role.ALLOWED_STATIONS,
)
_CLEAR = 10


@dataclass(frozen=True)
class Question:
    text: str
    option: str = ""
    """The command line's option that answers it, if one does."""


@dataclass(frozen=True)
class Guess:
    plan: Plan
    questions: tuple[Question, ...] = ()
    merit: float = 0
    """How much the table looks like a time study. From `_CLEAR` on, its headers say so."""


def guess(book: Book, sheet: str | None = None, time_column: str | None = None) -> Guess:
    if sheet is not None:
        return guess_sheet(book, _sheet_named(book, sheet), time_column)
    filled = [index for index, each in enumerate(book.sheets) if each.rows]
    if not filled:
        raise InputError("The file is empty.")
    own = [i for i in filled if book.sheets[i].name == OWN_SHEET and _own_unit(book.sheets[i])]
    if own or book.sheets[0].delimiter:
        return guess_sheet(book, (own or filled)[0], time_column)
    guesses, errors = [], []
    for index in filled:
        try:
            guesses.append(_either_way(book, index, time_column))
        except InputError as error:
            errors.append((len(book.sheets[index].rows), str(error)))
    if not guesses:
        raise InputError(max(errors)[1])
    best = max(guesses, key=lambda each: each.merit)
    least = _CLEAR if best.merit >= _CLEAR else best.merit - 1
    rivals = [book.sheets[each.plan.sheet] for each in guesses if each.merit >= max(least, 1)]
    if book.sheets[best.plan.sheet].cut_off:
        best = guess_sheet(book, best.plan.sheet, time_column)
    else:
        best = _with_sources(book, best)
    if len(rivals) > 1:
        names = listed([quoted(rival.name) for rival in rivals], 12, "or")
        question = Question(f"Which sheet holds the tasks: {names}?", "--sheet")
        best = replace(best, questions=(question, *best.questions))
    return best


def guess_sheet(book: Book, sheet: int, time_column: str | None = None) -> Guess:
    found = _either_way(book, sheet, time_column)
    table = book.sheets[sheet]
    if table.cut_off and len(table.rows) <= MAX_TASKS + 1 and found.merit >= _CLEAR / 2:
        table.read_all_tasks()
        found = _either_way(book, sheet, time_column)
    return _with_sources(book, found)


def _either_way(book: Book, sheet: int, time_column: str | None) -> Guess:
    guesses: list[Guess] = []
    errors = []
    for sideways in (False, True):
        plan = Plan(sheet, sideways)
        if sideways and (book.sheets[sheet].cut_off or any(g.merit >= _CLEAR for g in guesses)):
            break
        row = find_header_row(plan.table(book))
        try:
            if row is not None or not sideways:
                guesses.append(guess_table(book, replace(plan, header_row=row), time_column))
        except InputError as error:
            errors.append(error)
    if not guesses:
        raise errors[0]
    return max(guesses, key=lambda each: each.merit - 1.5 * each.plan.sideways)


def guess_table(book: Book, plan: Plan, time_column: str | None = None) -> Guess:
    """Roles, rows and unit, for the plan's sheet, direction and header row."""
    table = plan.table(book)
    header = read_header(table, plan.header_row)
    plan = Plan(plan.sheet, plan.sideways, plan.header_row)
    if plan.header_row == 0 and time_column is None and (unit := _own_unit(table)):
        plan = replace(plan, roles=dict(enumerate(_OWN_ROLES)), verbatim=True)
        plan, unclear = with_time_style(plan, header)
        plan = replace(plan, style=TimeStyle(unit, plan.style.thousands), unit_assumed=False)
        left_out = frozenset(TaskRows(header, plan).left_out)
        return Guess(replace(plan, left_out=left_out), tuple(map(Question, unclear)), 2 * _CLEAR)
    chosen = None if time_column is None else _column_named(header, time_column)
    likely = likely_task_rows(header)
    columns = ColumnRoles(header, likely, chosen)
    plan, questions = guess_rows(book, replace(plan, roles=columns.roles))
    questions += map(Question, columns.questions + _overflow(header, plan))
    asks = [Question(text, "--time-column") for text in columns.time_questions]
    word = table.column_word
    if chosen is None and not header.labels:
        asks.insert(0, Question(f"There is no header. Is each {word}'s role right?"))
    elif chosen is None and not asks and not columns.looks_like_tasks:
        asks.append(
            Question("Is this a list of tasks? Its headers do not say so.", "--time-column")
        )
    elif chosen is None and plan.sideways and not plan.columns(Role.MEAN):
        asks.append(Question("Do the tasks run sideways, with stopwatch readings below them?"))
    merit = 0.0
    if plan.columns(Role.MEAN, Role.READING):
        # Turned, any numbered list looks like a row of stopwatch readings.
        named = columns.time_is_named and bool(plan.columns(Role.MEAN) or not plan.sideways)
        clear = named and columns.looks_like_tasks
        merit = 1 + _CLEAR * clear + 4 * named + 3 * columns.looks_like_tasks
        merit += bool(plan.columns(Role.PREDECESSORS, Role.SUCCESSORS)) + min(len(likely), 10) / 5
        merit += meaning_of(table.name) in (Meaning.TIME, Meaning.TASK)
        merit = merit if clear and not table.hidden and likely else min(merit, _CLEAR - 0.5)
    return Guess(plan, (*asks, *questions), merit)


def guess_rows(book: Book, plan: Plan) -> tuple[Plan, list[Question]]:
    """The rows to leave out and the style of the times, for the plan's roles."""
    header = read_header(plan.table(book), plan.header_row)
    rows = TaskRows(header, plan)
    plan, unclear = with_time_style(replace(plan, left_out=frozenset(rows.left_out)), header)
    ids = plan.ids(header)
    plan = replace(plan, joins_repeats=len(ids) >= 2 * len(set(ids)) > 0 and all(ids))
    if plan.joins_repeats:
        unclear.append("The IDs repeat. Is each row a stopwatch reading of its task?")
    elif _repeats_for_lists(header, plan):
        plan = replace(plan, joins_repeats=True)
        unclear.append("Some IDs repeat with the same time. Is each such set of rows one task?")
    if rows.other_table is not None and not has_pairs_beside(book, plan):
        mark = f"{header.table.row_word} {header.table.row_mark(rows.other_table)}"
        unclear.append(f"Another table starts at {mark}. Is it right to leave it out?")
    return plan, [Question(text) for text in rows.questions + unclear]


def _repeats_for_lists(header: Header, plan: Plan) -> bool:
    """A database writes a task once for each of its predecessors."""
    ids, lists = plan.ids(header), plan.columns(Role.PREDECESSORS, Role.SUCCESSORS)
    if len(set(ids)) == len(ids) or not (lists and all(ids)):
        return False
    rows = [header.table.rows[row] for row in plan.task_rows(header)]
    whole = {tuple(map(row.get, plan.roles)) for row in rows}
    but_lists = {tuple(row.get(c) for c in plan.roles if c not in lists) for row in rows}
    return len(but_lists) == len(set(ids)) and len(whole) == len(rows)


def _with_sources(book: Book, found: Guess) -> Guess:
    plan, unclear = with_sources(book, found.plan)
    return replace(found, plan=plan, questions=(*found.questions, *map(Question, unclear)))


def _overflow(header: Header, plan: Plan) -> list[str]:
    """A comma that is not in quotes shifts the rest of its line."""
    table = header.table
    if table.delimiter not in (",", " ") or not header.labels or table.turned:
        return []
    last = max(header.labels)
    long = [str(row + 1) for row in plan.task_rows(header) if max(table.rows[row]) > last]
    if not long or plan.roles.get(last + 1) is Role.READING:
        return []
    lines = f"Lines {listed(long, 5)} have" if long[1:] else f"Line {long[0]} has"
    return [f"{lines} more cells than the header. Is every value in its right column?"]


def _own_unit(sheet: Sheet) -> str | None:
    first = [sheet.rows.get(0, {}).get(column) for column in range(len(_OWN_ROLES))]
    return next((unit for unit in SECONDS_PER_UNIT if first == task_sheet.headings(unit)), None)


def _sheet_named(book: Book, name: str) -> int:
    names = [sheet.name for sheet in book.sheets]
    for spell in (str, lambda text: text.strip().casefold()):
        if spell(name) in (spelt := list(map(spell, names))):
            return spelt.index(spell(name))
    if re.fullmatch(r"[1-9]\d{0,3}", name) and int(name) <= len(names):
        return int(name) - 1
    raise InputError(
        f"There is no sheet {quoted(name)}. The file has {listed(list(map(quoted, names)), 20)}."
    )


def _column_named(header: Header, name: str) -> int:
    """By its header, its letter or its number."""
    table = header.table
    bare = re.sub(r"(?i)^(column|row)\s+", "", name.strip()).strip('"“”')
    for spell in (str, plain):
        for column, label in header.labels.items():
            if spell(label) in (spell(name), spell(bare)) and spell(label):
                return column
    for column in table.columns:
        if bare.upper() in (table.column_mark(column), str(column + 1)):
            return column
    titles = listed([header.title(column) for column in table.columns], 20)
    raise InputError(f"There is no column {quoted(name)} in {quoted(table.name)}. It has {titles}.")
