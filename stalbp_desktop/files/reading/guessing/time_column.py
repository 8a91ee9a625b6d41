"""Choosing among the columns that are headed as times."""

import re

from ..grid import listed
from ..times import is_time, unit_in
from ..vocabulary import Meaning, plain
from .column import Column


def choose_time(
    headed: list[Column], readings: list[Column], has_max: bool
) -> tuple[Column | None, list[str]]:
    """The column of mean times, unless the readings give them, and what is unclear."""
    numeric = [column for column in headed if column.is_numeric]
    # Beside a mean or a "max", "min" is the shortest time and not the unit.
    if any(column.meaning is Meaning.MEAN for column in numeric) or readings or has_max:
        numeric = [column for column in numeric if plain(column.label) != "min"]
    firm = [column for column in numeric if column.meaning is not Meaning.LOOSE_TIME]
    varying = [column for column in numeric if len(set(column.numbers) - {None}) > 1]
    if readings and not firm:
        return None, _doubts_on(readings)
    unreadable = [c for c in headed if c.meaning is not Meaning.LOOSE_TIME]
    if not numeric and (lowest := [column for column in unreadable if column.is_numeric]):
        return lowest[0], [f"Does {lowest[0].title} hold the task times, or only their lowest?"]
    choices = firm or varying or sorted(unreadable, key=lambda column: column.is_wordy)[:1]
    if not choices:
        return None, []
    best, *others = sorted(
        choices, key=lambda c: (c.meaning is not Meaning.MEAN, unit_in(c.label) != "s")
    )
    rivals = [column for column in others if not _same_times(best, column)]
    rivals += [c for c in varying if c not in choices and _may_be_task_time(c, best)]
    rivals += readings if len(readings) == 1 else []
    if rivals:
        return best, [which_time([best, *rivals])]
    if readings and best.sample and not _is_average(best, readings):
        return best, [
            f"{best.title} is not the average of the stopwatch readings. "
            "Is it the time to use, with the readings giving only the spread?"
        ]
    return best, []


def which_time(choices: list[Column]) -> str:
    titles = listed([column.title for column in choices], 12, "or")
    return f"Which {choices[0].word} holds the task times: {titles}?"


def runs_on(readings: list[Column]) -> bool:
    """Whether the readings look like those of a stopwatch that is never reset."""
    rows = [[t for t in row if t] for row in zip(*(c.numbers for c in readings), strict=True)]
    return len(readings) > 2 and all(r == sorted(set(r)) and r[-1] > 1.5 * r[0] for r in rows if r)


def _doubts_on(readings: list[Column]) -> list[str]:
    """Numbered columns may as well be product models."""
    labels = [plain(column.label) for column in readings]
    vague = all(re.match(r"(m|t|time|x|c|r)? ?\d+\b", label) for label in labels)
    has_zeros = any(0 in column.numbers for column in readings)
    if not (vague and (len(readings) == 2 or has_zeros or labels[0].startswith("m"))):
        return []
    return [
        f"Are {listed([column.title for column in readings])} stopwatch readings of the same "
        "work? If they are product models, choose one as the time."
    ]


def _same_times(first: Column, second: Column) -> bool:
    """The same times, rounded or in another unit."""
    pairs = [(a, b) for a, b in zip(first.numbers, second.numbers, strict=True) if a and b]
    return bool(pairs) and any(
        all(abs(a - b * scale) <= 0.006 * max(1, scale) for a, b in pairs)
        for scale in (1, 60, 1 / 60, 3600, 1 / 3600)
    )


def _may_be_task_time(loose: Column, time: Column) -> bool:
    """A "total time" is no rival if it merely adds up the times above it."""
    numbers = [number for number in loose.numbers if number is not None]
    adds_up = numbers == sorted(numbers) and numbers[-1] > 0.9 * sum(filter(None, time.numbers))
    rivals = time.meaning is Meaning.TIME and loose.fullness > 0.9 and not adds_up
    return rivals and not _same_times(time, loose)


def _is_average(mean: Column, readings: list[Column]) -> bool:
    for stated, *row in zip(mean.numbers, *(column.numbers for column in readings), strict=True):
        taken = [time for time in row if time is not None]
        if stated and taken and abs(stated - sum(taken) / len(taken)) > 0.02 * stated + 0.005:
            return False
    return any(map(is_time, mean.sample))
