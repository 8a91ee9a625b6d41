"""One row for each station: its tasks in working order, and its figures."""

from dataclasses import replace

from ...line import Evaluation, Layout, Rule
from ...line.notation import format_ids
from .. import formatting
from .table import Cell, Table, Tone


class StationTable(Table):
    def __init__(self) -> None:
        super().__init__("Stations")

    def show_balance(self, evaluation: Evaluation) -> None:
        line, broken = evaluation.line, evaluation.broken_rules
        overloaded = {rule.stations[0] for rule in broken if rule.rule == Rule.SAFETY}
        faulty = {number for rule in broken for number in rule.stations}
        is_u = evaluation.settings.layout == Layout.U
        decimals = formatting.decimals_for(evaluation.settings.cycle_time)
        rows = []
        for station, legs in zip(evaluation.stations, evaluation.balance.stations, strict=True):
            number = station.number
            tone: Tone = "bad" if number in overloaded else ""
            tasks = format_ids(legs.front_leg)
            if is_u and legs.back_leg:
                tasks += f"{'; ' if tasks else ''}back leg: {format_ids(legs.back_leg)}"
            names = "\n".join(
                line.task(task).label for task in station.tasks[:40] if task in line.index
            )
            mark = Cell(f"✗ {number}", number, "bad", True, "This station breaks a rule.")
            rows.append(
                [
                    mark if number in faulty else Cell(str(number), number),
                    Cell(tasks, tooltip=names),
                    Cell.of_number(station.mean, decimals),
                    Cell.of_number(station.std_dev, decimals),
                    replace(Cell.of_number(station.safe_time, decimals), tone=tone),
                    Cell.of_number(station.idle, decimals),
                    Cell(formatting.percent(station.probability), station.probability, tone),
                ]
            )
        times = [f"{name} ({line.unit})" for name in ("Mean", "Std dev", "Safe time", "Idle")]
        self.set_rows(["Station", "Tasks in order", *times, "On time"], rows, stretch=1)
