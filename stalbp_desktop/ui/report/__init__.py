"""The report: the same pages as a PDF file and on a printer."""

import os
from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, Qt
from PySide6.QtGui import QGuiApplication, QPageLayout, QPageSize, QPdfWriter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from ...files.atomic import check_target, save_bytes
from ...files.project import Project
from ...files.sections import Section, report_title
from ...version import VERSION
from .chapters import compose, require_content

_MARGINS_MM = QMarginsF(16, 14, 16, 10)


def write_pdf(
    project: Project, path: str | os.PathLike[str], extra: Sequence[Section] = ()
) -> None:
    """Call this in the thread of the QApplication, since the plots are widgets."""
    require_content(project)
    check_target(path)
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setTitle(" ".join(report_title(project).split()))
    writer.setCreator(f"StALBP Desktop {VERSION}")
    writer.setResolution(_screen_resolution())
    letter = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    writer.setPageSize(
        QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)
    )
    writer.setPageMargins(_MARGINS_MM, QPageLayout.Unit.Millimeter)
    compose(project, writer, extra).paint()
    save_bytes(path, bytes(content.data().data()))


def print_report(parent: QWidget | None, project: Project, extra: Sequence[Section] = ()) -> bool:
    """Ask for a printer, and print. False if the user cancels."""
    require_content(project)
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(" ".join(report_title(project).split()))
    printer.setPageMargins(_MARGINS_MM, QPageLayout.Unit.Millimeter)
    dialog = QPrintDialog(printer, parent)
    try:
        if not dialog.exec():
            return False
    finally:
        dialog.deleteLater()
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        print_pages(project, printer, extra)
    finally:
        QGuiApplication.restoreOverrideCursor()
    return True


def print_pages(project: Project, printer: QPrinter, extra: Sequence[Section] = ()) -> None:
    """Qt leaves the page range, the order and at times the copies to the application."""
    printer.setResolution(_screen_resolution())
    pages, ranges = compose(project, printer, extra), printer.pageRanges()
    numbers = [n for n in range(1, len(pages) + 1) if ranges.isEmpty() or ranges.contains(n)]
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        numbers.reverse()
    pages.paint(numbers * (1 if printer.supportsMultipleCopies() else printer.copyCount()))


def _screen_resolution() -> int:
    """pyqtgraph replays QPictures, which Qt rescales at any other. All is drawn as vectors."""
    return round(QGuiApplication.primaryScreen().logicalDotsPerInch())
