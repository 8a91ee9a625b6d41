"""Lists the loads that the next station can take, and keeps the states that they lead to.

Each ready node is either taken or passed over for good, so that every load comes up once. A linked
group is charged in full with its first node, and the load cannot close until the rest have joined.
"""

from .bench import (
    DUE,
    GREW,
    LEFT_MEAN,
    LEFT_VARIANCE,
    LEG,
    MEAN,
    MEAN_SO_FAR,
    NEXT,
    OWED,
    PASSED,
    SHARE_SO_FAR,
    TAKEN,
    VARIANCE,
    lay_out,
    put_back,
    take,
    tightest_row,
)
from .candidates import fill_table, list_side, room_in_steps
from .closing import close_load
from .jit import Array, inlined, outlined, within
from .pouring import SLACK
from .pruning import (
    forced_moves,
    passed_over,
    twin_passed_over,
)
from .records import (
    BACK,
    BOTH,
    COUNT,
    CUT,
    FRONT,
    HIGH,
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

CELLS_PER_STEP = 100
"""A knapsack table is made, or made finer, once the steps so far have cost as much."""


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
    unplaced = lay_out(graph, rules, tactics, bench, states.bits[parent])
    front_count = 0 if side == BACK else list_side(graph, caps, bench, tactics.order, FRONT, 0)
    listed = (
        front_count
        if side == FRONT
        else list_side(graph, caps, bench, tactics.order, BACK, front_count)
    )
    least_mean = bench.left[LEFT_MEAN] - (later + SLACK) * caps.mean
    least_variance = bench.left[LEFT_VARIANCE] - (later + SLACK) * caps.variance
    row = tightest_row(bench)
    least_share = bench.left[row] - later - 1e-5  # The table is in single precision.
    width, step, finer = 0, 1.0, 48 if least_share > 0 and caps.mean > 0 else 0
    counts_moves = caps.moves >= 0
    spare_moves = caps.moves - states.moves[parent]
    forced = forced_moves(graph, caps, rules, bench, level[LOW], level[HIGH]) if counts_moves else 0
    depth = steps = opened_at = 0
    while depth >= 0:
        if finer and steps * CELLS_PER_STEP > finer * listed:
            finer = min(finer, len(bench.table) // (listed + 1) - 2)
            step = max(rules.mean_step, caps.mean / finer) * (1 - 1e-9)
            width = int(caps.mean / step) + 1
            fill_table(graph, rules, bench, listed, row, step, width)
            finest = step < rules.mean_step or (finer + 3) * (listed + 1) > len(bench.table)
            finer = 0 if finest else 6 * finer
        mean, variance, frame = sums[depth, MEAN], sums[depth, VARIANCE], frames[depth]
        room = room_in_steps(caps, sums[depth, MEAN_SO_FAR], variance, step) if width else 0
        node, at = -1, frame[NEXT]
        if (
            _gives_up(tactics, level, steps, most_steps, (steps - opened_at) * (frame[OWED] > 0))
            or stop[0]
        ):
            level[CUT], at, frame[GREW] = 1, listed, 1
        while at < listed and node < 0:
            if width and sums[depth, SHARE_SO_FAR] + bench.table[at * width + room] < least_share:
                break
            candidate, leg, turn = bench.candidates[at], FRONT if at < front_count else BACK, at
            at = at + 1 if bench.placed[candidate] else bench.skip[at]
            if bench.placed[candidate] or bench.waiting[leg, candidate]:
                continue
            if leg == BACK and side == BOTH and bench.waiting[FRONT, candidate] == 0:
                continue  # Its turn was on the front leg.
            owed = bench.joined[graph.group[candidate]] > 0
            if owed or _may_join(graph, caps, rules, bench, candidate, turn, leg, mean, variance):
                taken = frame[TAKEN] + bench.move_cost[candidate]
                affordable = not counts_moves or frame[PASSED] + max(taken, forced) <= spare_moves
                if affordable and max(taken, frame[PASSED]) > tactics.most_moves:
                    level[CUT] = 1
                elif affordable:
                    node, frame[LEG], frames[depth + 1, NEXT] = candidate, leg, turn + 1
                    frames[depth + 1, TAKEN], frames[depth + 1, PASSED] = taken, frame[PASSED]
            if owed or bench.due[candidate]:
                at = listed
            if counts_moves:
                frame[PASSED] += rules.stay[candidate, station]
        frame[NEXT] = at
        if node >= 0:
            take(graph, bench, node, depth, rules.shares[node, row])
            frame[GREW] |= frames[depth + 1, OWED] == frame[OWED] == 0
            opened_at = opened_at if frame[OWED] else steps
            depth, steps = depth + 1, steps + 1
            continue
        complete = frame[OWED] == 0 and frame[DUE] == 0 and level[WINNER] < 0
        full_enough = mean >= least_mean and variance >= least_variance
        full_enough &= sums[depth, SHARE_SO_FAR] >= least_share
        if complete and full_enough and (counts_moves or not frame[GREW]):
            finished = depth == unplaced
            close_load(graph, caps, rules, tactics, states, bench, parent, depth, listed, finished)
        depth -= 1
        if depth >= 0:
            put_back(graph, bench, depth)
    level[STEPS] += steps + (len(graph.mean) + 4 * listed) // 16


@inlined
def _gives_up(tactics: Tactics, level: Array, steps: int, most_steps: int, in_group: int) -> bool:
    """Whether to leave the rest of a branch untried. `in_group` counts the steps since a group
    was opened: one that cannot be completed must not use them all up."""
    if level[WINNER] >= 0:
        return True
    if tactics.all_or_nothing:
        return steps > most_steps
    # The search dies with an empty level, so the first state is worth many more steps.
    patience = 1 if level[COUNT] or level[TRIAL] else 30
    return steps > patience * most_steps or in_group > most_steps // 10 + 12


@inlined
def _may_join(
    graph: Graph,
    caps: LoadCaps,
    rules: Rules,
    bench: Bench,
    node: int,
    at: int,
    leg: int,
    mean: float,
    variance: float,
) -> bool:
    group = graph.group[node]
    if not within(mean + graph.group_mean[group], variance + graph.group_variance[group], caps):
        return False
    if bench.barred[group]:
        return False
    for m in range(graph.member_start[group], graph.member_start[group + 1]):
        member = graph.member[m]
        no_turn_left = max(bench.place[FRONT, member], bench.place[BACK, member]) < at
        if no_turn_left or (member != node and passed_over(bench, member, FRONT, at)):
            return False
    return not twin_passed_over(rules, bench, node, leg, at)
