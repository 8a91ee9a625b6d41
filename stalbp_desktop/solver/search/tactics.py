"""Chooses, partly by chance, how a run of the station search ranks states and tries nodes."""

import math

import numpy as np
from numpy.typing import NDArray

from .arrays import Arrays
from .kernels.records import BACK, LoadCaps, Rules, Tactics
from .packing import MOST_GROUPS

NO_LIMIT = 1 << 30
PRICED_ROW = 6
"""The prices follow the rows of `station_shares`."""


def choose_tactics(
    arrays: Arrays,
    caps: LoadCaps,
    rules: Rules,
    side: int,
    effort: float,
    random: np.random.Generator,
) -> Tactics:
    """`effort` is the number of partial loads to try for each station."""
    graph = arrays.graph
    typical_spread = math.sqrt(graph.variance.sum() / caps.stations) or 1.0
    by_time = (graph.mean + caps.z * graph.variance / (2 * typical_spread)) / caps.cycle_time
    rows = [by_time, graph.mean / (caps.mean or 1), graph.variance / (caps.variance or 1)]
    # The measure that leaves the least slack counts most.
    weights = [
        1 / (max(0.0, caps.stations - row.sum()) + 0.02 * caps.stations) ** 2 for row in rows
    ]
    if caps.z:
        weights[0] = max(weights)
    size = np.average(rows, axis=0, weights=weights)
    priced = rules.shares[:, PRICED_ROW]
    if priced.sum() > size.sum() - 0.3 and random.random() < 0.85:
        size = priced + random.choice([0.0, 0.2, 0.5]) * (size - priced)
    # Small nodes fill gaps and nodes with many followers open choices: save those, place these.
    guide = size + random.choice([0.0, 0.01, 0.05, 0.2]) * size**2
    guide += random.choice([0.0, 0.003, 0.02]) * arrays.followers[side] * size.mean()
    guide += (
        random.choice([0.0, 0.05, 0.2, 0.2] if len(size) <= MOST_GROUPS else [0.0, 0.05]) * rows[2]
    )
    order = np.argsort(-guide, kind="stable").astype(np.int32)
    guide += random.choice([1e-4, 1e-2]) * size.mean() * random.random(len(size))
    # Laying a state out costs steps too, the more the larger the line.
    steps = int(
        max(
            random.choice([3, 7, 20, 60] if len(size) > 6 * caps.stations else [3, 7, 20])
            * effort**0.35,
            len(size) / 8,
        )
    )
    caution, most_moves = random.choice([0.0, 0.5, 3.0]), NO_LIMIT
    if caps.moves >= 0:
        # The worth of a station's work, in moves: what is not placed now pushes others out later.
        guide, caution = guide * random.choice([0.5, 3.0, 10.0, 30.0]), 0.0
        most_moves = int(random.choice([1, 2, 3, 5, NO_LIMIT]))
        order = _by_home(arrays, order, side)
    width = max(1, int(effort // steps))
    return Tactics(side, width, steps, most_moves, False, order, guide, caution)


def _by_home(arrays: Arrays, order: NDArray[np.int32], side: int) -> NDArray[np.int32]:
    """The nodes of the stations that the search comes to first, first."""
    home = np.array([min(homes, default=0) for homes in arrays.instance.homes])[order]
    return order[np.argsort(-home if side == BACK else home, kind="stable")]


def proof_tactics(arrays: Arrays, side: int, steps: float) -> Tactics:
    """Large nodes go first, so that a load that cannot be completed fails early."""
    mean = arrays.graph.mean
    order = np.lexsort((-arrays.followers[side], -arrays.graph.variance, -mean)).astype(np.int32)
    return Tactics(
        side, int(steps // 6) + 1, int(steps), NO_LIMIT, True, order, np.zeros(len(mean)), 1.0
    )
