"""Decides whether a complete load leads to a state worth keeping."""

from .bench import LEFT_GUIDE, LEFT_MEAN, LEFT_VARIANCE, LEG, MEAN, ROWS, TAKEN, VARIANCE
from .jit import inlined
from .pouring import SLACK
from .pruning import (
    could_grow,
    forced_moves,
    has_better_swap,
    least_safe_time,
    rest_overflows,
)
from .records import (
    CUT,
    HIGH,
    LOADS,
    LOW,
    SIDE,
    STATION,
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


@inlined
def close_load(
    graph: Graph,
    caps: LoadCaps,
    rules: Rules,
    tactics: Tactics,
    states: States,
    bench: Bench,
    parent: int,
    size: int,
    listed: int,
    finished: bool,
) -> None:
    """Keep the state that the load leads to, unless a bound or a better load rules it out."""
    level = states.level
    later = level[HIGH] - level[LOW] + 1
    mean, variance = bench.sums[size, MEAN], bench.sums[size, VARIANCE]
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
    else:
        no_room = level[CUT] and not level[TRIAL] and outscored(states, score)
        if no_room or _bettered(graph, caps, rules, bench, size, listed, level[SIDE]):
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
    side: int,
) -> bool:
    if caps.moves >= 0:
        return False  # The better load might move more tasks.
    mean, variance = bench.sums[size, MEAN], bench.sums[size, VARIANCE]
    if could_grow(graph, caps, bench, listed, side, mean, variance):
        return True
    for at in range(size if len(rules.dominates) else 0):
        node, leg = bench.load[at], bench.frames[at, LEG]
        if has_better_swap(graph, caps, rules, bench, node, leg, listed, mean, variance):
            return True
    return False
