"""Reasons why a line has no balance that can be seen without searching for one."""

from collections.abc import Iterator

from . import graph, rules
from .errors import Problem
from .notation import format_time
from .problems import precedence_cycles
from .settings import Layout, Question, Settings
from .tasks import Line


def find_causes(line: Line, settings: Settings) -> tuple[Problem, ...]:
    """Each cause proves that no balance exists. None found does not prove that one does."""
    cycles = tuple(precedence_cycles(line))
    causes = (*cycles, *_group_causes(line, settings, line.linked_groups, forced=False))
    if causes or settings.layout == Layout.U:
        return causes
    return tuple(_group_causes(line, settings, inseparable_groups(line, settings.layout), True))


def inseparable_groups(line: Line, layout: Layout) -> list[list[int]]:
    """The tasks, partitioned into those that share a station in every legal balance."""
    if layout == Layout.U or not line.links:
        return line.linked_groups
    return graph.strong_components(len(line.tasks), [*line.arcs, *graph.both_ways(line.links)])


def _group_causes(
    line: Line, settings: Settings, groups: list[list[int]], forced: bool
) -> Iterator[Problem]:
    group_of = {i: group for group in groups for i in group}
    for a, b in line.incompatibilities:
        if group_of[a] is group_of[b]:
            yield _incompatible_within(line, (a, b), group_of[a], forced)
    if settings.question != Question.SHORTEST_CYCLE:
        z = 0.0 if settings.question == Question.SAFEST else settings.z
        for group in groups:
            mean, variance = rules.load_of(line, group)
            needed = rules.safe_time(mean, variance, z)
            if not rules.fits(needed, settings.cycle_time):
                yield _too_long(line, settings, group, needed, needed > mean, forced)


def _why_together(line: Line, group: list[int], forced: bool) -> str:
    if not forced:
        return f"tasks {line.labels(group)} are linked"
    linked = {i for pair in line.links for i in pair}
    return (
        f"on a straight line, the links of {line.labels(i for i in group if i in linked)} and "
        f"precedence hold tasks {line.labels(group)} at one station"
    )


def _link_cells(line: Line, group: list[int]) -> tuple[tuple[int, str], ...]:
    return tuple((i, "linked_with") for i in group if line.tasks[i].linked_with)


def _incompatible_within(line: Line, pair: graph.Pair, group: list[int], forced: bool) -> Problem:
    mend = "Remove a link or the incompatibility" + (", or try a U-line." if forced else ".")
    return Problem(
        f"Tasks {line.labels(pair)} are incompatible, but {_why_together(line, group, forced)}. "
        + mend,
        line.ids(group),
        (*line.cells_of("incompatible_with", pair), *_link_cells(line, group)),
    )


def _too_long(
    line: Line, settings: Settings, group: list[int], needed: float, margin: bool, forced: bool
) -> Problem:
    time = format_time(needed, line.unit, round_up=True)
    need = (
        f"{time}{' with the safety margin' if margin else ''}, more than the cycle time of "
        f"{format_time(settings.cycle_time, line.unit)}. Raise the cycle time to {time}"
    )
    if len(group) == 1:
        message = f"Task {line.labels(group)} alone needs {need}, or split the task."
        return Problem(message, line.ids(group), ((group[0], "mean"),))
    why = _why_together(line, group, forced)
    mend = ", remove a link, or try a U-line." if forced else ", or remove a link."
    message = f"{why[0].upper()}{why[1:]}. Together they need {need}{mend}"
    return Problem(message, line.ids(group), _link_cells(line, group))
