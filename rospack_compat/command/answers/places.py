"""The commands that tell where packages are."""

from __future__ import annotations

from os.path import realpath

from rospack_compat.command.query import Command, Query

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


def _find(query: Query) -> list[str]:
    return [query.package().folder]


def _list(query: Query) -> list[str]:
    return [f"{name} {package.folder}" for name, package in sorted(query.search.packages().items())]


def _list_names(query: Query) -> list[str]:
    return sorted(query.search.packages())


def _list_duplicates(query: Query) -> Iterator[str]:
    by_name: dict[str, list[str]] = {}
    for package in query.search.copies():
        by_name.setdefault(package.name, []).append(package.folder)
    for name, folders in sorted(item for item in by_name.items() if len(item[1]) > 1):
        # A share folder can be reached both as a root and through its ament prefix.
        distinct: dict[str, str] = {}
        for folder in folders:
            distinct.setdefault(realpath(folder), f"- {folder}")
        if len(distinct) > 1:
            yield from (name, *distinct.values())


COMMANDS = (
    Command("find", _find, "the folder of the package"),
    Command("list", _list, "the name and folder of every package", ""),
    Command("list-names", _list_names, "the name of every package", ""),
    Command("list-duplicates", _list_duplicates, "names that several packages have, with their folders", ""),
)
