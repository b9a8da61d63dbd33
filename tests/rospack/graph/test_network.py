from itertools import pairwise

import networkx
from hypothesis import given
from hypothesis import strategies as st

from rospack_compat.graph.network import cycles, implied_edges, layer_count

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


@given(GRAPHS.map(networkx.DiGraph))
def test_the_layers_are_those_of_the_longest_chain(graph):
    assert layer_count(graph) == networkx.dag_longest_path_length(networkx.condensation(graph)) + 1


@given(st.sets(st.tuples(NAMES, NAMES).filter(lambda edge: edge[0] < edge[1]), max_size=12))
def test_without_cycles_every_implied_edge_is_found(edges):
    graph = networkx.DiGraph((*edge, {"kinds": ("run",)}) for edge in edges)
    assert edges - implied_edges(graph) == set(networkx.transitive_reduction(graph).edges)
