"""The dependencies between packages as a networkx graph, and its cycles."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

import networkx

from rospack_compat.conditions import Conditions
from rospack_compat.errors import ManifestError
from rospack_compat.package import Package

KINDS = ("build", "run", "test", "doc")


def dependency_graph(
    packages: Iterable[Package], environ: Mapping[str, str], kinds: Collection[str] = KINDS
) -> networkx.DiGraph[str]:
    """An edge leads from a package to each of these packages that it needs. The first of any namesakes counts.

    A node has ``package``, and ``error`` if its manifest is broken. An edge has its ``kinds`` and the
    ``line`` that first declares it.
    """
    conditions = Conditions(environ)
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    for package in packages:
        if package.name not in graph:
            graph.add_node(package.name, package=package)
    for name, node in graph.nodes.items():
        try:
            dependencies = conditions.dependencies(node["package"], kinds)
        except ManifestError as error:
            node["error"] = error
            continue
        for dependency in dependencies:
            if dependency.name in graph:
                edge = graph.get_edge_data(name, dependency.name, {"kinds": (), "line": dependency.line})
                declared = tuple(kind for kind in KINDS if kind in kinds and kind in edge["kinds"] + dependency.kinds)
                graph.add_edge(name, dependency.name, kinds=declared, line=edge["line"])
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
