"""How good a balance is as the answer to a question that it was not made for."""

import math
from dataclasses import replace

from ..line import (
    SECONDS_PER_UNIT,
    Balance,
    Evaluation,
    Line,
    Question,
    Scenario,
    Settings,
    arrange,
    evaluate,
    fits,
)
from ..line.rules import TOLERANCE
from ..solver.result import Limits


def as_answer(
    line: Line, settings: Settings, limits: Limits, balance: Balance
) -> Evaluation | None:
    """The balance as a solve would hand it back, if it passes the rule check and the limits."""
    found = evaluate(line, settings, arrange(line, settings.layout, balance.station_of))
    within = (
        len(found.stations) <= min(limits.stations or math.inf, settings.stations or math.inf)
        and fits(found.max_mean, limits.mean)
        and fits(found.max_variance, limits.variance)
        and (limits.moves is None or len(found.moved) <= limits.moves)
    )
    if not within:
        return None
    if settings.question == Question.SHORTEST_CYCLE and found.max_safe_time > 0:
        found = replace(found, settings=replace(settings, cycle_time=found.max_safe_time))
    elif settings.question == Question.SAFEST:
        z = max(0.0, min(settings.z, highest_z(found)))
        found = replace(found, settings=replace(settings, z=z))
    return found if found.legal else None


def highest_z(found: Evaluation) -> float:
    """The z of the weakest station."""
    return min((s.idle / s.std_dev for s in found.stations if s.variance), default=math.inf)


def goal_value(settings: Settings, found: Evaluation) -> float | None:
    """As in `Result.goal_value`."""
    if settings.question == Question.SHORTEST_CYCLE:
        return found.max_safe_time
    if settings.question == Question.SAFEST:
        return found.lowest_probability
    seconds = SECONDS_PER_UNIT[found.line.unit]
    return {
        Scenario.EVEN_WORKLOAD: found.max_mean,
        Scenario.EVEN_RISK: found.max_variance,
        Scenario.EVEN_WORKLOAD_AND_RISK: found.max_mean * seconds + found.max_variance * seconds**2,
    }.get(settings.scenario)


def reaches(settings: Settings, value: float, bound: float) -> bool:
    """Whether the goal value is at least as good as the bound."""
    return fits(bound, value) if settings.question == Question.SAFEST else fits(value, bound)


def is_better(settings: Settings, one: Evaluation, other: Evaluation | None) -> bool:
    if other is None:
        return True
    for mine, theirs in zip(_costs(settings, one), _costs(settings, other), strict=True):
        if not math.isclose(mine, theirs, rel_tol=TOLERANCE):
            return mine < theirs
    return False


def _costs(settings: Settings, found: Evaluation) -> tuple[float, ...]:
    """What to minimise, in order. Ties on one measure go to the other."""
    value = goal_value(settings, found)
    if value is None:
        return (len(found.stations),)
    if settings.question == Question.FEWEST_STATIONS:
        return len(found.stations), value, found.max_mean, found.max_variance
    if settings.question == Question.SAFEST:
        # Chances near 1 are too close to tell apart.
        return (-highest_z(found),)
    return (value,)
