from itertools import pairwise

import networkx
from hypothesis import given
from hypothesis import strategies as st

from rospack_compat.graph.network import cycles, implied_edges

NAMES = st.sampled_from("abcdef")
GRAPHS = st.lists(st.tuples(NAMES, NAMES, st.sampled_from([{"kinds": ("run",)}, {"kinds": ("test",)}])), max_size=12)


@given(GRAPHS.map(networkx.DiGraph))
def test_leaving_out_implied_edges_keeps_what_reaches_what(graph):
    reduced = graph.copy()
    reduced.remove_edges_from(implied_edges(graph))
    assert all(networkx.descendants(reduced, name) == networkx.descendants(graph, name) for name in graph)


@given(GRAPHS.map(networkx.DiGraph))
def test_cycles_are_found_where_there_are_some(graph):
    found = cycles(graph)
    assert bool(found) != networkx.is_directed_acyclic_graph(graph)
    assert all(cycle[0] == cycle[-1] and set(pairwise(cycle)) <= set(graph.edges) for cycle in found)
