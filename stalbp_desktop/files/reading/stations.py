"""Station numbers as people write them."""

import re
from datetime import date

from ...line import MAX_TASKS, InputError
from ...line.notation import parse_stations
from .grid import Cell, cell_text
from .vocabulary import means_none

_ANYWHERE = ("all", "any", "*")


def station_number(text: str) -> int | None:
    """The number in 3, "3.0", "WS3" or "Station 3"."""
    match = re.fullmatch(r"\s*(?:[^\W\d]+[ ._#-]*){0,2}(\d{1,9})(?:[.,]0+)?\s*", text[:60])
    return int(match[1]) if match else None


def read_station(text: str) -> int | None:
    if means_none(text):
        return None
    number = station_number(text)
    if number is None or not 1 <= number <= MAX_TASKS:
        raise InputError(f"a station is a whole number from 1 to {MAX_TASKS:,}")
    return number


def read_allowed_stations(cell: Cell | None) -> tuple[int, ...]:
    """A spreadsheet turns 2-4 into a date and 1,5 into a number: see `is_damaged`."""
    text = cell_text(cell).strip()
    if means_none(text) or text.lower() in _ANYWHERE:
        return ()
    if isinstance(cell, date):
        text = "-".join(map(str, sorted([cell.day, cell.month])))
    text = re.sub(r"^(\d+)\.0$", r"\1", text.strip("[]()"))
    return parse_stations(re.sub(r"(?<=\d)(?:\.|\s+)(?=\d)", ",", text))


def is_damaged(cell: Cell | None) -> bool:
    return isinstance(cell, date) or bool(re.fullmatch(r"\d+\.[1-9]\d*", cell_text(cell)))
