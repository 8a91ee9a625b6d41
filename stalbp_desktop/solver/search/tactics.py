"""Chooses, with some chance, how a run of the station search ranks its states and tries its nodes."""

import math

import numpy as np

from .arrays import Arrays
from .kernels.loads import ROWS
from .kernels.records import LoadCaps, Rules, Tactics

PRICED_ROW = ROWS - 2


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
    if priced.sum() > size.sum() and random.random() < 0.7:
        size = 0.8 * priced + 0.2 * size
    # Small nodes fill gaps and nodes with many followers open choices: save those, place these.
    followers = arrays.followers[side]
    guide = size + random.choice([0.0, 0.01, 0.03, 0.1]) * size**2
    guide += random.choice([0.0, 0.003, 0.02]) * followers * size.mean()
    guide += 1e-4 * size.mean() * random.random(len(size))
    steps = int(random.choice([3, 10, 30]) * effort**0.35)
    order = np.argsort(-guide).astype(np.int32)
    if caps.moves >= 0:
        guide = guide * 0.5
    return Tactics(
        side, max(1, int(effort // steps)), steps, order, guide, random.choice([0.0, 0.5])
    )
