"""The preview's grid, with a choice of role above each column."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableView, QWidget

from ...files.reading.plan import Role
from ..colours import colours_of
from .choices import Choices
from .grid_model import GridModel

_ROLES = (None, *Role)
_WIDEST_COLUMN = 240
_GAP = 3


class RolePicker(QComboBox):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, maxVisibleItems=len(_ROLES))
        self.addItems([role.value if role else "Skip" for role in _ROLES])
        self.view().setMinimumWidth(self.sizeHint().width())
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_role(self, role: Role | None) -> None:
        self.setCurrentIndex(_ROLES.index(role))
        colours = colours_of(self.window())
        chosen = f"background: {colours.tint(colours.accent, 0.14).name()};"
        look = f"RolePicker {{ {chosen if role else f'color: {colours.muted.name()};'} }}"
        if look != self.styleSheet():
            self.setStyleSheet(look)

    def needed_width(self) -> int:
        return self.fontMetrics().horizontalAdvance(self.currentText()) + 38 + 2 * _GAP

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling over the grid must not change a role."""
        event.ignore()


class _RoleHeader(QHeaderView):
    extra_height = 0

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(0, self.extra_height)


class GridView(QTableView):
    def __init__(self, choices: Choices) -> None:
        super().__init__()
        self.setObjectName("sheet")
        self.setAccessibleName("The file's cells")
        self._choices = choices
        self.pickers: dict[int, RolePicker] = {}
        self._header = _RoleHeader(Qt.Orientation.Horizontal, self)
        self._header.setResizeContentsPrecision(40)
        self._header.sectionResized.connect(self._place_pickers)
        self.setHorizontalHeader(self._header)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.cells = GridModel(self, choices)
        self.setModel(self.cells)
        self.cells.modelReset.connect(self._make_pickers)

    def show_sheet(self, index: int) -> None:
        self.cells.show_sheet(index)
        for section, (column, picker) in enumerate(self.pickers.items(), 1):
            picker.show_role(self._choices.plan.roles.get(column))
            self.setColumnWidth(section, max(self.columnWidth(section), picker.needed_width()))
        self._place_pickers()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Space ticks or unticks all selected rows."""
        is_space = event.key() == Qt.Key.Key_Space
        selected = {index.row() for index in self.selectedIndexes()} if is_space else set()
        places = sorted(filter(self.cells.is_body, selected))
        if places:
            rows = [self.cells.rows[place] for place in places]
            self._choices.use_rows(rows, not self.cells.is_used(places[0]))
        else:
            super().keyPressEvent(event)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:
            self._place_pickers()

    def _make_pickers(self) -> None:
        for picker in self.pickers.values():
            picker.hide()
            picker.deleteLater()
        self.pickers = {}
        cells = self.cells
        self.setColumnHidden(0, not cells.holds_tasks)
        self.resizeColumnsToContents()
        for section in range(1, cells.columnCount()):
            self.setColumnWidth(section, min(self.columnWidth(section) + 24, _WIDEST_COLUMN))
        previous: QWidget = self
        for column in cells.columns if cells.holds_tasks else ():
            picker = self.pickers[column] = RolePicker(self._header.viewport())
            mark = f"{cells.sheet.column_word} {cells.sheet.column_mark(column)}"
            picker.setAccessibleName(f"Role of {mark}")
            picker.activated.connect(partial(self._choose, column))
            picker.show()
            QWidget.setTabOrder(previous, picker)
            previous = picker
        self._header.extra_height = previous.sizeHint().height() + _GAP if self.pickers else 0
        self.updateGeometries()

    def _choose(self, column: int, place: int) -> None:
        self._choices.set_role(column, _ROLES[place])

    def _place_pickers(self) -> None:
        height = self._header.extra_height - _GAP
        top = self._header.sizeHint().height() - height - _GAP - 1
        for section, picker in enumerate(self.pickers.values(), 1):
            left, width = self._header.sectionViewportPosition(section), self.columnWidth(section)
            picker.setGeometry(left + _GAP, top, width - 2 * _GAP - 1, height)
