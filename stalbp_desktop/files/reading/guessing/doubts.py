"""Tables whose columns all read without a fault, but may not mean what their headers suggest."""

from collections.abc import Iterator, Mapping

from ..plan import Role
from ..references import TaskIds
from ..vocabulary import Meaning, names_a_group, plain, says_running_clock
from .column import Column


def doubts_on(
    columns: list[Column], roles: Mapping[int, Role], ids: TaskIds, owners: list[str]
) -> Iterator[str]:
    def having(*wanted: Role) -> list[Column]:
        return [c for c in columns if roles.get(c.index) in wanted and c.sample]

    yield from _table_beside(columns)
    for column in having(Role.LINKED, Role.INCOMPATIBLE):
        if names_a_group(column.label) and len(set(column.sample)) < len(column.sample):
            yield f"Does {column.title} name tasks? If it numbers groups, do not use it."
    for column in having(Role.MEAN):
        times = [time for time in column.numbers if time is not None]
        if says_running_clock(column.label) and times[2:] and times == sorted(set(times)):
            yield (
                f"{column.title} rises from task to task, as on a stopwatch that is left running. "
                "Is each the time of one task alone?"
            )
    yield from _odd_spread(having(Role.MEAN), having(Role.STD_DEV), having(Role.VARIANCE))
    before, after = having(Role.PREDECESSORS), having(Role.SUCCESSORS)
    if before and after:
        stated = {pair for column in before for pair in _pairs(column, ids, owners)}
        mirrored = {(b, a) for column in after for a, b in _pairs(column, ids, owners)}
        # Textbooks list how many tasks follow, which reads like an ID.
        if 2 * len(stated & mirrored) < min(len(stated), len(mirrored)) or any(
            (b, a) in stated for a, b in mirrored
        ):
            yield f"{after[0].title} does not agree with {before[0].title}. Do both name tasks?"


def _odd_spread(
    means: list[Column], std_devs: list[Column], variances: list[Column]
) -> Iterator[str]:
    for column in variances:
        if "%" in column.label:
            yield f"Is {column.title} a variance? If it is a share of the mean, say so."
    for mean, spread in zip(means, std_devs, strict=False):
        pairs = [(m, s) for m, s in zip(mean.numbers, spread.numbers, strict=True) if m and s]
        # "Std" is also short for the standard time.
        if plain(spread.label) == "std" and 2 * sum(s > 0.7 * m for m, s in pairs) > len(pairs):
            yield f"{spread.title} is about as large as the times. Is it a standard deviation?"


def _pairs(column: Column, ids: TaskIds, owners: list[str]) -> Iterator[tuple[str, str]]:
    for cell, owner in zip(column.cells, owners, strict=True):
        yield from ((owner, other) for other in ids.read(cell, owner).ids)


def _table_beside(columns: list[Column]) -> Iterator[str]:
    """A long list is often printed in two halves, side by side."""
    first: dict[str, Column] = {}
    repeats = [
        column
        for column in columns
        if column.meaning and first.setdefault(plain(column.label), column) is not column
    ]
    if repeats[1:] and repeats[0].meaning in (Meaning.ID, Meaning.TASK):
        again, original = repeats[0], first[plain(repeats[0].label)]
        if again.sample and not set(again.texts) & set(original.texts) - {""}:
            yield (
                f"{again.title} starts a second list beside the first, and only one is read. "
                "If they are one line, put the second below the first."
            )
