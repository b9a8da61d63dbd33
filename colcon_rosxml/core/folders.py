"""The files below a package's source folder or its share folder."""

import os
from collections.abc import Iterator

IGNORE_MARKERS = frozenset(("COLCON_IGNORE", "CATKIN_IGNORE", "AMENT_IGNORE"))


def source_files(folder: str) -> list[str]:
    """The names of a package's own files, without what editors, Python and colcon leave among them."""
    return sorted(name for name, entry in walk(folder, sources=True) if os.path.isfile(entry.path))


def walk(
    folder: str, *, sources: bool = False, without: tuple[str, ...] = ()
) -> Iterator[tuple[str, os.DirEntry[str]]]:
    """All that is not a folder, named relative to ``folder``. Links to folders are followed, but not in a loop.

    ``without`` names folders to leave out, each with a final slash.
    """
    pending: list[tuple[str, tuple[str, ...]]] = [("", (os.path.realpath(folder),))]
    while pending:
        prefix, above = pending.pop()
        if prefix in without:
            continue
        try:
            entries = list(os.scandir(os.path.join(folder, prefix)))
        except OSError:
            continue
        if sources and prefix and any(entry.name in IGNORE_MARKERS for entry in entries):
            continue
        for entry in entries:
            if sources and (entry.name[0] == "." or entry.name[-1] == "~" or entry.name == "__pycache__"):
                continue
            if entry.is_dir(follow_symlinks=False):
                pending.append((f"{prefix}{entry.name}/", (*above, os.path.join(above[-1], entry.name))))
            elif not (entry.is_symlink() and os.path.isdir(entry.path)):
                yield prefix + entry.name, entry
            elif not _holds_any(real := os.path.realpath(entry.path), above):
                pending.append((f"{prefix}{entry.name}/", (*above, real)))


def upwards(path: str) -> Iterator[str]:
    """A path, and each folder above it."""
    yield path
    while path != (parent := os.path.dirname(path)):
        yield (path := parent)


def tails(name: str) -> list[str]:
    """A relative path, and what is left of it without its first folder, its first two, and so on."""
    return [name.split("/", count)[-1] for count in range(name.count("/") + 1)]


def _holds_any(folder: str, others: tuple[str, ...]) -> bool:
    return any(os.path.commonpath((folder, other)) == folder for other in others)
