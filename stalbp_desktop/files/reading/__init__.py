"""Reading task lists."""

import csv
import io
from os import PathLike
from pathlib import Path

from ...line import InputError, Line, Settings, Task
from ...line.notation import parse_ids
from ..project import Project
from .containers.benchmark import is_alb, read_alb


class UnclearFile(InputError):
    """The file can be read in more than one way, and a person must choose."""


def read_file(
    path: str | PathLike[str], *, sheet: str | None = None, time_column: str | None = None
) -> Project:
    text = Path(path).read_text(encoding="utf-8-sig")
    if is_alb(text):
        book = read_alb(text)
        before: dict[object, list[str]] = {}
        for arcs in book.sheets[1:2]:
            for arc in list(arcs.rows.values())[1:]:
                before.setdefault(arc[1], []).append(str(arc[0]))
        tasks = [
            Task(str(row[0]), float(str(row[1])), predecessors=tuple(before.get(row[0], ())))
            for row in list(book.sheets[0].rows.values())[1:]
        ]
        return Project(Line(tuple(tasks)), Settings(book.cycle_time) if book.cycle_time else None)
    tasks = [
        Task(
            row["Task"],
            float(row["Mean"]),
            float(row.get("Std dev") or 0),
            row.get("Name", ""),
            parse_ids(row.get("Predecessors", "")),
            parse_ids(row.get("Linked with", "")),
            parse_ids(row.get("Incompatible with", "")),
        )
        for row in csv.DictReader(io.StringIO(text))
    ]
    return Project(Line(tuple(tasks)))
