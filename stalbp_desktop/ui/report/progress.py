"""Keeps the window alive while pages are painted, which only its own thread can do."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QEventLoop, Qt
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from .pages import GoOn

SHOWN_AFTER_MS = 200


@contextmanager
def page_progress(parent: QWidget, title: str) -> Iterator[GoOn]:
    """A long report gets a dialog that counts the pages and can cancel."""
    dialog = QProgressDialog(parent, minimumDuration=SHOWN_AFTER_MS)
    dialog.setWindowTitle(title)
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)

    def go_on(done: int, total: int) -> bool:
        dialog.setMaximum(total)
        dialog.setLabelText(f"Page {done + 1} of {total}")
        was_on_show = dialog.isVisible()
        dialog.setValue(done)
        if not was_on_show:
            # Keys and clicks wait until the dialog stands between them and the window.
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        return not dialog.wasCanceled()

    try:
        yield go_on
    finally:
        dialog.reset()
        dialog.deleteLater()
