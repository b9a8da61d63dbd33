"""The commands about things outside the workspace: system dependencies and version control."""

from __future__ import annotations

from rospack_compat.command.query import Command, Query, readable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from rospack_compat.index.package import Package


def _rosdep(query: Query) -> list[str]:
    return _system_keys(query, _package_and_below(query))


def _rosdep0(query: Query) -> list[str]:
    return _system_keys(query, [query.checked_package()])


def _vcs(query: Query) -> Iterator[str]:
    return _version_controls(_package_and_below(query))


def _vcs0(query: Query) -> Iterator[str]:
    return _version_controls([query.checked_package()])


def _package_and_below(query: Query) -> list[Package]:
    package = query.package()
    return [package, *query.below(package)]


def _system_keys(query: Query, packages: list[Package]) -> list[str]:
    keys: set[str] = set()
    for package in readable(packages):
        if package.is_rosbuild:
            keys.update(package.manifest.rosdeps)
        else:
            names = (dependency.name for dependency in query.conditions.dependencies(package))
            keys.update(name for name in names if name and not query.search.find(name))
    return [f"name: {key}" for key in sorted(keys)]


def _version_controls(packages: list[Package]) -> Iterator[str]:
    for package in readable(packages):
        for kind, url in package.manifest.version_controls:
            yield ("" if kind is None else f"type: {kind}") + ("" if url is None else f"\turl: {url}")


COMMANDS = (
    Command("rosdep", _rosdep, "the system dependencies of the package and its dependencies", alias="rosdeps"),
    Command("rosdep0", _rosdep0, "the system dependencies of the package alone", alias="rosdeps0"),
    Command("vcs", _vcs, "the <versioncontrol> tags of the package and its dependencies"),
    Command("vcs0", _vcs0, "the <versioncontrol> tags of the package alone"),
)
