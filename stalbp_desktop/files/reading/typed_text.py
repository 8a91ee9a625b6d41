"""Text typed or pasted into the editors, read by the same rules as a file's cells."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ...line import InputError, Task
from ...line.tasks import RELATIONS
from .containers.delimited import records
from .headers import counts_up
from .references import TaskIds
from .stations import read_allowed_stations, read_station
from .times import TimeStyle, is_time, read_time
from .vocabulary import meaning_of, means_none


def with_text(task: Task, field: str, text: str, *, unit: str, ids: Mapping[str, int]) -> Task:
    """The task with one field set. Text that is no valid value is kept in `unread`."""
    unread = tuple(entry for entry in task.unread if entry[0] != field)
    value: Any
    try:
        value = _value(field, text, unit, ids, task.id)
    except InputError:
        value = 0.0 if field == "mean" else _value(field, "", unit, {}, task.id)
        unread += ((field, text.strip()),)
    return replace(task, unread=unread, **{field: value})


def _value(field: str, text: str, unit: str, ids: Mapping[str, int], owner: str) -> object:
    if field in RELATIONS:
        found = _task_ids(tuple(ids), tuple(ids.values())).read(text, owner)
        return (text.strip(),) if found.mended and found.rivals else found.ids
    if field == "std_dev" and means_none(text) and not is_time(text):
        return 0.0
    if field in ("mean", "std_dev"):
        return read_time(text, TimeStyle(unit))
    if field == "current_station":
        return read_station(text)
    if field == "allowed_stations":
        return read_allowed_stations(text)
    return text.strip()


@lru_cache(maxsize=1)
def _task_ids(ids: tuple[str, ...], rows: tuple[int, ...]) -> TaskIds:
    """A paste asks for the same ones for each of its cells."""
    return TaskIds(task for _, task in sorted(zip(rows, ids, strict=True)))


def split_block(text: str) -> list[list[str]]:
    """The cells of a block copied from a spreadsheet."""
    try:
        return [record or [""] for record in records(text, "\t")]
    except InputError:
        return [line.split("\t") for line in text.splitlines()]


def has_headers(text: str) -> bool:
    """Whether a pasted block is a whole table, with its header in one of the first rows."""
    for cells in split_block(text[:20_000])[:5]:
        labels = {column: cell.strip() for column, cell in enumerate(cells)}
        if sum(map(is_time, cells)) > len(counts_up(labels)):
            return False
        if len({meaning_of(cell) for cell in cells} - {None}) > (not counts_up(labels)):
            return True
    return False
