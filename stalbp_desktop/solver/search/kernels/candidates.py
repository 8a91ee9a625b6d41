"""Lists the nodes that the next station could take, and bounds what any tail of that list can add.

The list is in working order, and each node comes in the stretch of the last node that it waits
for. So passing a node over skips its stretch, and a knapsack over the list can heed precedence.
On a U-line the front leg's list is followed by the back leg's, and a node may be in both.
"""

import math

from .jit import Array, inlined, outlined
from .records import FRONT, Bench, Graph, LoadCaps, Rules


@outlined
def list_side(
    graph: Graph, caps: LoadCaps, bench: Bench, order: Array, side: int, count: int
) -> int:
    """Append the nodes within a station's reach from that end, and return the list's new length."""
    start, others = (
        (graph.after_start, graph.after) if side == FRONT else (graph.before_start, graph.before)
    )
    waiting, stack, first = bench.waiting[side], bench.stack, count
    for root in order:
        if waiting[root] or bench.placed[root] or bench.place[side, root] >= 0:
            continue
        stack[0, 0], stack[0, 1], size = root, -1, 1
        while size:
            size -= 1
            node, parent = stack[size, 0], stack[size, 1]
            chain = bench.chain[node] + graph.mean[node]
            if chain > caps.mean or not bench.here[node]:
                continue
            bench.candidates[count], bench.place[side, node] = node, count
            bench.parent[count], bench.skip[count] = parent, count + 1
            for arc in range(start[node], start[node + 1]):
                other = others[arc]
                waiting[other] -= 1
                bench.chain[other] = max(bench.chain[other], chain)
                if waiting[other] == 0 and not bench.placed[other]:
                    stack[size, 0], stack[size, 1], size = other, count, size + 1
            count += 1
    for at in range(count - 1, first - 1, -1):
        node, parent = bench.candidates[at], bench.parent[at]
        if parent >= 0:
            bench.skip[parent] = max(bench.skip[parent], bench.skip[at])
        for arc in range(start[node], start[node + 1]):
            waiting[others[arc]] += 1
            bench.chain[others[arc]] = 0.0
    return count


@outlined
def fill_table(
    graph: Graph, rules: Rules, bench: Bench, count: int, row: int, step: float, width: int
) -> None:
    """[at, room]: the most of that row of shares that the list can add from there on, in that room.

    Means are rounded down to steps and other rules are ignored, so it can only overestimate.
    """
    table = bench.table
    for room in range(width):
        table[count * width + room] = 0
    for at in range(count - 1, -1, -1):
        node = bench.candidates[at]
        size = min(width, int(graph.mean[node] / step))
        gain = table.dtype.type(rules.shares[node, row])
        new, passed = table[at * width : (at + 1) * width], table[bench.skip[at] * width :]
        for room in range(size):
            new[room] = passed[room]
        new, passed, taken = new[size:], passed[size:], table[(at + 1) * width :]
        for room in range(width - size):
            new[room] = max(passed[room], taken[room] + gain)


@inlined
def room_in_steps(caps: LoadCaps, mean: float, variance: float, step: float) -> int:
    return max(
        0, int((min(caps.mean, caps.cycle_time - caps.z * math.sqrt(variance)) - mean) / step)
    )
