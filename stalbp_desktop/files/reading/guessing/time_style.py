"""The unit of a table's times, and how its numbers are written."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace

from ....line import InputError
from ..cycle_time import labelled_cycle_times
from ..grid import Cell, Clock, Row, cell_text, quoted
from ..headers import Header
from ..plan import Plan, Role
from ..times import (
    TimeStyle,
    is_clock,
    is_short_clock,
    may_group_thousands,
    own_unit,
    read_time,
    split_spread,
    unit_in,
)
from ..vocabulary import is_cycle_time_label, mentions_time


def with_time_style(plan: Plan, header: Header) -> tuple[Plan, list[str]]:
    """The plan with its style guessed, and what is unclear about it."""
    columns = plan.columns(Role.MEAN) + plan.columns(Role.READING)
    labels = [header.labels.get(column, "") for column in columns]
    rows = [header.table.rows[row] for row in header.body if row not in plan.left_out]
    cells = [row[column] for row in rows for column in columns[:3] if column in row]
    own = Counter(own_unit(cell) for cell in cells[:300])
    bare = own.pop(None, 0)
    unit_column, row_units = _column_of_units(header, plan, rows)
    dotted = any(re.search(r"\b(mm?[.,]ss|min[.,]se[ck])\b", label.lower()) for label in labels)
    stated = "s" if dotted else next(filter(None, map(unit_in, labels)), None)
    stated = stated or next(iter(row_units), None) or _unit_nearby(header, plan)
    if own and not bare:
        unit = next(iter(own)) if len(own) == 1 else "s"
    else:
        unit = stated or (own.most_common(1)[0][0] if own else None)
    thousands, questions = _thousands(cells, header.table.delimiter)
    in_hours = any(re.search(r"\bh+:mm?\b(?!:)", label.lower()) for label in labels)
    short = [cell for cell in cells if isinstance(cell, Clock) and is_short_clock(cell)]
    if short and not in_hours and not any("mm:ss" in label.lower() for label in labels):
        questions.append(
            f"Is {quoted(cell_text(short[0]))} minutes and seconds? "
            "The spreadsheet took it for hours and minutes."
        )
    numbers = [cell for cell in cells if isinstance(cell, float) and cell]
    if numbers and not stated and (len(own) > 1 or any(map(is_clock, cells))):
        questions.append(f"In which unit are the times that name none, such as {numbers[0]:g}?")
    questions += _doubt_hours(labels, cells)
    assumed = unit or _unit_of_cycle_time(header, plan, cells) or "s"
    return replace(
        plan,
        style=TimeStyle(assumed, thousands, in_hours, dotted),
        unit_assumed=unit is None,
        unit_column=unit_column if row_units[1:] else None,
    ), questions


def _column_of_units(header: Header, plan: Plan, rows: list[Row]) -> tuple[int | None, list[str]]:
    """A spare column that holds nothing but units, and those, the commonest first."""
    for column in header.labels.keys() - plan.roles.keys():
        texts = Counter(cell_text(row[column]).strip() for row in rows if column in row)
        if texts and all(text.rstrip(".").isalpha() and unit_in(text) for text in texts):
            units = (unit_in(text) or "" for text, _ in texts.most_common())
            # A column of S and H alone may as well be sizes or sides.
            if mentions_time(header.labels[column]) or max(map(len, texts)) > 1:
                return column, list(dict.fromkeys(units))
    return None, []


def _unit_of_cycle_time(header: Header, plan: Plan, cells: list[Cell]) -> str | None:
    """Times that name no unit share that of the cycle time, if they fit into it that way."""
    for _, _, value, unit in labelled_cycle_times(header, plan):
        with suppress(InputError):
            style = TimeStyle((unit := own_unit(value) or unit) or "s")
            if all(read_time(cell, style) <= read_time(value, style) for cell in cells):
                return unit
    return None


def _doubt_hours(labels: list[str], cells: list[Cell]) -> list[str]:
    """Under "mm:ss", a clock of three parts has hundredths or was typed as minutes and seconds."""
    says = [re.search(r"(?<![:\w])m(?:m|in)?:s(?:s|ec)?(:\w+)?", text.lower()) for text in labels]
    if not (said := next(filter(None, says), None)):
        return []
    for cell in cells:
        if is_clock(cell) and not is_short_clock(cell):
            seconds = read_time(split_spread(cell)[0], TimeStyle())
            if (said[1] and cell_text(cell).count(":") == 2) or seconds >= 3600:
                shown = quoted(cell_text(cell))
                return [f"Is {shown} hours, minutes and seconds? The header says {said[0]}."]
    return []


def _unit_nearby(header: Header, plan: Plan) -> str | None:
    """From a title or a note such as "All times in minutes"."""
    table = header.table
    around = [row for row in table.rows if row < header.last_row or row in plan.left_out]
    for row in around[:100]:
        text = " ".join(map(cell_text, table.rows[row].values()))
        names_a_figure = re.search(r"\d", text) or is_cycle_time_label(text)
        # Single letters turn up in any sentence.
        unit = unit_in(re.sub(r"(?<![(\w])\w(?![)\w])", "", text))
        if unit and mentions_time(text) and not names_a_figure:
            return unit
    return None


def _thousands(cells: list[Cell], delimiter: str) -> tuple[str, list[str]]:
    texts = [cell for cell in cells if isinstance(cell, str) and not is_clock(cell)]
    grouped = {may_group_thousands(text): text for text in reversed(texts)}
    decimals = {
        match[1]
        for text in texts
        if not may_group_thousands(text) and (match := re.search(r"([.,])\d+\D*$", text))
    }
    hundreds = any(re.fullmatch(r"[1-9]\d\d", cell_text(cell).strip()) for cell in cells)
    for sign, other in (",.", ".,"):
        if sign not in grouped or sign in decimals:
            continue
        if any(sign in text and other in text.rpartition(sign)[2] for text in texts):
            return sign, []
        if other in decimals and hundreds:
            return sign, []
        if hundreds or other in decimals or (sign == "," and delimiter != ";"):
            text = grouped[sign].strip()
            question = (
                f"Does {quoted(text)} mean {text.replace(sign, '')}, "
                f"or is “{sign}” the decimal sign?"
            )
            return sign if hundreds else "", [question]
    return "", []
