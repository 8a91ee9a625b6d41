"""Lists the loads that the next station can take, and keeps the states that they lead to.

Each ready node is either taken or passed over for good, so that every load comes up once. A linked
group is charged in full with its first node, and the load cannot close until the rest have joined.
"""

from .jit import Array, inlined, outlined, within
from .pouring import SLACK
from .pruning import (
    could_grow,
    forced_moves,
    has_better_swap,
    is_ready,
    least_safe_time,
    rest_overflows,
    twin_passed_over,
)
from .records import (
    BACK,
    BOTH,
    CUT,
    FRONT,
    HIGH,
    LOADS,
    LOW,
    SIDE,
    STATION,
    STEPS,
    TRIAL,
    WINNER,
    Bench,
    Graph,
    LoadCaps,
    Rules,
    States,
    Tactics,
)
from .states import keep, outscored, seen_before

# A frame for each node of the load: where to go on among the candidates, how many are listed, nodes
# that open groups still owe, due nodes still unplaced, moves by taking and by passing over, whether
# a fuller load was met, and the end of the path that the node came from.
NEXT, LISTED, OWED, DUE, TAKEN, PASSED, GREW, LEG = range(8)
FRAME_FIELDS = 8
ROWS = 8
"""Rows of shares. A fixed number lets the compiler unroll their loops."""
LEFT_MEAN, LEFT_VARIANCE, LEFT_GUIDE = ROWS, ROWS + 1, ROWS + 2


@outlined
def expand(
    graph: Graph,
    caps: LoadCaps,
    rules: Rules,
    tactics: Tactics,
    states: States,
    bench: Bench,
    parent: int,
    most_steps: int,
    stop: Array,
) -> None:
    level, frames, sums = states.level, bench.frames, bench.sums
    side, station, later = level[SIDE], level[STATION], level[HIGH] - level[LOW] + 1
    unplaced = _lay_out(graph, rules, tactics, bench, states.bits[parent], side)
    least_mean = bench.left[LEFT_MEAN] - (later + SLACK) * caps.mean
    least_variance = bench.left[LEFT_VARIANCE] - (later + SLACK) * caps.variance
    counts_moves = caps.moves >= 0
    spare_moves = caps.moves - states.moves[parent]
    forced = forced_moves(graph, caps, rules, bench, level[LOW], level[HIGH]) if counts_moves else 0
    depth = steps = 0
    while depth >= 0:
        mean, variance, frame = sums[depth, 0], sums[depth, 1], frames[depth]
        node = -1
        if steps > most_steps or level[WINNER] >= 0 or stop[0]:
            level[CUT] = 1
            frame[NEXT], frame[GREW] = frame[LISTED], frame[GREW] or not counts_moves
        while frame[NEXT] < frame[LISTED] and node < 0:
            at = frame[NEXT]
            candidate = bench.candidates[at]
            group = graph.group[candidate]
            owed = bench.joined[group] > 0
            if owed or _may_join(graph, caps, rules, bench, candidate, at, side, mean, variance):
                taken = frame[TAKEN] + bench.move_cost[candidate]
                if not counts_moves or frame[PASSED] + max(taken, forced) <= spare_moves:
                    node = candidate
                    frames[depth + 1, TAKEN], frames[depth + 1, PASSED] = taken, frame[PASSED]
            frame[NEXT] = frame[LISTED] if owed or bench.due[candidate] else at + 1
            frames[depth + 1, NEXT] = at + 1
            if counts_moves:
                frame[PASSED] += rules.stay[candidate, station]
        if node >= 0:
            _take(graph, bench, node, depth, side)
            frame[GREW] |= frames[depth + 1, OWED] == frame[OWED] == 0
            depth, steps = depth + 1, steps + 1
            continue
        complete = frame[OWED] == 0 and frame[DUE] == 0 and level[WINNER] < 0
        full_enough = mean >= least_mean and variance >= least_variance
        if complete and full_enough and (counts_moves or not frame[GREW]):
            _close(graph, caps, rules, tactics, states, bench, parent, depth, depth == unplaced)
        depth -= 1
        if depth >= 0:
            _put_back(graph, bench, depth)
    level[STEPS] += steps + len(graph.mean) // 16


@inlined
def _lay_out(
    graph: Graph, rules: Rules, tactics: Tactics, bench: Bench, bits: Array, side: int
) -> int:
    """Put a state on the bench, and return how many nodes it leaves unplaced."""
    for word in range(len(bits)):
        changed, node = bench.bits[word] ^ bits[word], word * 32
        while changed:
            if changed & 1:
                _flip(graph, bench, node)
            changed, node = changed >> 1, node + 1
    for row in range(len(bench.left)):
        bench.left[row] = 0.0
    listed = due = unplaced = 0
    for node in tactics.order:
        bench.place[node] = -1
        if bench.placed[node]:
            continue
        unplaced, due = unplaced + 1, due + bench.due[node]
        for row in range(ROWS):
            bench.left[row] += rules.shares[node, row]
        bench.left[LEFT_MEAN] += graph.mean[node]
        bench.left[LEFT_VARIANCE] += graph.variance[node]
        bench.left[LEFT_GUIDE] += tactics.guide[node]
        if is_ready(bench, node, side):
            bench.candidates[listed], bench.place[node] = node, listed
            listed += 1
    for field in range(FRAME_FIELDS):
        bench.frames[0, field] = 0
    bench.frames[0, LISTED], bench.frames[0, DUE] = listed, due
    bench.sums[0, 0] = bench.sums[0, 1] = 0.0
    return unplaced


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


@inlined
def _leg(bench: Bench, node: int, side: int) -> int:
    if side == BOTH:
        return FRONT if bench.waiting[FRONT, node] == 0 else BACK
    return side


