"""Each column's role, from its header and from what it holds."""

import re
from dataclasses import dataclass
from functools import cached_property

from ...line import InputError
from .grid import Cell, cell_text, listed
from .headers import MOST_COLUMNS, TIME_MEANINGS, Header, counts_up, holds_times
from .plan import LIST_FIELDS, SPREAD_ROLES, Role
from .references import TaskIds
from .stations import station_number
from .times import TimeStyle, is_time, read_time, unit_in
from .vocabulary import Meaning, is_foreign, means_none, plain

_SAMPLED_ROWS = 120
_ROLE_OF = {
    Meaning.PREDECESSORS: Role.PREDECESSORS,
    Meaning.PRECEDENCE: Role.PREDECESSORS,
    Meaning.SUCCESSORS: Role.SUCCESSORS,
    Meaning.LINKED: Role.LINKED,
    Meaning.INCOMPATIBLE: Role.INCOMPATIBLE,
    Meaning.ALLOWED_STATIONS: Role.ALLOWED_STATIONS,
    Meaning.STD_DEV: Role.STD_DEV,
    Meaning.VARIANCE: Role.VARIANCE,
    Meaning.PERCENT_SPREAD: Role.PERCENT_SPREAD,
    Meaning.READING: Role.READING,
}
_ID_RANK = {Meaning.ID: 3, Meaning.TASK: 2, None: 1, Meaning.NAME: 0}


class Column:
    def __init__(self, header: Header, index: int, rows: list[int]) -> None:
        self.index, self.title = index, header.title(index)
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
        return set(self.numbers) <= {0, 1, None} and (0 in self.numbers or self.fullness < 1)

    @property
    def is_wordy(self) -> bool:
        words = sum(
            isinstance(c, str) and not re.search(r"\d", c) and len(c) > 2 for c in self.sample
        )
        return words > len(self.sample) / 2


@dataclass(frozen=True)
class _Fit:
    """How well a column's cells name tasks: shares of all that they name."""

    known: float = 0
    earlier: float = 0
    later: float = 0
    count: int = 0
    has_lists: bool = False


