"""Why a load can be passed over without losing every best balance."""

import math

from .jit import inlined, outlined, within
from .pouring import SLACK, poured_stations
from .records import BACK, BOTH, FRONT, Bench, Graph, LoadCaps, Rules

outlined(poured_stations)


@inlined
def could_grow(
    graph: Graph, caps: LoadCaps, bench: Bench, listed: int, side: int, mean: float, variance: float
) -> bool:
    """Whether a ready node, or a whole group of them, could still join the load.

    Taking it from its later station breaks no rule there, so the fuller load is as good.
    """
    at = 0
    while at < listed:
        node = bench.candidates[at]
        group = graph.group[node]
        at = at + 1 if bench.placed[node] else bench.skip[at]
        if bench.placed[node] or bench.barred[group]:
            continue
        if within(mean + graph.group_mean[group], variance + graph.group_variance[group], caps):
            all_ready = True
            for m in range(graph.member_start[group], graph.member_start[group + 1]):
                all_ready &= _is_ready(bench, graph.member[m], side)
            if all_ready:
                return True
    return False


@inlined
def _is_ready(bench: Bench, node: int, side: int) -> bool:
    if side == BOTH:
        return bench.waiting[FRONT, node] == 0 or bench.waiting[BACK, node] == 0
    return bench.waiting[side, node] == 0


@inlined
def has_better_swap(
    graph: Graph,
    caps: LoadCaps,
    rules: Rules,
    bench: Bench,
    node: int,
    leg: int,
    listed: int,
    mean: float,
    variance: float,
) -> bool:
    """Jackson's rule: whether a ready node that dominates this one of the load fits in its place.

    The dominated node can then take the other's later place, where it needs no more of anything.
    """
    mean, variance = mean - graph.mean[node], variance - graph.variance[node]
    at = 0
    while at < listed:
        other = bench.candidates[at]
        at = at + 1 if bench.placed[other] else bench.skip[at]
        if rules.dominates[leg, node, other] and not bench.placed[other]:
            ready = bench.waiting[leg, other] == 0 and not bench.barred[graph.group[other]]
            if ready and within(mean + graph.mean[other], variance + graph.variance[other], caps):
                return True
    return False


@inlined
def passed_over(bench: Bench, node: int, leg: int, at: int) -> bool:
    """Whether an unplaced node is ready for that leg, and its turn there came before `at`."""
    return 0 <= bench.place[leg, node] < at and bench.waiting[leg, node] == 0


@inlined
def twin_passed_over(rules: Rules, bench: Bench, node: int, leg: int, at: int) -> bool:
    """Jackson's rule before the load is complete: a swap for equal times always fits."""
    twin = rules.twin[leg, node]
    return twin >= 0 and not bench.placed[twin] and passed_over(bench, twin, leg, at)


@inlined
def rest_overflows(graph: Graph, caps: LoadCaps, rules: Rules, bench: Bench, stations: int) -> bool:
    if caps.z == 0:
        return False
    poured = poured_stations(
        rules.pouring_order, bench.placed, graph.mean, graph.variance, caps.cycle_time, caps.z
    )
    return poured > stations + SLACK


@inlined
def least_safe_time(caps: LoadCaps, mean: float, variance: float) -> float:
    """Summed over stations. Margins are least when each holds all the variance that it may."""
    if caps.z == 0 or variance <= 0 or caps.variance <= 0:
        return mean
    full = math.floor(variance / caps.variance)
    # The allowance keeps rounding noise in `variance` from growing under the root.
    rest = max(0.0, variance - (full + SLACK) * caps.variance)
    return mean + caps.z * (full * math.sqrt(caps.variance) + math.sqrt(rest))


@outlined
def forced_moves(
    graph: Graph, caps: LoadCaps, rules: Rules, bench: Bench, low: int, high: int
) -> int:
    """How many unplaced nodes must leave stations low..high, even if the largest go first."""
    moves = 0
    for station in range(low, high + 1):
        mean = variance = 0.0
        by_variance = rules.resident_start[station]
        for at in range(rules.resident_start[station], rules.resident_start[station + 1]):
            node = rules.resident_by_mean[at]
            if bench.placed[node]:
                continue
            while bench.placed[rules.resident_by_variance[by_variance]]:
                by_variance += 1
            mean += graph.mean[node]
            variance += graph.variance[rules.resident_by_variance[by_variance]]
            by_variance += 1
            moves += not within(mean, variance, caps)
    return moves
