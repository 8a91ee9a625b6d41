"""The card that says, before the drop, what a move will do."""

from html import escape

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QLabel, QWidget

from ...line import StationFigures
from ...line.notation import format_stations
from ..colours import colours_of
from ..formatting import percent, time
from .drawing import draw_box
from .trial import Outcome, Trial

_MOST_FAULTS = 3


def figure_changes(trial: Trial, outcome: Outcome) -> list[tuple[str, str, str]]:
    """Each figure's name, and its value before and after."""
    before, after, unit = trial.before, outcome.after, trial.before.line.unit
    new = after.stations[outcome.station - 1]
    empty = StationFigures.of_load(before.settings, outcome.station, (0, 0))
    old = (*before.stations, empty)[outcome.station - 1]
    return [
        ("Mean", time(old.mean, unit), time(new.mean, unit)),
        ("Safe time", time(old.safe_time, unit), time(new.safe_time, unit)),
        ("This station on time", percent(old.probability), percent(new.probability)),
        ("All stations on time", percent(before.line_probability), percent(after.line_probability)),
    ]


def verdict(trial: Trial, outcome: Outcome) -> list[str]:
    if outcome.pins:
        task = trial.before.line.task(outcome.pins[0].tasks[0])
        allowed = format_stations(task.allowed_stations)
        return [f"Task {task.label} is pinned to station {allowed}. Unpin it to move it here."]
    messages = [fault.message for fault in outcome.faults]
    if len(messages) > _MOST_FAULTS:
        messages[_MOST_FAULTS - 1 :] = [f"{len(messages) - _MOST_FAULTS + 1} more rules break."]
    return messages or ["This move breaks no rule."]


class MoveCard(QLabel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setWordWrap(True)
        self.setMargin(8)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._edge = colours_of(self).muted
        self.hide()

    def show_outcome(self, trial: Trial, outcome: Outcome, beside: QRect) -> None:
        """Next to the target's column, on the side away from where the tasks come from."""
        colours, line = colours_of(self), trial.before.line
        self._edge = colours.bad if outcome.faults else colours.good
        tasks = line.labels((line.index[task] for task in trial.tasks), most=3)
        place = (
            "a new station"
            if outcome.station > len(trial.before.stations)
            else f"station {outcome.station}"
        )
        rows = "".join(
            f"<tr><td>{name}&nbsp;&nbsp;</td><td align=right>{escape(old)}</td><td>&nbsp;→&nbsp;</td>"
            f"<td align=right><b>{escape(new)}</b></td></tr>"
            for name, old, new in ([] if outcome.pins else figure_changes(trial, outcome))
        )
        mark = "✗" if outcome.faults else "✓"
        words = "<br>".join(f"{mark} {escape(text)}" for text in verdict(trial, outcome))
        self.setText(
            f"<div style='color:{colours.text.name()}'><b>Move {escape(tasks)} to {place}</b>"
            f"<table style='white-space:nowrap; margin:3px 0'>{rows}</table></div>"
            f"<div style='color:{self._edge.name()}'>{words}</div>"
        )
        width = (
            self.fontMetrics().horizontalAdvance("All stations on time > 99.9 % → > 99.9 %") + 40
        )
        self.resize(width, self.heightForWidth(width))
        room = self.parentWidget().rect()  # type: ignore[union-attr]
        right, left = beside.right() + 4, beside.left() - 4 - width
        fits_right = right + width <= room.right()
        to_right = fits_right and (left < 0 or outcome.station > (trial.origin or 0))
        self.move(right if to_right else max(left, 0), max(0, beside.bottom() - self.height() - 6))
        self.show()
        self.raise_()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            area = QRectF(self.rect()).adjusted(1, 1, -1, -1)
            draw_box(painter, area, colours_of(self).background, QPen(self._edge, 1.5), 6)
        super().paintEvent(event)
