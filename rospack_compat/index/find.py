"""What ``$(find name)`` means. This is on the start-up path of ``rosxml xacro``, so it imports little."""

from __future__ import annotations

import os
from _thread import allocate_lock

from rospack_compat.index.crawl import ament_names, ament_share, split_search_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Mapping

    _ByName = Callable[[str], str | None]


class PackageLookup:
    """Looks in ROS_PACKAGE_PATH, AMENT_PREFIX_PATH, then the package and the workspace that enclose ``near``.

    It touches no file until it is asked, remembers its answers, and may be shared between threads.
    """

    def __init__(self, environ: Mapping[str, str], near: str | None = None) -> None:
        self._unopened = _places(dict(environ), near and os.path.abspath(near))
        self._opened: list[_Place] = []
        self._answers: dict[str, str | None] = {}
        self._lock = allocate_lock()

    def locate(self, name: str) -> str | None:
        """Return the package's folder, or its share folder if it is installed."""
        with self._lock:
            if name not in self._answers:
                self._answers[name] = next(filter(None, (place.locate(name) for place in self._each_place())), None)
            return self._answers[name]

    def names(self) -> list[str]:
        """Return every name that ``locate`` finds, sorted."""
        with self._lock:
            return sorted({name for place in self._each_place() for name in place.names()})

    def hidden_hint(self, name: str) -> str | None:
        """Return a hint that names the marker file, such as COLCON_IGNORE, that hides a package, if one does."""
        with self._lock:
            return next(filter(None, (place.hidden_hint(name) for place in self._each_place())), None)

    def _each_place(self) -> Iterator[_Place]:
        yield from self._opened
        for place in self._unopened:
            self._opened.append(place)
            yield place


class _Place:
    """Somewhere to look for packages. It answers the three questions of a :class:`PackageLookup`."""

    def __init__(self, locate: _ByName, names: Callable[[], Iterable[str]], hint: _ByName = lambda name: None) -> None:
        self.locate, self.names, self.hidden_hint = locate, names, hint


def _crawled(environ: Mapping[str, str], roots: list[str], colcon: bool = False) -> _Place:
    from rospack_compat.index.search import Search

    search = Search(environ, roots, colcon=colcon)

    def locate(name: str) -> str | None:
        with search:
            return package.folder if (package := search.find(name)) else None

    return _Place(locate, search.packages, search.hidden_hint)


def _installed(prefixes: list[str]) -> _Place:
    return _Place(
        lambda name: next(filter(None, (ament_share(prefix, name) for prefix in prefixes)), None),
        lambda: (name for prefix in prefixes for name in ament_names(prefix)),
    )


def _places(environ: Mapping[str, str], near: str | None) -> Iterator[_Place]:
    if roots := split_search_path(environ.get("ROS_PACKAGE_PATH")):
        yield _crawled(environ, roots)
    yield _installed(split_search_path(environ.get("AMENT_PREFIX_PATH")))
    if near is None:
        return
    from rospack_compat.index.enclosing import enclosing_package, enclosing_workspace, source_roots, subfolders

    if package := enclosing_package(near):
        folders = {package.name: package.folder}
        yield _Place(folders.get, folders.keys)
    if workspace := enclosing_workspace(near):
        yield _crawled(environ, source_roots(workspace), colcon=True)
        install = os.path.join(workspace, "install")
        yield _installed([install, *subfolders(install)])
