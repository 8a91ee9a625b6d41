"""What can be done to the selected tasks and to the marked station, for toolbar, menu and keys."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QInputDialog,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from ...line import InputError
from ...line.notation import format_stations, parse_stations
from ..document import Document
from ..formatting import plain_label
from .load_chart import LoadChart
from .mover import Mover


class StationActions(QObject):
    def __init__(self, document: Document, chart: LoadChart, mover: Mover) -> None:
        super().__init__(chart)
        self._document, self._chart, self._mover = document, chart, mover
        self.move = self._action(
            "Move to…", "M", "Move the selected tasks to a station", self._ask_station
        )
        self.pin = self._action(
            "Pin",
            "P",
            "Hold the selected tasks at their station, or free them",
            lambda: self._toggle_pins(document.selection),
        )
        self.allow = self._action(
            "Allowed stations…",
            "A",
            "Limit the selected tasks to some stations",
            lambda: AllowedStationsDialog(document, chart).open(),
        )
        self.lock = self._action(
            "Lock station",
            "L",
            "Pin all tasks of the marked station, or free them",
            lambda: self._toggle_pins(chart.tasks_in(chart.marked_station)),
        )
        self.add = self._action(
            "Add station", "Ins", "Add an empty station after the marked one", self._add_station
        )
        self.remove = self._action(
            "Remove station",
            "Ctrl+Del",
            "Remove the marked station; its tasks go to the station before it",
            lambda: document.remove_station(chart.marked_station),
        )
        self.for_tasks = [self.move, self.pin, self.allow]
        self.for_station = [self.lock, self.add, self.remove]

    def update(self) -> None:
        selection, number = self._document.selection, self._chart.marked_station
        in_station = self._chart.tasks_in(number) if number else ()
        self.move.setEnabled(bool(selection))
        self.allow.setEnabled(bool(selection))
        self.pin.setEnabled(not set(selection) <= set(self._chart.unplaced))
        self.pin.setText("Unpin" if self._all_pinned(selection) else "Pin")
        self.lock.setEnabled(bool(in_station))
        self.lock.setText("Unlock station" if self._all_pinned(in_station) else "Lock station")
        self.remove.setEnabled(number > 0 and self._chart.new_column > 2)

    def _action(self, text: str, keys: str, tip: str, slot: Callable[[], object]) -> QAction:
        action = QAction(text, self)
        if text.endswith("…"):
            action.setIconText(text)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(
            f"{tip} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})"
        )
        action.triggered.connect(lambda: slot())
        self._chart.addAction(action)
        return action

    def _all_pinned(self, ids: tuple[str, ...]) -> bool:
        line = self._document.line
        return bool(ids) and all(
            i in line.index and len(line.task(i).allowed_stations) == 1 for i in ids
        )

    def _toggle_pins(self, ids: tuple[str, ...]) -> None:
        if self._all_pinned(ids):
            self._document.allow_stations(ids, ())
        else:
            self._document.pin(ids)

    def _add_station(self) -> None:
        marked = self._chart.marked_station
        number = marked + 1 if marked else self._chart.new_column
        self._document.add_station(number)
        self._chart.station_clicked.emit(number)
        self._chart.reveal(number)

    def _ask_station(self) -> None:
        dialog, new = QInputDialog(self._chart), self._chart.new_column
        dialog.setWindowTitle("Move to station")
        dialog.setLabelText(f"Station ({new} opens a new one):")
        dialog.setIntRange(1, new)
        dialog.setIntValue(self._chart.marked_station or 1)
        dialog.intValueSelected.connect(self._mover.move_to)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()


class AllowedStationsDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._ids, line = document, document.selection, document.line
        self.setWindowTitle("Allowed stations")
        tasks = line.labels((line.index[i] for i in self._ids), most=4)
        self.field = QLineEdit(format_stations(line.task(self._ids[0]).allowed_stations))
        self.field.setAccessibleName("Allowed stations")
        self.field.selectAll()
        self.hint = plain_label(
            "For example 3, 2-4 or 1, 5-6. Empty allows every station.", wrap=True
        )
        button = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(button.Ok | button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (
            plain_label(f"Stations that may do {tasks}:", wrap=True),
            self.field,
            self.hint,
            buttons,
        ):
            column.addWidget(widget)
        self.setMinimumWidth(380)
        self.finished.connect(self.deleteLater)

    def accept(self) -> None:
        try:
            stations = parse_stations(self.field.text())
        except InputError as error:
            self.hint.setText(str(error))
            return
        self._document.allow_stations(self._ids, stations)
        super().accept()
