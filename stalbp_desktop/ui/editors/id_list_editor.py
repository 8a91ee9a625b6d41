"""The editor of a cell that lists tasks."""

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from ...line import Line
from ...line.notation import format_ids

MOST_SUGGESTIONS = 8


class IdListEditor(QLineEdit):
    """Suggests tasks, by ID or by name, for the item being typed.

    No suggestion is taken until an arrow key or the mouse picks it: 1 must not turn into 10.
    The list is no QCompleter, whose popup would take Enter and Tab away from the table.
    """

    def __init__(self, line: Line, own_row: int, parent: QWidget) -> None:
        super().__init__(parent)
        self._tasks = [task for row, task in enumerate(line.tasks) if row != own_row]
        self._before = ""
        self._offered: list[str] = []
        self.suggestions = QListWidget(parent.window())
        self.suggestions.setObjectName("suggestions")
        self.suggestions.setAccessibleName("Suggested tasks")
        self.suggestions.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.suggestions.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.suggestions.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.suggestions.hide()
        self.suggestions.currentRowChanged.connect(self._take)
        self.suggestions.clicked.connect(self.suggestions.hide)
        self.destroyed.connect(self.suggestions.deleteLater)
        self.textEdited.connect(self._suggest)

    def step(self, rows: int) -> bool:
        """Picks the next or the previous suggestion. False when none is on offer."""
        if self.suggestions.isHidden():
            return False
        row = self.suggestions.currentRow()
        self.suggestions.setCurrentRow(
            (row + rows if row >= 0 else min(0, rows)) % len(self._offered)
        )
        return True

    def hideEvent(self, event: QHideEvent) -> None:
        self.suggestions.hide()

    def _suggest(self) -> None:
        done, comma, typed = self.text().rpartition(",")
        self._before, typed = (done + ", " if comma else ""), typed.strip().casefold()
        matches = [task for task in self._tasks if task.id.casefold().startswith(typed)]
        matches.sort(key=lambda task: len(task.id))
        matches += [task for task in self._tasks if typed in task.name.casefold()]
        labels = {task.id: task.label for task in matches[: 2 * MOST_SUGGESTIONS]}
        self._offered = list(labels)[:MOST_SUGGESTIONS]
        with QSignalBlocker(self.suggestions):
            self.suggestions.clear()
        self.suggestions.addItems([labels[task_id] for task_id in self._offered])
        helpful = typed and [label.casefold() for label in labels.values()] not in ([], [typed])
        if helpful:
            self._place_suggestions()
        self.suggestions.setVisible(bool(helpful))

    def _place_suggestions(self) -> None:
        """Under the cell, or over it where the window ends."""
        box, window = self.suggestions, self.window()
        width = min(420, max(self.width(), box.sizeHintForColumn(0) + 16))
        height = box.count() * box.sizeHintForRow(0) + 2 * box.frameWidth()
        corner = self.mapTo(window, QPoint(0, self.height()))
        if corner.y() + height > window.height():
            corner -= QPoint(0, height + self.height())
        box.setGeometry(corner.x(), corner.y(), width, height)
        box.raise_()

    def _take(self, row: int) -> None:
        if 0 <= row < len(self._offered):
            self.setText(self._before + format_ids([self._offered[row]]))
            self.setModified(True)
