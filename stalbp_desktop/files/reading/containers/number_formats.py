"""What a number means under its Excel format: itself, a time, a date or a padded code."""

import math
import re
from datetime import datetime, timedelta
from functools import lru_cache

from ..grid import Cell, Clock, NoValue
from ..times import unit_in

_LITERALS = re.compile(r'"[^"]*"|\\.|_.|\*.|\[(?![hms]+\])[^\]]*\]|general|am/pm')
_LAST_DAY = 2_950_000


def formatted_number(value: float, code: str, epoch: datetime) -> Cell:
    if not math.isfinite(value):
        return NoValue("#NUM!")
    kind = _kind(code)
    if kind == "number":
        return f"{value!r} {unit}" if (unit := _unit(code)) else value
    if kind == "padded" and value.is_integer():
        return f"{value:0{len(code)}.0f}"
    if kind == "percent":
        return f"{100 * value:.13g}%"
    if kind == "date" and 1 <= value < _LAST_DAY:
        return (epoch + timedelta(days=value)).date()
    if kind in ("date", "clock", "short clock") and abs(value) < _LAST_DAY:
        return Clock(round(value * 86_400, 4), shows_seconds=kind != "short clock")
    return value


def shown_unit(text: str) -> str | None:
    """The unit of time, if that is all that a format shows beside the number."""
    return unit_in(text) if text.strip(" .").isalpha() else None


@lru_cache(maxsize=256)
def _unit(code: str) -> str | None:
    """The format 0.0 "min" shows a unit that the cell's value lacks."""
    shown = "".join(map("".join, re.findall(r'"([^"]*)"|\\(.)', code.partition(";")[0])))
    return shown_unit(shown)


@lru_cache(maxsize=256)
def _kind(code: str) -> str:
    if re.fullmatch("00+", code):
        return "padded"
    bare = _LITERALS.sub("", code.lower()).partition(";")[0]
    if re.search("[dy]|mmm", bare):
        return "date"
    if re.search("[hms]", bare):
        return "short clock" if "h" in bare and "s" not in bare else "clock"
    return "percent" if "%" in bare else "number"
