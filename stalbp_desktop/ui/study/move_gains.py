"""What each move from the current line buys."""

from PySide6.QtWidgets import QSpinBox, QWidget

from ...analysis.curves import Curve, Kind, moves_curve
from ...analysis.study_verdict import OUT_OF_DATE
from ...line import MAX_TASKS, Line
from ..document import Document
from .curve_view import CurveView

INVITATION = (
    "Which few moves matter?",
    "Draw the curve to see the shortest cycle time that the running line can hold after "
    "1, 2, 3 … moved tasks.",
)


class MoveGainsView(CurveView):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, Kind.MOVES, INVITATION, parent)
        self.stations = QSpinBox(minimum=1, maximum=MAX_TASKS)
        self.most_moves = QSpinBox(minimum=1, maximum=100, value=8)
        self.add_choice("Stations", self.stations, "The most stations that may be used")
        self.add_choice("Moves up to", self.most_moves)
        self.add_time_limit()
        self._stations_today = 0
        document.line_changed.connect(self._follow_current_line)
        self._follow_current_line()

    def start(self) -> None:
        self.trace(moves_curve, self.stations.value(), self.most_moves.value())

    def obstacle(self) -> str:
        no_line = "No task has a current station yet, so there is nothing to move from."
        return super().obstacle() or ("" if self._stations_today else no_line)

    def staleness(self, curve: Curve) -> str:
        moved_since = _today(curve.line) != _today(self.document.line)
        return OUT_OF_DATE if moved_since else super().staleness(curve)

    def _follow_current_line(self) -> None:
        today = max(_today(self.document.line).values(), default=0)
        if today != self._stations_today:
            self._stations_today = today
            self.stations.setValue(today)


def _today(line: Line) -> dict[str, int]:
    return {task.id: task.current_station for task in line.tasks if task.current_station}