@inlined
def _may_join(
    graph: Graph,
    caps: LoadCaps,
    rules: Rules,
    bench: Bench,
    node: int,
    at: int,
    side: int,
    mean: float,
    variance: float,
) -> bool:
    group = graph.group[node]
    if not within(mean + graph.group_mean[group], variance + graph.group_variance[group], caps):
        return False
    if not bench.here[node] or bench.barred[group]:
        return False
    if side == BOTH:
        for m in range(graph.member_start[group], graph.member_start[group + 1]):
            if 0 <= bench.place[graph.member[m]] < at:
                return False
    return not twin_passed_over(rules, bench, node, _leg(bench, node, side), at)


@inlined
def _take(graph: Graph, bench: Bench, node: int, depth: int, side: int) -> None:
    group, old, new = graph.group[node], bench.frames[depth], bench.frames[depth + 1]
    mean, variance, owed = bench.sums[depth, 0], bench.sums[depth, 1], old[OWED] - 1
    if not bench.joined[group]:
        mean, variance = mean + graph.group_mean[group], variance + graph.group_variance[group]
        owed += graph.member_start[group + 1] - graph.member_start[group]
        for c in range(graph.clash_start[group], graph.clash_start[group + 1]):
            bench.barred[graph.clash[c]] += 1
    bench.joined[group] += 1
    bench.load[depth], old[LEG] = node, _leg(bench, node, side)
    bench.sums[depth + 1, 0], bench.sums[depth + 1, 1] = mean, variance
    _flip(graph, bench, node)
    listed = old[LISTED]
    if side != BACK:
        listed = _list_ready(bench, graph.after_start, graph.after, node, FRONT, listed)
    if side != FRONT:
        listed = _list_ready(bench, graph.before_start, graph.before, node, BACK, listed)
    new[LISTED], new[OWED], new[DUE], new[GREW] = listed, owed, old[DUE] - bench.due[node], 0


@inlined
def _list_ready(
    bench: Bench, start: Array, others: Array, node: int, side: int, listed: int
) -> int:
    for arc in range(start[node], start[node + 1]):
        other = others[arc]
        if bench.waiting[side, other] == 0 and bench.place[other] < 0 and not bench.placed[other]:
            bench.candidates[listed], bench.place[other] = other, listed
            listed += 1
    return listed


@inlined
def _put_back(graph: Graph, bench: Bench, depth: int) -> None:
    node = bench.load[depth]
    group = graph.group[node]
    for at in range(bench.frames[depth, LISTED], bench.frames[depth + 1, LISTED]):
        bench.place[bench.candidates[at]] = -1
    _flip(graph, bench, node)
    bench.joined[group] -= 1
    if not bench.joined[group]:
        for c in range(graph.clash_start[group], graph.clash_start[group + 1]):
            bench.barred[graph.clash[c]] -= 1


@inlined
def _close(
    graph: Graph,
    caps: LoadCaps,
    rules: Rules,
    tactics: Tactics,
    states: States,
    bench: Bench,
    parent: int,
    size: int,
    finished: bool,
) -> None:
    """Keep the state that the load leads to, unless a bound or a better load rules it out."""
    level = states.level
    later, listed = level[HIGH] - level[LOW] + 1, bench.frames[size, LISTED]
    mean, variance = bench.sums[size, 0], bench.sums[size, 1]
    rest = least_safe_time(caps, bench.left[LEFT_MEAN] - mean, bench.left[LEFT_VARIANCE] - variance)
    needed = rest / caps.cycle_time
    for row in range(ROWS):
        left = bench.left[row]
        for at in range(size):
            left -= rules.shares[bench.load[at], row]
        needed = max(needed, left)
    if needed > later + SLACK or (later == 0 and not finished):
        return
    score, key = bench.left[LEFT_GUIDE] + tactics.caution * needed, states.key[parent]
    for at in range(size):
        score, key = score - tactics.guide[bench.load[at]], key ^ rules.key[bench.load[at]]
    moves = 0
    if caps.moves >= 0:
        moves = states.moves[parent] + bench.frames[size, TAKEN]
        for at in range(
            rules.resident_start[level[STATION]], rules.resident_start[level[STATION] + 1]
        ):
            resident = rules.resident_by_mean[at]
            moves += 0 if bench.placed[resident] else rules.stay[resident, level[STATION]]
        least_moves = moves + forced_moves(graph, caps, rules, bench, level[LOW], level[HIGH])
        if least_moves > caps.moves:
            return
        score += least_moves
    if finished:
        score = -1e300
    elif level[CUT] and not level[TRIAL] and outscored(states, score):
        return
    elif caps.moves < 0 and _bettered(graph, caps, rules, bench, size, listed, mean, variance):
        return
    if seen_before(states, bench.bits, key, moves, rules.numbers_matter):
        return
    if not finished and rest_overflows(graph, caps, rules, bench, later):
        return
    level[LOADS] += 1
    if level[TRIAL]:
        return
    if outscored(states, score):
        level[CUT] = 1
        return
    slot = keep(states, bench.bits, key, parent, moves, score)
    if finished:
        level[WINNER] = slot


@inlined
def _bettered(
    graph: Graph,
    caps: LoadCaps,
    rules: Rules,
    bench: Bench,
    size: int,
    listed: int,
    mean: float,
    variance: float,
) -> bool:
    if could_grow(graph, caps, bench, listed, mean, variance):
        return True
    for at in range(size if len(rules.dominates) else 0):
        node, leg = bench.load[at], bench.frames[at, LEG]
        if has_better_swap(graph, caps, rules, bench, node, leg, listed, mean, variance):
            return True
    return False
