"""The controllers and planning groups that other files declare."""

from collections.abc import Iterable, Iterator
from itertools import islice

from colcon_rosxml.check.robot.variants import packages_around
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.workspace.facts.records import NameKind


def declared_instead(
    file: CheckedFile, kind: NameKind, names: Iterable[str], with_dependencies: bool = False
) -> set[str] | None:
    """Return the names that a file's package declares, if one of ``names`` is surely not among them.

    That is not sure if it declares none, or one that is computed. The common case asks only for the names themselves,
    so that a file is not checked again whenever another one is added.
    """
    workspace = file.workspace

    def packages() -> Iterator[str]:
        return (it.name for it in islice(packages_around(file), None if with_dependencies else 1))

    if all(any(workspace.defines(it, kind, name) for it in packages()) for name in names):
        return None
    if any(workspace.computes_names(it, kind) for it in packages()):
        return None
    return {name for it in packages() for name in workspace.names_in(it, kind)} or None
