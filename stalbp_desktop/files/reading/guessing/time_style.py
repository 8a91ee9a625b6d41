"""The unit of a table's times, and how its numbers are written."""

import re
from collections import Counter
from dataclasses import replace

from ..grid import Cell, Clock, cell_text, quoted
from ..headers import Header
from ..plan import Plan, Role
from ..times import TimeStyle, is_clock, is_short_clock, may_group_thousands, own_unit, unit_in
from ..vocabulary import is_cycle_time_label, mentions_time, plain


def with_time_style(plan: Plan, header: Header) -> tuple[Plan, list[str]]:
    """The plan with its style guessed, and what is unclear about it."""
    columns = plan.columns(Role.MEAN) + plan.columns(Role.READING)
    labels = [header.labels.get(column, "") for column in columns]
    rows = [header.table.rows[row] for row in header.body if row not in plan.left_out]
    cells = [row[column] for row in rows for column in columns[:3] if column in row]
    own = Counter(own_unit(cell) for cell in cells[:300])
    bare = own.pop(None, 0)
    stated = next(filter(None, map(unit_in, labels)), None) or _unit_nearby(header, plan)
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
    style = TimeStyle(unit or "s", thousands, in_hours)
    return replace(plan, style=style, unit_assumed=unit is None), questions


def _unit_nearby(header: Header, plan: Plan) -> str | None:
    """From a title or a note such as "All times in minutes", or from a column of units."""
    table = header.table
    for column, label in header.labels.items():
        if plain(label) in ("unit", "units", "time unit", "unit of measure", "uom"):
            units = {unit_in(cell_text(table.rows[row].get(column))) for row in header.body[:50]}
            if len(units - {None}) == 1:
                return (units - {None}).pop()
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
