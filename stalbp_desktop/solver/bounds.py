"""Lower bounds on the stations that a set of tasks needs, whatever their precedence."""

import math
from dataclasses import replace

from ..line.rules import TOLERANCE
from .caps import Caps, total_of
from .instance import Instance
from .search.kernels.pouring import SLACK, poured_stations

Shares = list[float]
"""A share of a station for each group, such that no load within the caps adds up to over 1."""


def tightened(instance: Instance, caps: Caps) -> Caps:
    """The same question, with the lowest caps on mean and variance that its other caps imply."""
    unit = instance.seconds_per_unit
    mean = min(caps.mean, caps.cycle_time, math.fsum(instance.mean))
    variance = min(caps.variance, math.fsum(instance.variance))
    if caps.total < math.inf:
        least_mean, least_variance = least_peaks(instance, caps.stations)
        total = caps.total * (1 + TOLERANCE)
        mean = min(mean, (total - total_of(instance, 0, least_variance)) / unit)
        variance = min(variance, (total - total_of(instance, least_mean, 0)) / unit**2)
    if caps.z:
        variance = min(variance, _most_variance(instance, caps))
    return replace(
        caps, mean=instance.mean_grid.floor(mean), variance=instance.variance_grid.floor(variance)
    )


def least_peaks(instance: Instance, stations: int) -> tuple[float, float]:
    """Some station has at least this mean, and some station at least this variance."""
    mean, variance = (
        max(*values, grid.above(grid.floor(math.fsum(values) / stations * (1 - SLACK))))
        for values, grid in (
            (instance.group_mean, instance.mean_grid),
            (instance.group_variance, instance.variance_grid),
        )
    )
    return mean, variance


def plainly_impossible(instance: Instance, caps: Caps) -> bool:
    if caps.stations < 1 or caps.cycle_time <= 0:
        return True
    if caps.moves is not None and caps.moves < instance.displaced(caps.stations):
        return True
    caps = tightened(instance, caps)
    if caps.variance < 0 or not all(map(caps.holds, instance.group_mean, instance.group_variance)):
        return True
    if any(min(pins, default=caps.stations) >= caps.stations for pins in instance.allowed.values()):
        return True
    return fewest_stations_bound(instance, caps) > caps.stations


def fewest_stations_bound(instance: Instance, caps: Caps) -> int:
    caps = tightened(instance, caps)
    needed = [math.fsum(row) for row in station_shares(instance, caps)]
    needed.append(
        poured_stations(
            pouring_order(instance.mean, instance.variance),
            [False] * instance.size,
            instance.mean,
            instance.variance,
            caps.cycle_time,
            caps.z,
        )
    )
    return max(1, math.ceil(max(needed) - SLACK))


def pouring_order(mean: list[float], variance: list[float]) -> list[int]:
    """By falling variance per unit of mean."""
    return sorted(range(len(mean)), key=lambda i: -variance[i] / mean[i] if mean[i] else -math.inf)


def station_shares(instance: Instance, caps: Caps) -> list[Shares]:
    """For tightened caps: by mean, by variance, by safe time, then roundings of those."""
    by_mean = [mean / (caps.mean or 1) for mean in instance.group_mean]
    by_variance = [variance / (caps.variance or 1) for variance in instance.group_variance]
    # Up to the cap, √variance lies above its chord.
    chord = caps.z * math.sqrt(caps.variance)
    by_safe_time = [
        (mean + chord * share) / caps.cycle_time
        for mean, share in zip(instance.group_mean, by_variance, strict=True)
    ]
    size = max(by_mean, by_safe_time, key=sum)
    return [
        by_mean,
        by_variance,
        by_safe_time,
        _without_crumbs(size),
        _in_parts(size, 2),
        max((_in_parts(by_variance, parts) for parts in (1, 2, 3)), key=sum),
    ]


def _most_variance(instance: Instance, caps: Caps) -> float:
    """What a station could reach if it could take fractions of the most variable tasks."""
    mean = variance = 0.0
    for i in pouring_order(instance.mean, instance.variance):
        room = max(0.0, caps.cycle_time * (1 + SLACK) - mean) / caps.z
        variance = max(variance, min(variance + instance.variance[i], room * room))
        mean += instance.mean[i]
        if variance >= room * room:
            break
    return variance


def _in_parts(shares: Shares, parts: int) -> Shares:
    """Fekete and Schepers' rounding: at most `parts` tasks over 1/(parts + 1) share a station."""
    rounded = []
    for share in shares:
        steps = share * (parts + 1)
        exact = abs(steps - round(steps)) < SLACK / 1000
        rounded.append(share if exact else math.floor(steps) / parts)
    return rounded


def _without_crumbs(shares: Shares) -> Shares:
    """Martello and Toth's rounding: a task that leaves room only for crumbs counts as a whole
    station, and the crumbs as nothing. The crumb size that gives the best bound is taken."""
    rising = sorted(shares)
    best_gain = gain = best_crumb = 0.0
    high = len(rising) - 1
    for crumb in [*(share for share in rising if share < 0.5), 0.5]:
        while high >= 0 and rising[high] > 1 - crumb + SLACK:
            gain += 1 - rising[high]
            high -= 1
        if gain > best_gain:
            best_gain, best_crumb = gain, crumb
        gain -= crumb
    return [1.0 if s > 1 - best_crumb + SLACK else s * (s >= best_crumb) for s in shares]
