"""The dependencies between packages as a networkx graph, and its cycles."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache, reduce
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
    combined = cache(lambda declared: tuple(kind for kind in KINDS if kind in kinds and kind in declared))
    for name, dependencies in direct_dependencies(by_name.values(), environ).items():
        if dependencies.error:
            graph.nodes[name]["error"] = dependencies.error
        edges: dict[str, tuple[tuple[str, ...], int | None]] = {}
        for tag in dependencies.tags:
            earlier, line = edges.get(tag.name) or ((), tag.line)
            if tag.name in by_name and (declared := combined(earlier + tag.kinds)):
                edges[tag.name] = declared, line
        for needed, (declared, line) in edges.items():
            graph.add_edge(name, needed, kinds=declared, line=line)
    return graph


def tangles(graph: networkx.DiGraph[str]) -> list[list[str]]:
    """Return each group of packages that all depend on one another, sorted. Every edge within one is on a cycle."""
    groups = networkx.strongly_connected_components(graph)
    return sorted(sorted(group) for group in groups if len(group) > 1 or graph.has_edge(*group, *group))


def cycles(graph: networkx.DiGraph[str]) -> list[list[str]]:
    """Return a shortest cycle through the first name of each tangle, as ``[a, b, a]``. All would be too many."""
    found = []
    for group in tangles(graph):
        paths = networkx.single_source_shortest_path(graph.subgraph(group), group[0])
        closing = (paths[name] for name in group if graph.has_edge(name, group[0]))
        found.append([*min(closing, key=len), group[0]])
    return found


def around(graph: networkx.DiGraph[str], name: str, depth: int | None, *, reverse: bool) -> networkx.DiGraph[str]:
    """Return a package and what it needs, or with ``reverse`` what needs it, up to ``depth`` steps away."""
    near = networkx.single_source_shortest_path_length(graph.reverse(copy=False) if reverse else graph, name, depth)
    return networkx.DiGraph(graph.subgraph(near))


def cyclic_edges(graph: networkx.DiGraph[str]) -> set[tuple[str, str]]:
    return {edge for group in tangles(graph) for edge in graph.subgraph(group).edges}


def implied_edges(graph: networkx.DiGraph[str]) -> set[tuple[str, str]]:
    """Return the edges that a longer path makes needless. One on a cycle never is. No path has a test dependency."""
    passing_on = _passing_on(graph)
    # Sets of groups are bits, since networkx's transitive_reduction walks the graph again for each package.
    number_of: dict[str, int] = {}
    beyond: list[int] = []
    reached_by: dict[str, int] = {}
    for number, group in enumerate(_groups_from_the_bottom(passing_on)):
        number_of |= dict.fromkeys(group, number)
        beyond.append(0)
        for name in group:
            below = {number_of[needed] for needed in passing_on.successors(name)} - {number}
            reached_by[name] = reduce(or_, (beyond[other] for other in below), 0)
            beyond[number] |= reached_by[name] | sum(1 << other for other in below)
    implied = {(name, needed) for name, needed in graph.edges if reached_by[name] >> number_of[needed] & 1}
    return implied - cyclic_edges(graph)


def layer_count(graph: networkx.DiGraph[str]) -> int:
    """Return how many packages the longest chain has. A tangle counts as one."""
    layers: dict[str, int] = {}
    for group in _groups_from_the_bottom(graph):
        below = (layers.get(needed, 0) for name in group for needed in graph.successors(name))
        layers |= dict.fromkeys(group, 1 + max(below, default=0))
    return max(layers.values(), default=1)


def is_passed_on(kinds: Collection[str]) -> bool:
    """Tell whether the users of a package also need a dependency of these kinds."""
    return "build" in kinds or "run" in kinds


def _passing_on(graph: networkx.DiGraph[str]) -> networkx.DiGraph[str]:
    """Return the graph without the edges that are only for tests or documentation."""
    edges = [(name, needed) for name, needed, edge in graph.edges(data=True) if is_passed_on(edge["kinds"])]
    if len(edges) == graph.number_of_edges():
        return graph
    passing_on: networkx.DiGraph[str] = networkx.DiGraph(edges)
    passing_on.add_nodes_from(graph)
    return passing_on


def _groups_from_the_bottom(graph: networkx.DiGraph[str]) -> Iterator[set[str]]:
    """Yield each tangle, and each other package alone, after all that it needs. Tarjan's search gives this order."""
    return networkx.strongly_connected_components(graph)
