"""Each column's role, from its header and from what it holds."""

import re
from itertools import pairwise

from ..grid import cell_text
from ..headers import MOST_COLUMNS, TIME_MEANINGS, Header, counts_up
from ..plan import LIST_FIELDS, SPREAD_ROLES, Role
from ..references import TaskIds
from ..stations import station_number
from ..vocabulary import Meaning, is_foreign, meaning_of, means_no_task, means_none, plain
from .column import Column, Fit, fit_of
from .doubts import doubts_on
from .time_column import choose_time, runs_on, which_time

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
        self.questions += doubts_on(self._columns, self.roles, ids, self._owners())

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
                if role is Role.STD_DEV and plain(column.label).startswith("varia"):
                    self.questions.append(f"Is {column.title} a standard deviation?")
                if rivals and self.roles[rivals[0].index] is role and column.sample:
                    self.questions.append(
                        f"Which column holds the spread: {rivals[0].title} or {column.title}?"
                    )
                if rivals and (rivals[0].sample or not column.sample):
                    continue
                self.roles = {c: r for c, r in self.roles.items() if r not in SPREAD_ROLES}
            if role is not Role.READING or column.holds_readings:
                self.roles[column.index] = role
        numbered = [c for c in self._columns if c.index in counts_up(self._header.labels)]
        if any(column.holds_readings for column in numbered):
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
            if (
                other.label
                or other.index in self.roles
                or other.index != column.index + len(run) + 1
            ):
                break
            run.append(other)
        return run

    def _take_named_time(self) -> None:
        readings = self._having(Role.READING)
        if self._chosen is not None:
            self.roles[self._chosen] = Role.MEAN
        else:
            has_max = any(plain(column.label) == "max" for column in self._columns)
            time, self.time_questions = choose_time(self._free(*TIME_MEANINGS), readings, has_max)
            if time:
                self.roles[time.index] = Role.MEAN
            if len(readings) == 1 and time:
                del self.roles[readings[0].index]
        if runs_on(readings):
            self.questions.append(
                "The readings rise along every row, as on a stopwatch that is left running. "
                "Is each the time of one task alone?"
            )
        self.time_is_named = bool(self._having(Role.MEAN, Role.READING))

    def _take_id(self) -> TaskIds:
        named = self._free(Meaning.ID, Meaning.TASK)
        others = [c for c in self._free(None, Meaning.NAME) if c.uniqueness > 0.9][:8]
        lists = [column for column in self._having(*LIST_FIELDS) if column.sample]
        options = [(c, TaskIds(c.texts)) for c in named + others if c.fullness >= 0.5]
        fits = {c.index: fit_of(lists, ids, c.texts) for c, ids in options}

        def merit(option: tuple[Column, TaskIds]) -> tuple[float, ...]:
            column, fit = option[0], fits[option[0].index]
            # A few mistyped predecessors must not hand the role to a running number.
            known = fit.earlier + fit.later + (0.3 if column in named else 0)
            return known, column.uniqueness > 0.9, not column.is_wordy, _ID_RANK[column.meaning]

        options.sort(key=merit, reverse=True)
        best, ids = options[0] if options else (None, self._row_numbers)
        fit = fits[best.index] if best else Fit()
        if best and fit.known < 0.5:
            numbered = fit_of(lists, self._row_numbers, list(self._row_numbers.row)).known == 1
            if numbered and (best.is_numeric or best.meaning is Meaning.ID):
                self.questions.append(
                    f"The predecessors do not match {best.title}. Do they count rows instead?"
                )
            if numbered or not self._is_id_unreferred(best, bool(fit.count)):
                return self._row_numbers
        if best:
            self.roles[best.index] = Role.ID
        for rival, rival_ids in options[1:]:
            other = fits[rival.index]
            as_good = other.known > 0.9 and other.earlier + other.later >= fit.earlier + fit.later
            # Beside 1, 2 and 3, "Task 1", "Task 2" and "Task 3" come to the same.
            if best and rival in named and as_good and not _same_tasks(best, rival, rival_ids):
                self.questions.append(
                    f"Do the predecessors refer to {best.title} or to {rival.title}?"
                )
        return ids

    def _is_id_unreferred(self, column: Column, has_references: bool) -> bool:
        if not has_references and self._counts_steps(column):
            return False
        if column.meaning is Meaning.ID or plain(column.label) == "task" or has_references:
            return True
        if column.meaning is Meaning.TASK:
            return not (column.is_wordy and 0.5 < column.uniqueness < 1)
        whole = all(number is None or number % 1 == 0 for number in column.numbers)
        return column.meaning is None and column is self._columns[0] and whole

    def _counts_steps(self, column: Column) -> bool:
        """Numbers that start again at each station, for tasks that differ, are no IDs."""
        steps = [int(text) for text in column.texts if text.isdecimal() and len(text) < 9]
        falls = [later for earlier, later in pairwise(steps) if later <= earlier]
        return (
            bool(falls)
            and set(falls) == {steps[0]}
            and bool(self._free(Meaning.STATION))
            and any(c.is_wordy and c.uniqueness > 0.8 for c in self._columns)
        )

    def _owners(self) -> list[str]:
        return next((c.texts for c in self._having(Role.ID)), list(self._row_numbers.row))

    def _take_continuations(self, ids: TaskIds) -> None:
        """A list may run on into cells without a header."""
        for first in self._having(*LIST_FIELDS):
            for column in self._unheaded_after(first):
                if fit_of([column], ids, self._owners()).known < 0.5:
                    break
                self.roles[column.index] = self.roles[first.index]

    def _take_unnamed_lists(self, ids: TaskIds) -> None:
        if any(column.sample for column in self._having(Role.PREDECESSORS, Role.SUCCESSORS)):
            return
        for column in self._free(None, Meaning.ID, Meaning.TASK, Meaning.FROM, Meaning.TO):
            fit = fit_of([column], ids, self._owners())
            has_ends = any(map(means_no_task, column.texts))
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
            self.time_questions.append(which_time(numeric))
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
        columns = sorted(self._free(Meaning.STATION), key=lambda c: "current" not in plain(c.label))
        for column in columns:
            texts = [text for text in column.texts if not means_none(text)]
            words = plain(column.label)
            numbered = bool(texts) and all(station_number(text) is not None for text in texts)
            if (
                "current" in words
                or numbered
                or (" " not in words and texts and not column.is_numeric)
            ):
                self.roles[column.index] = Role.CURRENT_STATION
                return

    def _doubt_direction(self, ids: TaskIds) -> None:
        """Lists run with the work as a rule. One that runs against it may be misnamed."""
        owners = self._owners()
        ascending = owners == sorted(owners, key=lambda task: (len(task), task))
        for column in self._having(Role.PREDECESSORS, Role.SUCCESSORS):
            fit = fit_of([column], ids, owners)
            all_against = fit.later == 1 and fit.count > 4 and ascending
            if column.meaning is Meaning.PRECEDENCE and fit.later > 0.8:
                self.roles[column.index], side = Role.SUCCESSORS, "later"
            elif column.meaning is Meaning.PREDECESSORS and all_against:
                side = "later"
            elif column.meaning is Meaning.SUCCESSORS and fit.earlier > 0.8 and ascending:
                side = "earlier"
            else:
                continue
            self.questions.append(
                f"{column.title} names {side} tasks. Does it hold successors or predecessors?"
            )

    def _has_headers_down_the_side(self) -> bool:
        texts = self._columns[0].texts[:30] if self._columns else []
        meanings = [meaning_of(text) for text in texts if len(plain(text).split()) < 4]
        known = [meaning for meaning in meanings if meaning not in (None, Meaning.TASK, Meaning.ID)]
        return len(known) > len(texts) / 2 and any(meaning in TIME_MEANINGS for meaning in known)

    @property
    def looks_like_tasks(self) -> bool:
        """Whether more than a column of times speaks for a time study."""
        if self._has_headers_down_the_side():
            return False
        if self._having(Role.PREDECESSORS, Role.SUCCESSORS):
            return True
        meanings = {column.meaning for column in self._having(Role.ID, Role.NAME)}
        foreign = any(is_foreign(column.label) for column in self._columns)
        return Meaning.TASK in meanings or (bool(meanings - {None}) and not foreign)


def _same_tasks(column: Column, other: Column, other_ids: TaskIds) -> bool:
    return column.texts == other.texts or list(map(other_ids.find, column.texts)) == other.texts


def _in_percent(column: Column) -> bool:
    cells = [cell_text(cell).strip() for cell in column.sample]
    return "%" in column.label or (bool(cells) and all(text.endswith("%") for text in cells))
