"""Small random lines, and every legal balance of one, found without any of the solver's ideas."""

import itertools
import math

from hypothesis import strategies as st

from stalbp_desktop.line import Balance, Layout, Line, Station, Task, evaluate


@st.composite
def small_lines(draw, most_tasks=6, zoning=True, pins=False, current=False):
    """Means are at most 9 and spreads at most 2, so any task fits in 13 s at z = 2."""
    count = draw(st.integers(2, most_tasks))
    ids = draw(st.permutations([str(i + 1) for i in range(count)]))
    pairs = st.sampled_from(list(itertools.combinations(ids, 2)))
    arcs = draw(st.sets(pairs, max_size=count + 1))
    links = draw(st.sets(pairs, max_size=2 if zoning else 0))
    clashes = draw(st.sets(pairs, max_size=2 if zoning else 0))
    stations = st.integers(1, 4)
    tasks = [
        Task(
            task,
            mean=draw(st.sampled_from([0, 1, 2, 2.5, 3, 3, 4, 4.1, 5, 6, 7, 9])),
            std_dev=draw(st.sampled_from([0, 0.3, 0.5, 1, 1, 2])),
            predecessors=sorted(a for a, b in arcs if b == task),
            linked_with=sorted(a for a, b in links if b == task),
            incompatible_with=sorted(a for a, b in clashes if b == task),
            current_station=draw(stations) if current else None,
            allowed_stations=sorted(
                draw(st.sets(stations, max_size=2)) if pins and draw(st.booleans()) else ()
            ),
        )
        for task in sorted(ids)
    ]
    return Line(tuple(tasks))


def legal_balances(line, settings, most_stations=None):
    """The evaluation of each legal way to share the tasks out, by rising number of stations.

    Stations are left empty only where their numbers matter: with pins or current stations.
    """
    numbers = [k for t in line.tasks for k in (*t.allowed_stations, t.current_station) if k]
    for count in range(1, (most_stations or len(line.tasks) + max(numbers, default=0)) + 1):
        yield from legal_balances_on(line, settings, count, allow_empty=bool(numbers))


def legal_balances_on(line, settings, count, allow_empty=True):
    """Those whose highest station in use is `count`."""
    order = [line.tasks[i] for i in line.work_order]
    positions = range(2 * count if settings.layout == Layout.U else count)
    seen = set()

    def station(position):
        return min(position, 2 * count - 1 - position)

    def zoning_holds(placed):
        at = {line.index[task]: station(position) for task, position in placed.items()}
        return all(
            (at[a] == at[b]) == together
            for pairs, together in ((line.links, True), (line.incompatibilities, False))
            for a, b in pairs
            if a in at and b in at
        )

    def extend(placed):
        unused = count - len({station(position) for position in placed.values()})
        if not zoning_holds(placed) or (not allow_empty and unused > len(order) - len(placed)):
            return
        if len(placed) == len(order):
            yield placed
            return
        task = order[len(placed)]
        for position in positions[max((placed[p] for p in task.predecessors), default=0) :]:
            if task.allowed_stations and station(position) + 1 not in task.allowed_stations:
                continue
            mates = [
                t for t in order if t.id in placed and station(placed[t.id]) == station(position)
            ]
            mean = sum(t.mean for t in (task, *mates))
            spread = math.hypot(*(t.std_dev for t in (task, *mates)))
            if mean + settings.z * spread <= settings.cycle_time * (1 + 1e-9):
                yield from extend(placed | {task.id: position})

    for placed in extend({}):
        shared_out = tuple(map(station, placed.values()))
        in_use = set(shared_out)
        if (
            shared_out in seen
            or count - 1 not in in_use
            or not (allow_empty or len(in_use) == count)
        ):
            continue
        seen.add(shared_out)
        legs = [tuple(t for t, p in placed.items() if p == leg) for leg in range(2 * count)]
        balance = Balance(tuple(Station(legs[k], legs[-1 - k]) for k in range(count)))
        evaluation = evaluate(line, settings, balance)
        if evaluation.legal:
            yield evaluation
