"""Simulated annealing on the excess over the caps. Precedence and links always hold."""

import math
from typing import NamedTuple

from .jit import Array, inlined, kernel, random_below, random_share
from .records import Graph, LoadCaps, Rules


class Floor(NamedTuple):
    """A line being annealed. On a U-line, position p and 2M - 1 - p are the same station."""

    position: Array
    mean: Array
    variance: Array
    excess: Array
    crew: Array
    crew_size: Array
    crew_place: Array
    """Each station's nodes, their number, and each node's index among them."""
    moved: Array
    came_from: Array
    """The nodes of the step being tried, and their positions before it."""
    random: Array


class Heat(NamedTuple):
    steps: int
    first: float
    last: float
    variance_weight: float
    rule_weight: float
    """The cost of an incompatible pair or a broken pin."""
    move_weight: float


@kernel
def anneal(
    graph: Graph, caps: LoadCaps, rules: Rules, floor: Floor, heat: Heat, stop: Array
) -> bool:
    """True, with the balance in `floor.position`, as soon as nothing is over its cap."""
    faults, moves, over = _take_stock(graph, caps, rules, floor, heat)
    temperature = heat.first
    cooling = (heat.last / heat.first) ** (1024 / max(heat.steps, 1024))
    for step in range(heat.steps):
        if over == 0 and faults == 0 and (caps.moves < 0 or moves <= caps.moves):
            return True
        if step & 1023 == 1023:
            temperature *= cooling
            if stop[0]:
                return False
        count = _propose(graph, caps, floor)
        if count == 0:
            continue
        source = _station(caps, floor.came_from[0])
        target = _station(caps, floor.position[floor.moved[0]])
        mean = variance = 0.0
        new_moves = moves
        for m in range(count):
            node = floor.moved[m]
            old, new = _station(caps, floor.came_from[m]), _station(caps, floor.position[node])
            sign = (new == target) - (old == target)
            mean, variance = mean + sign * graph.mean[node], variance + sign * graph.variance[node]
            if caps.moves >= 0:
                new_moves += rules.stay[node, old] - rules.stay[node, new]
        at_source = _excess(
            caps, heat, floor.mean[source] - mean, floor.variance[source] - variance
        )
        at_target = _excess(
            caps, heat, floor.mean[target] + mean, floor.variance[target] + variance
        )
        change = at_source + at_target - floor.excess[source] - floor.excess[target]
        change += heat.move_weight * (new_moves - moves)
        allowance = (
            -temperature * math.log(random_share(floor.random)) if change > 0 or faults else 0.0
        )
        if change > allowance and not faults:
            _swap_back(floor, count)
            continue
        new_faults = faults + _faults_of_step(graph, caps, rules, floor, count)
        _swap_back(floor, count)
        new_faults -= _faults_of_step(graph, caps, rules, floor, count)
        if change + heat.rule_weight * (new_faults - faults) > allowance:
            continue
        _swap_back(floor, count)
        faults, moves = new_faults, new_moves
        if source != target:
            _change_crews(caps, floor, count)
            over += _reload(graph, caps, floor, heat, source) + _reload(
                graph, caps, floor, heat, target
            )
    return over == 0 and faults == 0 and (caps.moves < 0 or moves <= caps.moves)


@inlined
def _station(caps: LoadCaps, position: int) -> int:
    return min(position, 2 * caps.stations - 1 - position)


@inlined
def _excess(caps: LoadCaps, heat: Heat, mean: float, variance: float) -> float:
    """In the line's time unit."""
    safe_time = mean + caps.z * math.sqrt(max(variance, 0.0))
    by_time = max(0.0, safe_time - caps.cycle_time, mean - caps.mean)
    return by_time + heat.variance_weight * max(0.0, variance - caps.variance)


@inlined
def _take_stock(
    graph: Graph, caps: LoadCaps, rules: Rules, floor: Floor, heat: Heat
) -> tuple[int, int, int]:
    """Broken pins and clashes, moves, and stations over a cap."""
    faults = moves = over = 0
    for node in range(len(floor.position)):
        station = _station(caps, floor.position[node])
        _join(floor, node, station)
        faults += _faults_of(graph, caps, rules, floor, node, False)
        if caps.moves >= 0:
            moves += rules.stay[node].sum() - rules.stay[node, station]
    for station in range(caps.stations):
        over += _reload(graph, caps, floor, heat, station)
    return faults, moves, over


@inlined
def _reload(graph: Graph, caps: LoadCaps, floor: Floor, heat: Heat, station: int) -> int:
    """Sum a station afresh, so that no rounding builds up. Returns the change in stations over."""
    mean = variance = 0.0
    for at in range(floor.crew_size[station]):
        mean += graph.mean[floor.crew[station, at]]
        variance += graph.variance[floor.crew[station, at]]
    was_over = floor.excess[station] > 0
    floor.mean[station], floor.variance[station] = mean, variance
    floor.excess[station] = _excess(caps, heat, mean, variance)
    return (floor.excess[station] > 0) - was_over