class ColumnRoles:
    """`questions` are settled only by a person, and `time_questions` by naming the time column."""

    def __init__(self, header: Header, rows: list[int], time_column: int | None = None) -> None:
        self._header = header
        self._chosen = time_column
        self._columns = [Column(header, c, rows) for c in header.table.columns[:MOST_COLUMNS]]
        self._row_numbers = TaskIds(str(k + 1) for k in range(len(rows)))
        self.roles: dict[int, Role] = {}
        self.questions: list[str] = []
        self.time_questions: list[str] = []
        self.time_is_named = False
        self._take_named()
        self._take_named_time()
        ids = self._take_id()
        self._take_continuations(ids)
        self._take_unnamed_lists(ids)
        self._take_unnamed_time()
        self._take_name()
        self._take_station()
        self._doubt_direction(ids)

    def _free(self, *meanings: Meaning | None) -> list[Column]:
        return [c for c in self._columns if c.index not in self.roles and c.meaning in meanings]

    def _having(self, *roles: Role) -> list[Column]:
        return [column for column in self._columns if self.roles.get(column.index) in roles]

    def _take_named(self) -> None:
        for column in self._columns:
            role = _ROLE_OF.get(column.meaning) if column.meaning else None
            if role is None or column.index == self._chosen or self._in_pair_list(column):
                continue
            if role in SPREAD_ROLES:
                if role is Role.STD_DEV and _in_percent(column):
                    role = Role.PERCENT_SPREAD
                rivals = self._having(*SPREAD_ROLES)
                if rivals and self.roles[rivals[0].index] is role and column.sample:
                    self.questions.append(
                        f"Which column holds the spread: {rivals[0].title} or {column.title}?"
                    )
                if rivals and (rivals[0].sample or not column.sample):
                    continue
                self.roles = {c: r for c, r in self.roles.items() if r not in SPREAD_ROLES}
            if role is not Role.READING or (column.is_numeric and not column.is_flags):
                self.roles[column.index] = role
        numbered = [c for c in self._columns if c.index in counts_up(self._header.labels)]
        if any(column.is_numeric and not column.is_flags for column in numbered):
            self.roles |= {c.index: Role.READING for c in numbered if c.index != self._chosen}
        for first in self._having(Role.READING):
            for column in self._unheaded_after(first):
                self.roles[column.index] = Role.READING

    def _in_pair_list(self, column: Column) -> bool:
        """Predecessor and Successor, beyond an empty column, are a table of their own."""
        both = self._free(Meaning.PREDECESSORS, Meaning.SUCCESSORS)
        return (
            column in both
            and [c.index - both[0].index for c in both] == [0, 1]
            and both[0].index > self._columns[0].index
            and both[0].index - 1 not in self._header.table.columns
        )

    def _unheaded_after(self, column: Column) -> list[Column]:
        run: list[Column] = []
        for other in self._columns[self._columns.index(column) + 1 :]:
            if other.label or other.index != column.index + len(run) + 1:
                break
            run.append(other)
        return run

    def _take_named_time(self) -> None:
        if self._chosen is not None:
            self.roles[self._chosen] = Role.MEAN
            self.time_is_named = True
            return
        readings = self._having(Role.READING)
        named = [c for c in self._free(*TIME_MEANINGS) if c.is_numeric]
        firm = [column for column in named if column.meaning is not Meaning.LOOSE_TIME]
        loose = [column for column in named if len(set(column.numbers) - {None}) > 1]
        choices = firm or ([] if readings else loose)
        if not (choices or readings):
            choices = [c for c in self._free(Meaning.MEAN, Meaning.TIME) if not c.is_wordy][:1]
        self.time_is_named = bool(choices or readings)
        if not choices:
            self._doubt_readings(readings)
            return
        choices.sort(key=lambda c: (c.meaning is not Meaning.MEAN, unit_in(c.label) != "s"))
        best = choices[0]
        self.roles[best.index] = Role.MEAN
        different = [c for c in choices[1:] if not _same_times(best, c)]
        different += [c for c in loose if c not in choices and _may_be_task_time(c, best)]
        if different:
            self._ask_time([best, *different])
        elif len(readings) == 1:
            del self.roles[readings[0].index]
            self._ask_time([best, *readings])
        elif readings and not _is_average(best, readings):
            self.time_questions.append(
                f"{best.title} is not the average of the stopwatch readings. "
                "Is it the time to use, with the readings giving only the spread?"
            )

    def _doubt_readings(self, readings: list[Column]) -> None:
        """Two or three numbered columns may as well be product models."""
        vague = all(re.match(r"(m|t|time|x|c)? ?\d+\b", plain(c.label)) for c in readings)
        if len(readings) == 2 and vague:
            self.time_questions.append(
                f"Are {listed([c.title for c in readings])} stopwatch readings of the same work? "
                "If they are product models, choose one as the time."
            )
        rows = [[t for t in row if t] for row in zip(*(c.numbers for c in readings), strict=True)]
        if len(readings) > 2 and all(r == sorted(set(r)) and r[-1] > 2 * r[0] for r in rows if r):
            self.questions.append(
                "The readings rise along every row, as on a stopwatch that is left running. "
                "Each must be the time of one task alone."
            )

    def _ask_time(self, choices: list[Column]) -> None:
        titles = listed([column.title for column in choices], 12, "or")
        word = self._header.table.column_word
        self.time_questions.append(f"Which {word} holds the task times: {titles}?")

    def _take_id(self) -> TaskIds:
        named = self._free(Meaning.ID, Meaning.TASK)
        others = [c for c in self._free(None, Meaning.NAME) if c.uniqueness > 0.9][:8]
        lists = [column for column in self._having(*LIST_FIELDS) if column.sample]
        options = [(c, TaskIds(c.texts)) for c in named + others if c.fullness >= 0.5]
        fits = {c.index: _fit(lists, ids, c.texts) for c, ids in options}

        def merit(option: tuple[Column, TaskIds]) -> tuple[float, ...]:
            column, fit = option[0], fits[option[0].index]
            # A few mistyped predecessors must not hand the role to a running number.
            known = fit.earlier + fit.later + (0.3 if column in named else 0)
            return known, column.uniqueness > 0.9, not column.is_wordy, _ID_RANK[column.meaning]

        options.sort(key=merit, reverse=True)
        best, ids = options[0] if options else (None, self._row_numbers)
        fit = fits[best.index] if best else _Fit()
        if best and fit.known < 0.5:
            numbered = _fit(lists, self._row_numbers, list(self._row_numbers.row)).known == 1
            if numbered and (best.is_numeric or best.meaning is Meaning.ID):
                self.questions.append(
                    f"The predecessors do not match {best.title}. Do they count rows instead?"
                )
            if numbered or not self._is_id_unreferred(best, bool(fit.count)):
                return self._row_numbers
        if best:
            self.roles[best.index] = Role.ID
        for rival, _ in options[1:] if best and fit.count else ():
            rival_fit = fits[rival.index]
            if best and rival in named and rival.texts != best.texts and rival_fit.known > 0.9:
                if rival_fit.earlier + rival_fit.later >= fit.earlier + fit.later:
                    self.questions.append(
                        f"Do the predecessors refer to {best.title} or to {rival.title}?"
                    )
        return ids

    def _is_id_unreferred(self, column: Column, has_references: bool) -> bool:
        if column.meaning is Meaning.ID or plain(column.label) == "task" or has_references:
            return True
        if column.meaning is Meaning.TASK:
            return column.uniqueness > 0.9 or not column.is_wordy
        whole = all(number is None or number % 1 == 0 for number in column.numbers)
        return column.meaning is None and column is self._columns[0] and whole

    def _owners(self) -> list[str]:
        return next((c.texts for c in self._having(Role.ID)), list(self._row_numbers.row))

    def _take_continuations(self, ids: TaskIds) -> None:
        """A list may run on into cells without a header."""
        for first in self._having(*LIST_FIELDS):
            for column in self._unheaded_after(first):
                if _fit([column], ids, self._owners()).known < 0.5:
                    break
                self.roles[column.index] = self.roles[first.index]

    def _take_unnamed_lists(self, ids: TaskIds) -> None:
        if any(column.sample for column in self._having(Role.PREDECESSORS, Role.SUCCESSORS)):
            return
        for column in self._free(None, Meaning.ID, Meaning.TASK, Meaning.FROM, Meaning.TO):
            fit = _fit([column], ids, self._owners())
            has_ends = any(map(means_none, column.texts))
            decimals = all(re.fullmatch(r"\d+[.,]\d+", text) for text in column.texts)
            one_way = max(fit.earlier, fit.later) >= (0.6 if fit.has_lists else 0.85)
            paired = column.meaning in (Meaning.FROM, Meaning.TO) and (
                self._free(Meaning.FROM) and self._free(Meaning.TO)
            )
            if fit.known < 0.85 or not (has_ends and one_way) or decimals or paired:
                continue
            if column.is_flags and self._header.labels:
                continue
            role = Role.PREDECESSORS if fit.earlier > fit.later else Role.SUCCESSORS
            self.roles[column.index] = role
            if self.time_is_named and self._chosen is None:
                self.questions.append(f"Does {column.title} hold the {role.value.lower()}?")

    def _take_unnamed_time(self) -> None:
        numeric = [
            column
            for column in self._free(None, Meaning.LOOSE_TIME, Meaning.NAME, Meaning.TASK)
            if column.is_numeric and column.fullness > 0.6 and not column.is_flags
        ]
        if self.time_is_named or not numeric:
            return
        self.roles[numeric[0].index] = Role.MEAN
        if len(numeric) > 1:
            self._ask_time(numeric)
        else:
            self.time_questions.append(f"Does {numeric[0].title} hold the task times?")
        if len(numeric) == 2 and not self._header.labels:
            pairs = zip(numeric[0].numbers, numeric[1].numbers, strict=True)
            too_wide = any((spread or 0) > (mean or 0) for mean, spread in pairs)
            self.roles[numeric[1].index] = Role.VARIANCE if too_wide else Role.STD_DEV

    def _take_name(self) -> None:
        wordy = [column for column in self._free(Meaning.TASK) if not column.is_numeric]
        unnamed = [c for c in self._free(None) if c.is_wordy and c.uniqueness > 0.7]
        named = sorted(self._free(Meaning.NAME), key=lambda column: column.uniqueness < 0.5)
        for column in (named + wordy + unnamed)[:1]:
            self.roles[column.index] = Role.NAME

    def _take_station(self) -> None:
        for column in self._free(Meaning.STATION):
            texts = [text for text in column.texts if not means_none(text)]
            words = plain(column.label)
            numbered = bool(texts) and all(station_number(text) is not None for text in texts)
            if "current" in words or numbered or (" " not in words and texts and column.is_wordy):
                if not self._having(Role.CURRENT_STATION) or "current" in words:
                    self.roles = {c: r for c, r in self.roles.items() if r != Role.CURRENT_STATION}
                    self.roles[column.index] = Role.CURRENT_STATION

    def _doubt_direction(self, ids: TaskIds) -> None:
        for column in self._having(Role.PREDECESSORS):
            fit = _fit([column], ids, self._owners())
            if column.meaning is Meaning.PRECEDENCE and fit.later > 0.8:
                self.roles[column.index] = Role.SUCCESSORS
                self.questions.append(
                    f"{column.title} names later rows. Does it hold successors or predecessors?"
                )

    @property
    def looks_like_tasks(self) -> bool:
        """Whether more than a column of times speaks for a time study."""
        if self._having(Role.PREDECESSORS, Role.SUCCESSORS):
            return True
        meanings = {column.meaning for column in self._having(Role.ID, Role.NAME)}
        foreign = any(is_foreign(column.label) for column in self._columns)
        return Meaning.TASK in meanings or (bool(meanings - {None}) and not foreign)


