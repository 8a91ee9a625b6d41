"""The plan as the user changes it. What follows from a change is guessed again."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from ...files.reading.grid import Book, Sheet
from ...files.reading.guessing import Guess, Question, guess_rows, guess_sheet, guess_table
from ...files.reading.guessing.sources import with_sources
from ...files.reading.headers import find_header_row
from ...files.reading.plan import Plan, Role, Source
from ...line import InputError


class Choices(QObject):
    changed = Signal()

    def __init__(self, book: Book, found: Guess) -> None:
        super().__init__()
        self.book, self.plan = book, found.plan
        self.questions = [question.text for question in found.questions]
        self._rows_used: dict[int, bool] = {}
        self._style_chosen = self._sources_chosen = False

    @property
    def table(self) -> Sheet:
        return self.plan.table(self.book)

    def set_sheet(self, sheet: int) -> None:
        try:
            self._start_over(guess_sheet(self.book, sheet))
        except InputError as error:
            self._start_over(Guess(Plan(sheet), (Question(str(error)),)))

    def set_sideways(self, sideways: bool) -> None:
        plan = Plan(self.plan.sheet, sideways)
        self._start_at(replace(plan, header_row=find_header_row(plan.table(self.book))))

    def set_header_row(self, row: int | None) -> None:
        self._start_at(replace(self.plan, header_row=row))

    def set_role(self, column: int, role: Role | None) -> None:
        chosen = replace(self.plan, roles=self.plan.with_role(column, role), verbatim=False)
        plan = guess_rows(self.book, chosen)[0]
        if self._style_chosen:
            plan = replace(plan, style=chosen.style, unit_assumed=chosen.unit_assumed)
        if role is Role.ID and not self._sources_chosen:
            plan = with_sources(self.book, replace(plan, sources={}))[0]
        self._set(plan)

    def use_rows(self, rows: list[int], used: bool) -> None:
        self._rows_used |= dict.fromkeys(rows, used)
        self._set(self.plan)

    def join_repeats(self, join: bool) -> None:
        self._set(replace(self.plan, joins_repeats=join))

    def set_unit(self, unit: str) -> None:
        self._style_chosen = True
        self._set(replace(self.plan, style=replace(self.plan.style, unit=unit), unit_assumed=False))

    def set_thousands(self, sign: str) -> None:
        self._style_chosen = True
        self._set(replace(self.plan, style=replace(self.plan.style, thousands=sign)))

    def set_short_clock_in_hours(self, in_hours: bool) -> None:
        self._style_chosen = True
        self._set(replace(self.plan, style=replace(self.plan.style, short_clock_in_hours=in_hours)))

    def set_source(self, field: str, source: Source | None) -> None:
        self._sources_chosen = True
        sources = {f: s for f, s in {**self.plan.sources, field: source}.items() if s}
        self._set(replace(self.plan, sources=sources))

    def set_spread_percent(self, percent: float) -> None:
        self._set(replace(self.plan, spread_percent=percent))

    def type_over(self, row: int, column: int, text: str) -> None:
        self._set(replace(self.plan, edits={**self.plan.edits, (row, column): text}))

    def _start_at(self, plan: Plan) -> None:
        found = guess_table(self.book, plan)
        sourced = with_sources(self.book, found.plan)[0]
        self._start_over(replace(found, plan=replace(sourced, edits=plan.edits)))

    def _start_over(self, found: Guess) -> None:
        self.questions = [question.text for question in found.questions]
        self._rows_used = {}
        self._style_chosen = self._sources_chosen = False
        self._set(replace(found.plan, spread_percent=self.plan.spread_percent))

    def _set(self, plan: Plan) -> None:
        rows = {*plan.left_out, *self._rows_used}
        left_out = frozenset(row for row in rows if not self._rows_used.get(row))
        self.plan = replace(plan, left_out=left_out)
        self.changed.emit()
