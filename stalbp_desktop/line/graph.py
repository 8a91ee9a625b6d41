"""Directed graphs on nodes 0..n-1. Nothing recurses: a chain may be 5,000 tasks long."""

import heapq
from collections import deque
from collections.abc import Iterable, Sequence

Pair = tuple[int, int]


def both_ways(pairs: Iterable[Pair]) -> list[Pair]:
    return [arc for a, b in pairs for arc in ((a, b), (b, a))]


def successors(count: int, arcs: Iterable[Pair]) -> list[list[int]]:
    after: list[list[int]] = [[] for _ in range(count)]
    for a, b in arcs:
        after[a].append(b)
    return after


def predecessors(count: int, arcs: Iterable[Pair]) -> list[list[int]]:
    before: list[list[int]] = [[] for _ in range(count)]
    for a, b in arcs:
        before[b].append(a)
    return before


def topological_order(count: int, arcs: Sequence[Pair]) -> list[int]:
    """The lowest ready node goes first. Nodes on or behind a cycle come last."""
    after = successors(count, arcs)
    waiting = [len(before) for before in predecessors(count, arcs)]
    ready = [node for node in range(count) if not waiting[node]]
    order = []
    while ready:
        order.append(heapq.heappop(ready))
        for node in after[order[-1]]:
            waiting[node] -= 1
            if not waiting[node]:
                heapq.heappush(ready, node)
    return order + [node for node in range(count) if waiting[node]]


def strong_components(count: int, arcs: Sequence[Pair]) -> list[list[int]]:
    """Kosaraju's algorithm. Each component is sorted, and so is the list of them."""
    before, taken, components = predecessors(count, arcs), [False] * count, []
    for root in reversed(_finishing_order(successors(count, arcs))):
        if taken[root]:
            continue
        taken[root] = True
        component = [root]
        for member in component:
            for node in before[member]:
                if not taken[node]:
                    taken[node] = True
                    component.append(node)
        component.sort()
        components.append(component)
    return sorted(components)


def _finishing_order(after: list[list[int]]) -> list[int]:
    """The order in which a depth-first search leaves the nodes. It uses up `after`."""
    seen, finished = [False] * len(after), []
    for root in range(len(after)):
        if seen[root]:
            continue
        seen[root], path = True, [root]
        while path:
            untried = after[path[-1]]
            if not untried:
                finished.append(path.pop())
            elif not seen[node := untried.pop()]:
                seen[node] = True
                path.append(node)
    return finished


def shortest_path(after: Sequence[Sequence[int]], start: int, end: int) -> list[int] | None:
    """A path of at least one arc, both ends included; a cycle when they are the same node."""
    came_from: dict[int, int] = {}
    queue = deque([start])
    while queue and end not in came_from:
        here = queue.popleft()
        for node in after[here]:
            if node not in came_from:
                came_from[node] = here
                queue.append(node)
    if end not in came_from:
        return None
    path = [end, came_from[end]]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return path[::-1]