def _fit(lists: list[Column], ids: TaskIds, owners: list[str]) -> _Fit:
    rows: list[tuple[int, int | None]] = []
    has_lists = False
    for column in lists[:20]:
        for cell, owner in zip(column.cells[:_SAMPLED_ROWS], owners, strict=False):
            named = ids.read(cell[:300] if isinstance(cell, str) else cell, owner).ids[:50]
            rows += [(ids.row[owner], ids.row.get(task)) for task in named]
            has_lists |= len(named) > 1
    if not rows:
        return _Fit()
    steps = [other - own for own, other in rows if other is not None]
    counts = len(steps), sum(step < 0 for step in steps), sum(step > 0 for step in steps)
    known, earlier, later = (count / len(rows) for count in counts)
    return _Fit(known, earlier, later, len(rows), has_lists)


def _number(cell: Cell | None) -> float | None:
    try:
        return None if cell is None else read_time(cell, TimeStyle())
    except InputError:
        return None


def _in_percent(column: Column) -> bool:
    cells = [cell_text(cell).strip() for cell in column.sample]
    return "%" in column.label or (bool(cells) and all(text.endswith("%") for text in cells))


def _same_times(first: Column, second: Column) -> bool:
    """The same times, rounded or in another unit."""
    pairs = [(a, b) for a, b in zip(first.numbers, second.numbers, strict=True) if a and b]
    return bool(pairs) and any(
        all(abs(a - b * scale) <= 0.006 * max(1, scale) for a, b in pairs)
        for scale in (1, 60, 1 / 60, 3600, 1 / 3600)
    )


def _may_be_task_time(loose: Column, time: Column) -> bool:
    """A "total time" is no rival if it merely adds up the times above it."""
    numbers = [number for number in loose.numbers if number is not None]
    rivals = time.meaning is Meaning.TIME and loose.fullness > 0.9 and numbers != sorted(numbers)
    return rivals and not _same_times(time, loose)


def _is_average(mean: Column, readings: list[Column]) -> bool:
    for stated, *row in zip(mean.numbers, *(column.numbers for column in readings), strict=True):
        taken = [time for time in row if time is not None]
        if stated and taken and abs(stated - sum(taken) / len(taken)) > 0.02 * stated + 0.005:
            return False
    return any(map(is_time, mean.sample))
