"""The state being expanded, and the load being built on it node by node."""

from .jit import Array, inlined
from .records import (
    BACK,
    FRONT,
    Bench,
    Graph,
    Rules,
    Tactics,
)

# A frame for each node of the load: where to go on among the candidates, nodes that open groups
# still owe, due nodes still unplaced, moves by taking and by passing over, whether a fuller load
# was met, and the leg of the node taken next.
NEXT, OWED, DUE, TAKEN, PASSED, GREW, LEG = range(7)
FRAME_FIELDS = 7
# And its sums: mean and variance with open groups in full, then mean and share of the nodes so far.
MEAN, VARIANCE, MEAN_SO_FAR, SHARE_SO_FAR = range(4)
FRAME_SUMS = 4
ROWS = 8
"""Rows of shares. A fixed number lets the compiler unroll their loops."""
LEFT_MEAN, LEFT_VARIANCE, LEFT_GUIDE = ROWS, ROWS + 1, ROWS + 2


@inlined
def lay_out(graph: Graph, rules: Rules, tactics: Tactics, bench: Bench, bits: Array) -> int:
    """Put a state on the bench, and return how many nodes it leaves unplaced."""
    for word in range(len(bits)):
        changed, node = bench.bits[word] ^ bits[word], word * 32
        while changed:
            if changed & 1:
                _flip(graph, bench, node)
            changed, node = changed >> 1, node + 1
    for row in range(len(bench.left)):
        bench.left[row] = 0.0
    due = unplaced = 0
    for node in range(len(graph.mean)):
        bench.place[FRONT, node] = bench.place[BACK, node] = -1
        if bench.placed[node]:
            continue
        unplaced, due = unplaced + 1, due + bench.due[node]
        for row in range(ROWS):
            bench.left[row] += rules.shares[node, row]
        bench.left[LEFT_MEAN] += graph.mean[node]
        bench.left[LEFT_VARIANCE] += graph.variance[node]
        bench.left[LEFT_GUIDE] += tactics.guide[node]
    for field in range(FRAME_FIELDS):
        bench.frames[0, field] = 0
    bench.frames[0, DUE] = due
    return unplaced


@inlined
def tightest_row(bench: Bench) -> int:
    tightest = 0
    for row in range(ROWS):
        if bench.left[row] > bench.left[tightest]:
            tightest = row
    return tightest


@inlined
def take(graph: Graph, bench: Bench, node: int, depth: int, share: float) -> None:
    group, old, new = graph.group[node], bench.frames[depth], bench.frames[depth + 1]
    before, after = bench.sums[depth], bench.sums[depth + 1]
    mean, variance, owed = before[MEAN], before[VARIANCE], old[OWED] - 1
    if not bench.joined[group]:
        mean, variance = mean + graph.group_mean[group], variance + graph.group_variance[group]
        owed += graph.member_start[group + 1] - graph.member_start[group]
        for c in range(graph.clash_start[group], graph.clash_start[group + 1]):
            bench.barred[graph.clash[c]] += 1
    bench.joined[group] += 1
    bench.load[depth] = node
    after[MEAN], after[VARIANCE] = mean, variance
    after[MEAN_SO_FAR], after[SHARE_SO_FAR] = (
        before[MEAN_SO_FAR] + graph.mean[node],
        before[SHARE_SO_FAR] + share,
    )
    new[OWED], new[DUE], new[GREW] = owed, old[DUE] - bench.due[node], 0
    _flip(graph, bench, node)


@inlined
def put_back(graph: Graph, bench: Bench, depth: int) -> None:
    node = bench.load[depth]
    group = graph.group[node]
    _flip(graph, bench, node)
    bench.joined[group] -= 1
    if not bench.joined[group]:
        for c in range(graph.clash_start[group], graph.clash_start[group + 1]):
            bench.barred[graph.clash[c]] -= 1


@inlined
def _flip(graph: Graph, bench: Bench, node: int) -> None:
    """Place an unplaced node, or the other way round."""
    change = 1 if bench.placed[node] else -1
    bench.placed[node] ^= 1
    bench.bits[node >> 5] ^= 1 << (node & 31)
    for arc in range(graph.after_start[node], graph.after_start[node + 1]):
        bench.waiting[FRONT, graph.after[arc]] += change
    for arc in range(graph.before_start[node], graph.before_start[node + 1]):
        bench.waiting[BACK, graph.before[arc]] += change
