"""How a cell is drawn and typed in."""

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QModelIndex,
    QObject,
    QPoint,
    QRect,
    QStringListModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QApplication,
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from ...line import Line
from ...line.notation import format_ids
from ...line.tasks import RELATIONS
from ..colours import colours_of
from ..document import Document
from .model import Index, TaskModel

MOST_SUGGESTIONS = 50
Key = Qt.Key
_LEAVING_KEYS = (Key.Key_Return, Key.Key_Enter, Key.Key_Up, Key.Key_Down)


class IdListEditor(QLineEdit):
    """Suggests tasks, by ID or by name, for the item being typed.

    No suggestion is taken until an arrow key or the mouse picks it: 1 must not turn into 10.
    """

    def __init__(self, line: Line, own_row: int, parent: QWidget) -> None:
        super().__init__(parent)
        self._tasks = [task for row, task in enumerate(line.tasks) if row != own_row]
        self._ids: dict[str, str] = {}
        self._suggestions = QStringListModel(self)
        self.suggester = QCompleter(self._suggestions, self)
        self.suggester.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.suggester.setWidget(self)
        popup = self.suggester.popup()
        assert popup is not None
        self.popup = popup
        self.popup.installEventFilter(self)
        self.popup.clicked.connect(self._take)
        self.textEdited.connect(self._suggest)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() not in (Key.Key_Return, Key.Key_Enter, Key.Key_Tab, Key.Key_Backtab):
            return False
        self.popup.hide()
        if self.popup.currentIndex().isValid():
            self._take(self.popup.currentIndex())
        QApplication.sendEvent(self, event)
        return True

    def _split(self) -> tuple[str, str]:
        done, comma, typed = self.text().rpartition(",")
        return (done + ", " if comma else ""), typed.strip().casefold()

    def _suggest(self) -> None:
        _, typed = self._split()
        matches = [t for t in self._tasks if t.id.casefold().startswith(typed)]
        matches += [t for t in self._tasks if typed in t.name.casefold()]
        self._ids = {task.label: task.id for task in matches[:MOST_SUGGESTIONS]}
        if not typed or [label.casefold() for label in self._ids] in ([], [typed]):
            self.popup.hide()
            return
        self._suggestions.setStringList(list(self._ids))
        width = min(420, max(self.width(), self.popup.sizeHintForColumn(0) + 24))
        self.suggester.complete(QRect(0, 0, width, self.height()))
        self.popup.setCurrentIndex(QModelIndex())

    def _take(self, index: Index) -> None:
        self.setText(self._split()[0] + format_ids([self._ids[index.data()]]))
        self.setModified(True)


class CellDelegate(QStyledItemDelegate):
    left_by_key = Signal(QKeyEvent)
    """The entry is in, and the key that ended it should now move the cursor."""

    def __init__(self, document: Document, model: TaskModel, view: QTableView) -> None:
        super().__init__(view)
        self._document, self._model, self._view = document, model, view
        self.typed_over = False
        """Typing began the entry, so that Left and Right leave the cell, as in a spreadsheet."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        row, field = self._model.place(index)
        if field in RELATIONS:
            editor: QLineEdit = IdListEditor(self._document.line, row, parent)
        else:
            editor = QLineEdit(parent)
        editor.setMaxLength(2**24)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(index.data(Qt.ItemDataRole.EditRole) or "")

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.isModified():
            text = editor.text()
            editor.setModified(False)
            model.setData(index, text)

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        editor.setGeometry(option.rect)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            sideways = self.typed_over and event.key() in (Key.Key_Left, Key.Key_Right)
            if event.key() in _LEAVING_KEYS or sideways:
                self.commitData.emit(editor)
                self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
                self.left_by_key.emit(event)
                return True
        return super().eventFilter(editor, event)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        has_cursor = bool(option.state & QStyle.StateFlag.State_HasFocus)
        fault = self._model.fault(index)
        if not has_cursor and not fault:
            super().paint(painter, option, index)
            return
        colours, cell, plain = colours_of(self._view), option.rect, QStyleOptionViewItem(option)
        plain.state &= ~QStyle.StateFlag.State_HasFocus
        if fault:
            plain.state &= ~QStyle.StateFlag.State_Selected
            selected = option.state & QStyle.StateFlag.State_Selected
            painter.fillRect(cell, colours.tint(colours.bad, 0.32 if selected else 0.15))
        super().paint(painter, plain, index)
        painter.save()
        if has_cursor:
            painter.setPen(QPen(colours.accent, 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(cell.adjusted(1, 1, -1, -1))
        if fault:
            corner = cell.topRight() + QPoint(1, 0)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours.bad)
            painter.drawPolygon([corner, corner + QPoint(-8, 0), corner + QPoint(0, 8)])
        painter.restore()
