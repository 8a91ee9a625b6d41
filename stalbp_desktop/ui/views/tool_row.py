"""The row of buttons above a chart or a diagram."""

from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from .canvas import Canvas


class ToolRow(QToolBar):
    def __init__(self) -> None:
        super().__init__()
        self.setStyleSheet("QToolBar { background: transparent; padding: 0 2px; }")


class ZoomRow(ToolRow):
    def __init__(self, canvas: Canvas, beside: QWidget) -> None:
        super().__init__()
        beside.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(beside)
        for text, tip, slot in (
            ("Zoom out", "Or press −, or turn the wheel with Ctrl", canvas.zoom_out),
            ("Zoom in", "Or press +, or turn the wheel with Ctrl", canvas.zoom_in),
            ("Fit", "Show the whole diagram (0)", canvas.zoom_to_fit),
        ):
            self.addAction(text, slot).setToolTip(tip)
