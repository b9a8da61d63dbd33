"""What keeps colcon from putting the packages of a workspace in order."""

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.core.diagnostics import Diagnostic, Place, Related
from rospack_compat import Package
from rospack_compat.graph.dependencies import direct_dependencies

DUPLICATE_PACKAGE = Rule(
    "duplicate-package",
    "error",
    """Two packages have one name.

    colcon refuses to build the workspace.
    """,
)
DEPENDENCY_CYCLE = Rule(
    "dependency-cycle",
    "error",
    """Packages depend on each other in a circle.

    colcon finds no order to build them in.
    """,
)


@hooks.workspace
def check_workspace(packages: Sequence[Package], checked: Collection[str]) -> Iterator[Diagnostic]:
    """Namesakes and cycles among ``packages``, as far as they touch one whose name is ``checked``."""
    first: dict[str, Package] = {}
    for package in packages:
        if (other := first.setdefault(package.name, package)) is not package and package.name in checked:
            message, note = f"there are two packages named '{package.name}'", f"the other is in {other.folder}"
            fix = "rename one, or put an empty file COLCON_IGNORE or CATKIN_IGNORE into its folder"
            yield DUPLICATE_PACKAGE.at(Place(package.manifest_path, 1), message, fix, notes=[note])
    if _has_cycle(packages):
        yield from _cycles(packages, first, checked)


def _has_cycle(packages: Sequence[Package]) -> bool:
    """Return whether there is a cycle. This is much quicker than importing what names the cycles."""
    needs = direct_dependencies(packages, os.environ)
    try:
        TopologicalSorter({name: it.names() for name, it in needs.items()}).prepare()
    except CycleError:
        return True
    return False


def _cycles(
    packages: Sequence[Package], first: Mapping[str, Package], checked: Collection[str]
) -> Iterator[Diagnostic]:
    from rospack_compat.graph.network import cycles, dependency_graph, tangles

    graph = dependency_graph(packages, os.environ, ("build", "run", "test"))
    for group, cycle in zip(tangles(graph), cycles(graph), strict=True):
        if any(name in checked for name in group):
            edges = pairwise(cycle)
            places = [Place(first[edge[0]].manifest_path, graph.edges[edge]["line"]) for edge in edges]
            related = [Related("", place, f"names '{name}'") for place, name in zip(places, cycle[1:], strict=True)]
            message = f"the packages {' -> '.join(cycle)} depend on each other"
            fix = "remove one of these dependencies, or move what both need into a new package"
            yield DEPENDENCY_CYCLE.at(places[0], message, fix, related=related[1:])
