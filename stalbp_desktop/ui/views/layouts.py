"""Ways to put widgets together."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QSplitter, QVBoxLayout, QWidget

ACROSS, DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical


def split(direction: Qt.Orientation, share: float, first: QWidget, second: QWidget) -> QSplitter:
    """The first starts with that share of the room."""
    splitter = QSplitter(direction)
    splitter.addWidget(first)
    splitter.addWidget(second)
    splitter.setSizes([round(10_000 * share), round(10_000 * (1 - share))])
    return splitter


def stack(*widgets: QWidget) -> QWidget:
    holder = QWidget()
    column = QVBoxLayout(holder)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(2)
    for widget in widgets:
        column.addWidget(widget)
    return holder


def scrolling(widget: QWidget, least_width: int, least_height: int) -> QScrollArea:
    """In a small window the widget scrolls, and is not squeezed past reading."""
    widget.setMinimumSize(least_width, least_height)
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(widget)
    widget.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area
