"""The dependencies between packages as a networkx graph, and its cycles."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from functools import reduce
from operator import or_

import networkx

from rospack_compat.graph.dependencies import COLCON_KINDS, direct_dependencies
from rospack_compat.index.package import Package
from rospack_compat.manifest import KINDS


def dependency_graph(
    packages: Iterable[Package], environ: Mapping[str, str], kinds: Collection[str] = COLCON_KINDS
) -> networkx.DiGraph[str]:
    """Return a graph with an edge from each package to each of these packages that it needs, as colcon counts.

    Of packages with the same name, the first counts. A node has ``package``, and ``error`` if its manifest
    is broken. An edge has its ``kinds`` and the ``line`` that first declares it.
    """
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    by_name: dict[str, Package] = {}
    for package in packages:
        by_name.setdefault(package.name, package)
    graph.add_nodes_from((name, {"package": package}) for name, package in by_name.items())
    wanted = [kind for kind in KINDS if kind in kinds]
    for name, dependencies in direct_dependencies(by_name.values(), environ).items():
        if dependencies.error:
            graph.nodes[name]["error"] = dependencies.error
        for tag in dependencies.tags:
            if tag.name in by_name:
                edge = graph.get_edge_data(name, tag.name, {"kinds": (), "line": tag.line})
                if declared := tuple(kind for kind in wanted if kind in edge["kinds"] + tag.kinds):
                    graph.add_edge(name, tag.name, kinds=declared, line=edge["line"])
    return graph


def tangles(graph: networkx.DiGraph[str]) -> list[list[str]]:
    """Each group of packages that all depend on one another, sorted. Every edge within one is on a cycle."""
    groups = (sorted(group) for group in networkx.strongly_connected_components(graph))
    return sorted(group for group in groups if len(group) > 1 or graph.has_edge(group[0], group[0]))


def cycles(graph: networkx.DiGraph[str]) -> list[list[str]]:
    """A shortest cycle through the first name of each tangle, as ``[a, b, a]``: there can be too many to list all."""
    found = []
    for group in tangles(graph):
        paths = networkx.single_source_shortest_path(graph.subgraph(group), group[0])
        closing = (paths[name] for name in group if graph.has_edge(name, group[0]))
        found.append([*min(closing, key=len), group[0]])
    return found


def around(graph: networkx.DiGraph[str], name: str, depth: int | None, *, reverse: bool) -> networkx.DiGraph[str]:
    """A package and what it depends on, or with ``reverse`` what depends on it, up to so many steps away."""
    near = networkx.single_source_shortest_path_length(graph.reverse(copy=False) if reverse else graph, name, depth)
    return networkx.DiGraph(graph.subgraph(near))


def cyclic_edges(graph: networkx.DiGraph[str]) -> set[tuple[str, str]]:
    return {edge for group in tangles(graph) for edge in graph.subgraph(group).edges}


def implied_edges(graph: networkx.DiGraph[str]) -> set[tuple[str, str]]:
    """Edges that a longer path makes redundant. An edge on a cycle never is, nor does a test dependency pass on."""
    passing_on = graph.edge_subgraph(edge for edge in graph.edges if is_passed_on(graph, edge))
    groups = networkx.condensation(passing_on)
    group_of: dict[str, int] = groups.graph.get("mapping", {})
    # Sets of groups as bits, since networkx's transitive_reduction walks the graph again for each package.
    beyond: dict[int, int] = {}
    for group in reversed(list(networkx.topological_sort(groups))):
        beyond[group] = reduce(or_, (beyond[onward] | 1 << onward for onward in groups[group]), 0)
    implied = set()
    for name in passing_on:
        others = (group_of[needed] for needed in passing_on[name] if group_of[needed] != group_of[name])
        reached = reduce(or_, (beyond[group] for group in others), 0)
        implied |= {(name, needed) for needed in graph[name] if needed in group_of and reached >> group_of[needed] & 1}
    return implied - cyclic_edges(graph)


def layer_count(graph: networkx.DiGraph[str]) -> int:
    """How many packages the longest chain has, with a tangle counted as one."""
    return int(networkx.dag_longest_path_length(networkx.condensation(graph))) + 1


def is_passed_on(graph: networkx.DiGraph[str], edge: tuple[str, str]) -> bool:
    """Whether the users of a package need this dependency too."""
    return not {"build", "run"}.isdisjoint(graph.edges[edge]["kinds"])
