"""The commands that tell what a package depends on, and what depends on it."""

from __future__ import annotations

from rospack_compat.command.query import Command, Query, names_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


def _depends(query: Query) -> list[str]:
    return names_of(query.below(query.package()))


def _depends1(query: Query) -> list[str]:
    return names_of(query.direct(query.checked_package()))


def _manifests(query: Query) -> list[str]:
    return [package.manifest_path for package in query.below(query.package())]


def _msgsrv(query: Query) -> list[str]:
    from rospack_compat.exports.tags import generated_markers

    return [marker for package in query.below(query.package()) for marker in generated_markers(package)]


def _indent(query: Query) -> Iterator[str]:
    return ("  " * (len(path) - 2) + path[-1].name for path in query.tree(query.package()))


def _why(query: Query) -> Iterator[str]:
    package, target = query.package(), query.search.require(query.options["target"])
    chains = query.chains(package, target)
    yield f"Dependency chains from {package.name} to {target.name}:"
    for chain in chains:
        yield f"* {' -> '.join(names_of(chain))} "


def _depends_on(query: Query) -> list[str]:
    return names_of(query.dependents(query.package(), transitive=True))


def _depends_on1(query: Query) -> list[str]:
    return names_of(query.dependents(query.package(), transitive=False))


def _langs(query: Query) -> list[str]:
    disabled = query.search.environ.get("ROS_LANG_DISABLE", "").split(":")
    languages = names_of(query.dependents(query.search.require("roslang"), transitive=False))
    return [name for name in languages if name not in disabled]


COMMANDS = (
    Command("depends", _depends, "all that the package depends on, dependencies first", alias="deps"),
    Command("depends1", _depends1, "what the package depends on directly", alias="deps1"),
    Command("depends-manifests", _manifests, "the manifests of its dependencies", alias="deps-manifests", joined=True),
    Command("depends-msgsrv", _msgsrv, "the files that mark their generated code", alias="deps-msgsrv", joined=True),
    Command("depends-indent", _indent, "its dependencies as a tree", alias="deps-indent"),
    Command("depends-why", _why, "each chain from it to TARGET", "--target=TARGET [package]", alias="deps-why"),
    Command("depends-on", _depends_on, "all that depends on the package"),
    Command("depends-on1", _depends_on1, "what depends on the package directly"),
    Command("langs", _langs, "the client libraries: packages that depend directly on roslang", "", joined=True),
)
