from hypothesis import given
from hypothesis import strategies as st

from stalbp_desktop.line import graph

COUNT = 7
any_arcs = st.lists(st.tuples(*[st.integers(0, COUNT - 1)] * 2), max_size=12, unique=True)


def closure(arcs):
    reach = set(arcs)
    for via in range(COUNT):
        reach |= {(a, d) for a, b in reach for c, d in reach if b == via == c}
    return reach


@given(any_arcs)
def test_components_are_the_nodes_that_reach_each_other(arcs):
    reach = closure(arcs)
    mutual = {
        tuple(b for b in range(COUNT) if a == b or {(a, b), (b, a)} <= reach) for a in range(COUNT)
    }
    assert graph.strong_components(COUNT, arcs) == sorted(map(list, mutual))


@given(any_arcs)
def test_the_order_has_every_node_and_breaks_an_arc_only_if_there_is_a_cycle(arcs):
    order = graph.topological_order(COUNT, arcs)
    assert sorted(order) == list(range(COUNT))
    acyclic = all(a != b for a, b in closure(arcs))
    assert all(order.index(a) < order.index(b) for a, b in arcs) == acyclic


def test_the_shortest_path_and_cycle():
    after = graph.successors(5, [(0, 1), (1, 2), (2, 3), (0, 3), (3, 0)])
    assert graph.shortest_path(after, 0, 3) == [0, 3]
    assert graph.shortest_path(after, 0, 0) == [0, 3, 0]
    assert graph.shortest_path(after, 0, 4) is None
