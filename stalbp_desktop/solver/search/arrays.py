"""Lays an instance and a question out as the arrays that the kernels take."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...line.rules import TOLERANCE
from ..bounds import Shares, pouring_order
from ..caps import Caps
from ..instance import Instance
from ..ranges import Ranges, Reach
from .kernels.bench import ROWS
from .kernels.records import BACK, FRONT, Graph, LoadCaps, Rules

MOST_NODES_FOR_DOMINANCE = 1500


def load_caps(instance: Instance, caps: Caps) -> LoadCaps:
    slack = 1 + TOLERANCE
    return LoadCaps(
        mean=float(min(caps.mean, caps.cycle_time) * slack),
        variance=float(caps.variance * slack),
        cycle_time=float(caps.cycle_time * slack),
        z=float(caps.z),
        z2=float(caps.z * caps.z),
        stations=caps.stations,
        moves=-1 if caps.moves is None else caps.moves - instance.displaced(caps.stations),
    )


class Arrays:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.reach = Reach(instance)
        self.graph = Graph(
            np.array(instance.mean, np.float64),
            np.array(instance.variance, np.float64),
            *_flattened(instance.after),
            *_flattened(instance.before),
            np.array(instance.group_of, np.int32),
            np.array(instance.group_mean, np.float64),
            np.array(instance.group_variance, np.float64),
            *_flattened(instance.groups),
            *_flattened(instance.clashes_of),
            instance.u_shaped,
        )
        self.first_nodes = np.array([group[0] for group in instance.groups])
        self._key = np.random.default_rng(0).integers(0, 2**63, instance.size, np.int64)
        self._pouring_order = np.array(pouring_order(instance.mean, instance.variance), np.int32)

    def rules(self, caps: Caps, ranges: Ranges, shares: list[Shares]) -> Rules:
        instance = self.instance
        pin_row = np.full(instance.size, -1, np.int32)
        allowed = np.zeros((len(instance.allowed), caps.stations), np.bool_)
        for row, (group, pins) in enumerate(instance.allowed.items()):
            pin_row[instance.groups[group]] = row
            allowed[row, [k for k in pins if k < caps.stations]] = True
        node_shares = np.zeros((instance.size, ROWS))
        node_shares[self.first_nodes, : len(shares)] = np.transpose(shares)
        dominates, twin = self._no_dominance
        if caps.moves is None and instance.size <= MOST_NODES_FOR_DOMINANCE:
            dominates, twin = self._dominance
        return Rules(
            ranges.earliest,
            ranges.latest,
            pin_row,
            allowed,
            *self._residents(caps),
            node_shares,
            self._pouring_order,
            dominates,
            twin,
            self._key,
            bool(instance.allowed) or caps.moves is not None,
            instance.mean_grid.step,
        )

    @cached_property
    def followers(self) -> list[NDArray[np.float64]]:
        """By side, how much waits for each node, from 0 to 1."""
        after, before = (self.reach.follows.sum(axis=axis) for axis in (1, 0))
        either = np.maximum(after, before)
        return [counts / counts.max() for counts in (after, before, either, either)]

    def _residents(
        self, caps: Caps
    ) -> tuple[NDArray[np.int16], NDArray[np.int32], NDArray[np.int32], NDArray[np.int32]]:
        instance, stations = self.instance, 0 if caps.moves is None else caps.stations
        stay = np.zeros((instance.size, stations), np.int16)
        residents: list[list[int]] = [[] for _ in range(stations)]
        for node, homes in enumerate(instance.homes if stations else ()):
            for station, count in homes.items():
                if station < stations:
                    stay[node, station] = count
                    residents[station].append(node)
        start, by_mean = _flattened([sorted(r, key=instance.mean.__getitem__) for r in residents])
        _, by_variance = _flattened(
            [sorted(r, key=instance.variance.__getitem__) for r in residents]
        )
        return stay, start, by_mean, by_variance

    @cached_property
    def _no_dominance(self) -> tuple[NDArray[np.bool_], NDArray[np.int32]]:
        return np.zeros((0, 0, 0), np.bool_), np.full((2, self.instance.size), -1, np.int32)

    @cached_property
    def _dominance(self) -> tuple[NDArray[np.bool_], NDArray[np.int32]]:
        """Node i dominates j if it is no smaller in mean or variance and all that waits for j waits
        for i. Neither may be linked or pinned, and j must be welcome wherever i goes."""
        instance, graph, size = self.instance, self.graph, self.instance.size
        groups = instance.group_of
        free = np.array(
            [len(instance.groups[g]) == 1 and g not in instance.allowed for g in groups]
        )
        sociable = free & np.array([not instance.clashes_of[g] for g in groups])
        follows = self.reach.follows & ~np.eye(size, dtype=np.bool_)
        # One strict order for both sides, so that swaps cannot run in a circle.
        rank = np.argsort(np.lexsort((follows.sum(axis=1), graph.variance, graph.mean)))
        bigger = (graph.variance >= graph.variance[:, None]) & (rank > rank[:, None])
        bigger &= free & sociable[:, None]
        equal = (graph.mean == graph.mean[:, None]) & (graph.variance == graph.variance[:, None])
        dominates = np.zeros((2, size, size), np.bool_)
        twin = np.full((2, size), -1, np.int32)
        for side, waiters, reach in (
            (FRONT, instance.after, follows.T),
            (BACK, instance.before, follows),
        ):
            reach = np.ascontiguousarray(reach)
            for j in range(size):
                dominates[side, j] = bigger[j] & reach[waiters[j]].all(axis=0)
            twins = dominates[side] & equal & sociable
            nearest = np.where(twins, rank, size).argmin(axis=1)
            twin[side] = np.where(twins.any(axis=1), nearest, -1)
        return dominates, twin


def _flattened(lists: Sequence[Sequence[int]]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    start = np.cumsum([0, *map(len, lists)]).astype(np.int32)
    return start, np.array([item for items in lists for item in items], np.int32)
