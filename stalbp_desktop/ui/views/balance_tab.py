"""The Balance tab: headline, three plots, broken rules and the station table, wired together."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QSplitter, QVBoxLayout, QWidget

from ...line import BrokenRule, Evaluation, Problem
from ..document import Document
from .balance_page import BalancePage
from .descriptions import describe_task
from .headline import Headline
from .load_chart import LoadChart
from .mover import Mover
from .page import Findings
from .station_actions import StationActions
from .station_plots import ChancePlot, VariancePlot
from .station_table import StationTable
from .tool_row import ToolRow

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_KEYS = (
    "Arrow keys choose a task. Space picks it up, Left and Right choose a station, "
    "Space puts it down and Escape puts it back."
)


class BalanceTab(BalancePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.headline, self.table = Headline(), StationTable()
        self.chart, self.variance, self.chance = LoadChart(), VariancePlot(), ChancePlot()
        self.broken_rules = Findings("Broken rules", most_lines=3)
        self.mover = Mover(document, self.chart)
        self.commands = StationActions(document, self.chart, self.mover)
        self.show_all = QAction("Show all stations", self, checkable=True)
        self._plots = (self.chart, self.variance, self.chance)
        self._lay_out()
        self.chart.menu_groups = [self.commands.for_tasks, self.commands.for_station]
        self.chart.setAccessibleDescription(_KEYS)
        self.chart.station_clicked.connect(self._mark_station)
        self.chart.refitted.connect(lambda: self.show_all.setVisible(self.chart.crowded))
        self.show_all.toggled.connect(self.chart.set_show_all)
        for plot in (self.variance, self.chance):
            plot.station_clicked.connect(self._go_to_station)
            self.mover.previewed.connect(plot.show_balance)
        self.broken_rules.chosen.connect(self.point_at)
        self.table.selectionModel().currentRowChanged.connect(self._follow_table)
        self.table.activated.connect(
            lambda index: document.select(self.chart.tasks_in(index.row() + 1))
        )

    def show_balance(self, evaluation: Evaluation) -> None:
        self.headline.show_balance(evaluation, self.document.result)
        self._arrange_plots(len(evaluation.stations))
        self.chance.asked = self.document.settings
        for view in (*self._plots, self.table):
            view.show_balance(evaluation)
        causes = () if evaluation.legal else self.document.causes
        self.broken_rules.show_findings([*causes, *evaluation.broken_rules])
        self._mark_station(self._selected_station() or self.chart.marked_station)

    def show_selection(self) -> None:
        document = self.document
        self.chart.show_selection(document.selection)
        if document.selection and document.evaluation:
            self._go_to_station(self._selected_station())
            task = describe_task(document.line, document.selection[-1], document.evaluation)
            self.chart.setAccessibleDescription(f"{task}\n{_KEYS}")
        self.commands.update()

    def point_at(self, finding: Problem | BrokenRule) -> None:
        super().point_at(finding)
        if isinstance(finding, BrokenRule) and not finding.tasks:
            self._go_to_station(finding.stations[0])

    def _selected_station(self) -> int:
        selection, balance = self.document.selection, self.document.balance
        return balance.station_of.get(selection[-1], 0) if selection and balance else 0

    def _mark_station(self, number: int) -> None:
        number = number if number < self.chart.new_column else 0
        for plot in self._plots:
            plot.mark_station(number)
        if not number:
            self.table.clearSelection()
        elif self.table.currentIndex().row() != number - 1 or not self.table.selected_rows():
            self.table.selectRow(number - 1)
        self.commands.update()

    def _go_to_station(self, number: int) -> None:
        self._mark_station(number)
        self.chart.reveal(number)

    def _follow_table(self, current: QModelIndex) -> None:
        if current.isValid():
            for plot in self._plots:
                plot.mark_station(current.row() + 1)
            if self.table.hasFocus():
                self.chart.reveal(current.row() + 1)
            self.commands.update()

    def _lay_out(self) -> None:
        tools = ToolRow()
        tools.addActions(self.commands.for_tasks)
        tools.addSeparator()
        tools.addActions(self.commands.for_station)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        tools.addWidget(gap)
        tools.addAction(self.show_all)
        self._small_plots = _splitter(_DOWN, self.variance, self.chance)
        loads = _stacked(self.chart, self.chart.scroll_bar)
        self._all_plots = _splitter(_ACROSS, loads, self._small_plots)
        self._all_plots.setSizes([6200, 3800])
        self._small_plots.setSizes([4600, 5400])
        rows = _splitter(_DOWN, self._all_plots, _stacked(self.broken_rules, self.table))
        rows.setSizes([7000, 3000])
        for widget in (self.headline, self.banner, tools):
            self.column.addWidget(widget)
        self.column.addWidget(rows, 1)

    def _arrange_plots(self, stations: int) -> None:
        """Few stations want a tall load chart and many a wide one. In between, nothing moves."""
        is_wide = self._all_plots.orientation() == _DOWN
        if (stations > 14 and not is_wide) or (stations < 10 and is_wide):
            self._all_plots.setOrientation(_ACROSS if is_wide else _DOWN)
            self._small_plots.setOrientation(_DOWN if is_wide else _ACROSS)
            self._all_plots.setSizes([6200, 3800])
            self._small_plots.setSizes([4600, 5400])


def _splitter(orientation: Qt.Orientation, *widgets: QWidget) -> QSplitter:
    splitter = QSplitter(orientation)
    for widget in widgets:
        splitter.addWidget(widget)
    return splitter


def _stacked(*widgets: QWidget) -> QWidget:
    holder = QWidget()
    column = QVBoxLayout(holder)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(2)
    for widget in widgets:
        column.addWidget(widget)
    return holder
