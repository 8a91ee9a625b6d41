"""Shows a table of the analysis layer."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QAction, QHelpEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QLabel, QMenu, QToolTip, QWidget

from ...analysis import tables
from .. import formatting
from ..views.table import Cell, Table

Style = Callable[[int, tables.Column], dict[str, Any]]
"""From a row's number and a column to fields of its `Cell`."""


class FigureTable(Table):
    chosen = Signal(int)
    """A row was double-clicked, or Enter was pressed on it."""
    selection_changed = Signal()

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(name, parent)
        self.columns: Sequence[tables.Column] = ()
        self._stretch: int | None = None
        self._needed: Sequence[int] = ()
        self.menu_actions: list[QAction] = []
        self.doubleClicked.connect(lambda index: self.chosen.emit(index.row()))
        self.selectionModel().selectionChanged.connect(self.selection_changed)
        self.horizontalHeader().viewport().installEventFilter(self)

    def show_table(
        self,
        table: tables.Table,
        stretch: int | None = None,
        style: Style | None = None,
        *,
        two_lines: bool = False,
    ) -> None:
        """The column `stretch` takes the spare width, but never less than its text needs."""
        self.columns, sign = table.columns, formatting.wording().decimal_sign

        def cell(row: int, column: tables.Column, value: tables.Value) -> Cell:
            plain = Cell(column.text(value, sign), None if isinstance(value, str) else value)
            return replace(plain, **style(row, column)) if style else plain

        headings = [_folded(c.heading) if two_lines else c.heading for c in table.columns]
        rows = [
            [cell(i, column, value) for column, value in zip(table.columns, row, strict=True)]
            for i, row in enumerate(table.rows)
        ]
        self.set_rows(headings, rows)
        self._stretch = stretch
        self._needed = [self.columnWidth(column) for column in range(len(headings))]
        self._share_spare_width()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_spare_width()

    def _share_spare_width(self) -> None:
        spare = self.viewport().width() - sum(self._needed)
        for column, needed in enumerate(self._needed):
            if self._stretch is None:
                extra = max(0, spare // len(self._needed))
            else:
                extra = max(spare, min(0, 140 - needed)) if column == self._stretch else 0
            self.setColumnWidth(column, needed + extra)

    def fill_menu(self, menu: QMenu) -> None:
        if self.menu_actions:
            menu.addActions(self.menu_actions)
            menu.addSeparator()
        super().fill_menu(menu)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.chosen.emit(self.currentIndex().row())
        else:
            super().keyPressEvent(event)

    def eventFilter(self, watched: Any, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and isinstance(header := watched.parent(), QHeaderView):
            column = header.logicalIndexAt(event.pos())
            meaning = self.columns[column].meaning if column >= 0 else ""
            QToolTip.showText(event.globalPos(), formatting.as_markup(meaning), header)
            return True
        return super().eventFilter(watched, event)


def _folded(heading: str) -> str:
    """On two lines that are as alike in length as may be."""
    spaces = [i for i, letter in enumerate(heading) if letter == " "]
    if not spaces:
        return heading
    fold = min(spaces, key=lambda i: max(i, len(heading) - i - 1))
    return f"{heading[:fold]}\n{heading[fold + 1 :]}"


def heading(text: str = "") -> QLabel:
    """A title above a table."""
    label = formatting.plain_label(text)
    font = label.font()
    font.setBold(True)
    label.setFont(font)
    label.setMinimumWidth(40)
    return label