@inlined
def _faults_of(
    graph: Graph, caps: LoadCaps, rules: Rules, floor: Floor, node: int, both_ways: bool
) -> int:
    """A group's faults are booked on its first node, and a clash on the lower group."""
    group, station = graph.group[node], _station(caps, floor.position[node])
    if graph.member[graph.member_start[group]] != node:
        return 0
    faults = int(rules.pin_row[node] >= 0 and not rules.allowed[rules.pin_row[node], station])
    for c in range(graph.clash_start[group], graph.clash_start[group + 1]):
        other = graph.member[graph.member_start[graph.clash[c]]]
        if both_ways or group < graph.clash[c]:
            faults += _station(caps, floor.position[other]) == station
    return faults


@inlined
def _faults_of_step(graph: Graph, caps: LoadCaps, rules: Rules, floor: Floor, count: int) -> int:
    # Two groups that swap are apart before and after, so no clash is counted twice.
    faults = 0
    for m in range(count):
        faults += _faults_of(graph, caps, rules, floor, floor.moved[m], True)
    return faults


@inlined
def _propose(graph: Graph, caps: LoadCaps, floor: Floor) -> int:
    """Move a group, often in exchange for another. Returns how many nodes moved, if any."""
    node = random_below(floor.random, len(floor.position))
    if random_below(floor.random, 4) == 0:
        # Now and then, seek out a station that is over.
        for _ in range(8):
            if floor.excess[_station(caps, floor.position[node])] > 0:
                break
            node = random_below(floor.random, len(floor.position))
    low, high = _window(graph, caps, floor, node, True)
    position = low + random_below(floor.random, high - low + 1)
    if position == floor.position[node]:
        return 0
    source, target = _station(caps, floor.position[node]), _station(caps, position)
    count = _shift(graph, caps, floor, node, position, 0)
    if source != target and floor.crew_size[target] and random_below(floor.random, 4):
        other = floor.crew[target, random_below(floor.random, floor.crew_size[target])]
        low, high = _window(graph, caps, floor, other, True)
        back = 2 * caps.stations - 1 - source
        on_back = back <= high and (source < low or random_below(floor.random, 2) == 0)
        count = _shift(graph, caps, floor, other, back if on_back else source, count)
    for m in range(count):
        low, high = _window(graph, caps, floor, floor.moved[m], False)
        if not low <= floor.position[floor.moved[m]] <= high:
            _swap_back(floor, count)
            return 0
    return count


@inlined
def _window(
    graph: Graph, caps: LoadCaps, floor: Floor, node: int, outside_group: bool
) -> tuple[int, int]:
    low, high = 0, caps.stations * (2 if graph.u_shaped else 1) - 1
    ignored = graph.group[node] if outside_group else -1
    for arc in range(graph.before_start[node], graph.before_start[node + 1]):
        if graph.group[graph.before[arc]] != ignored:
            low = max(low, floor.position[graph.before[arc]])
    for arc in range(graph.after_start[node], graph.after_start[node + 1]):
        if graph.group[graph.after[arc]] != ignored:
            high = min(high, floor.position[graph.after[arc]])
    return low, high


@inlined
def _shift(graph: Graph, caps: LoadCaps, floor: Floor, node: int, position: int, count: int) -> int:
    """Put the node there, and the rest of its group on either leg of that station."""
    group = graph.group[node]
    for m in range(graph.member_start[group], graph.member_start[group + 1]):
        member = graph.member[m]
        floor.moved[count], floor.came_from[count] = member, floor.position[member]
        across = member != node and random_below(floor.random, 3) == 0
        floor.position[member] = 2 * caps.stations - 1 - position if across else position
        count += 1
    return count


@inlined
def _swap_back(floor: Floor, count: int) -> None:
    """Undo the step, or redo it."""
    for m in range(count):
        node = floor.moved[m]
        floor.position[node], floor.came_from[m] = floor.came_from[m], floor.position[node]


@inlined
def _join(floor: Floor, node: int, station: int) -> None:
    floor.crew[station, floor.crew_size[station]] = node
    floor.crew_place[node] = floor.crew_size[station]
    floor.crew_size[station] += 1


@inlined
def _change_crews(caps: LoadCaps, floor: Floor, count: int) -> None:
    for m in range(count):
        node, old = floor.moved[m], _station(caps, floor.came_from[m])
        floor.crew_size[old] -= 1
        last = floor.crew[old, floor.crew_size[old]]
        floor.crew[old, floor.crew_place[node]] = last
        floor.crew_place[last] = floor.crew_place[node]
        _join(floor, node, _station(caps, floor.position[node]))
