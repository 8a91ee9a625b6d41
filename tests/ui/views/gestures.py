"""Real mouse and key events, aimed at what the views show."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication

LEFT = Qt.MouseButton.LeftButton
CTRL = Qt.KeyboardModifier.ControlModifier
NONE = Qt.KeyboardModifier.NoModifier


def block(plot, task):
    QApplication.processEvents()
    evaluation = plot.evaluation
    blocks = plot.blocks(evaluation, evaluation.balance.station_of.get(task, 0))
    return plot.in_viewport(next(area for t, area in blocks if t.id == task).center())


def column(plot, number):
    area = plot.column(number)
    area.setHeight(8)
    return plot.in_viewport(area.center())


def box(canvas, task):
    return canvas.mapFromScene(canvas.boxes[task].center())


def click(view, point, modifier=NONE):
    QTest.mouseClick(view.viewport(), LEFT, modifier, point)


def hold(view, start, end):
    QTest.mousePress(view.viewport(), LEFT, NONE, start)
    QTest.mouseMove(view.viewport(), end)
    view.window().grab()


def release(view, point):
    QTest.mouseRelease(view.viewport(), LEFT, NONE, point)


def drag(view, start, end):
    hold(view, start, end)
    release(view, end)


def keys(widget, *names, modifier=NONE):
    for name in names:
        QTest.keyClick(widget, getattr(Qt.Key, f"Key_{name}"), modifier)


def press_button(parent, text):
    QApplication.processEvents()
    (button,) = (
        b for b in parent.findChildren(QAbstractButton) if b.text() == text and b.isVisible()
    )
    QTest.mouseClick(button, LEFT)


def choose_from_menu(view, point, text):
    QTest.mouseClick(view.viewport(), Qt.MouseButton.RightButton, NONE, point)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, view.mapToGlobal(point))
    QApplication.sendEvent(view.viewport(), event)
    menu = QApplication.activePopupWidget()
    (action,) = (a for a in menu.actions() if a.text().replace("&", "") == text)
    QTest.mouseClick(menu, LEFT, NONE, menu.actionGeometry(action).center())


def cells(table):
    model = table.model()
    columns = range(model.columnCount())
    return [[model.index(row, c).data() for c in columns] for row in range(model.rowCount())]


def listed(findings):
    return [findings.item(row).text() for row in range(findings.count())]
