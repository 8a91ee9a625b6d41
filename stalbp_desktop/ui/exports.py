"""The workbook, the report and the other files that go out to people."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QGuiApplication
from PySide6.QtWidgets import QWidget

from ..analysis.simulation import Simulation
from ..files.sections import Section, simulation_section
from ..files.writing import write_file
from ..line import InputError
from . import formatting
from .background import Job
from .dialogs.messages import file_to_write, report_failure
from .document import Document
from .notice import Notice
from .project_files import ProjectFiles

_WORKBOOK = "Excel workbook"


class Exports(QObject):
    def __init__(
        self,
        document: Document,
        files: ProjectFiles,
        notice: Notice,
        simulation: Callable[[], Simulation | None],
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._document, self._files, self._notice = document, files, notice
        self._simulation, self._window = simulation, window

    def workbook(self) -> None:
        self._export_project(".xlsx", _WORKBOOK)

    def csv(self) -> None:
        self._export_project(".csv", "CSV task list")

    def template(self) -> None:
        from ..files.workbook import write_template

        suggestion = self._files.suggest(".xlsx").with_stem("Task list")
        if path := file_to_write(self._window, "Blank template", suggestion, _WORKBOOK):
            self._write_in_background(path, lambda: write_template(path))

    def pdf(self) -> None:
        from .report import write_pdf
        from .report.chapters import require_content

        try:
            self._files.typing_must_end.emit()
            require_content(self._document.project)
            if path := self._ask_target(".pdf", "PDF report"):
                QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
                try:
                    write_pdf(self._document.project, path, self._extra_sections())
                finally:
                    QGuiApplication.restoreOverrideCursor()
                self._offer_to_open(path)
        except InputError as error:
            self._report(str(error))

    def print_report(self) -> None:
        from .report import print_report

        self._files.typing_must_end.emit()
        try:
            print_report(self._window, self._document.project, self._extra_sections())
        except InputError as error:
            report_failure(self._window, "Not printed", str(error))

    def _ask_target(self, suffix: str, kind: str) -> Path | None:
        """Not under the project's own name, which is often that of the user's time study."""
        return file_to_write(self._window, "Export", self._files.suggest(suffix, " balance"), kind)

    def _export_project(self, suffix: str, kind: str) -> None:
        self._files.typing_must_end.emit()
        if path := self._ask_target(suffix, kind):
            project, extra = self._document.project, self._extra_sections()
            self._write_in_background(path, lambda: write_file(project, path, extra))

    def _extra_sections(self) -> list[Section]:
        simulation = self._simulation()
        if simulation and simulation.evaluation == self._document.evaluation:
            return [simulation_section(simulation, formatting.wording())]
        return []

    def _write_in_background(self, path: Path, write: Callable[[], None]) -> None:
        job = Job(self)
        job.finished.connect(lambda: self._offer_to_open(path))
        job.failed.connect(self._report)
        job.finished.connect(job.deleteLater)
        self._document.announced.emit(f"Writing {path.name}…")
        job.start(lambda stop, report: write())

    def _offer_to_open(self, path: Path) -> None:
        self._document.announced.emit("")
        link = QUrl.fromLocalFile(str(path))
        self._notice.tell([f"Saved {path}"], ("Open it", lambda: QDesktopServices.openUrl(link)))

    def _report(self, message: str) -> None:
        self._document.announced.emit("")
        report_failure(self._window, "Not exported", message)
