"""The product's own task sheet, as it is written to a workbook or a CSV file."""

import math

from ..line import Line, Task
from ..line.notation import format_ids, format_stations
from ..line.problems import FIELD_TITLES
from ..line.tasks import RELATIONS

Cell = str | float | None

TIME_FIELDS = ("mean", "std_dev")
_GUARDED = ("=", "+", "-", "@", "\t", "\r", "'")


def headings(unit: str) -> list[str]:
    return [f"{t} ({unit})" if field in TIME_FIELDS else t for field, t in FIELD_TITLES.items()]


def rows(line: Line) -> list[list[Cell]]:
    return [[_cell(task, field) for field in FIELD_TITLES] for task in line.tasks]


def guard(text: str) -> str:
    """Text that a spreadsheet opening a CSV file will not run as a formula."""
    return "'" + text if text.startswith(_GUARDED) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and text[1:].startswith(_GUARDED) else text


def _cell(task: Task, field: str) -> Cell:
    value = getattr(task, field)
    for unread_field, text in task.unread:
        if unread_field == field:
            return text
    if field in RELATIONS:
        return format_ids(value)
    if field == "allowed_stations":
        return format_stations(value)
    if field in TIME_FIELDS and not math.isfinite(value):
        return None
    return value
