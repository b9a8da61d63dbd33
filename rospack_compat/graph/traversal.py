"""Follows dependencies as rospack does, but visits each package once and never recurses."""

from __future__ import annotations

from itertools import filterfalse

from rospack_compat.errors import CycleError, ManifestError, RospackError
from rospack_compat.index.conditions import Conditions
from rospack_compat.index.package import followed_dependencies

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Collection, Iterable, Iterator

    from rospack_compat.index.package import Package
    from rospack_compat.index.search import Search

    Edges = Callable[[Package], Iterable[Package]]


class Traversal:
    """The dependencies on one search path. What cannot be resolved is left out and noted in ``errors``."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.conditions = Conditions(search.environ, search.cache)
        self.errors: list[RospackError] = []
        self._direct: dict[str, list[Package]] = {}

    def direct(self, package: Package) -> list[Package]:
        """Return the package's dependencies in the order of declaration."""
        resolved = self._direct.get(package.name)
        if resolved is None:
            names = self._needs(package, self.errors)
            resolved = self._direct[package.name] = self.search.find_all(names)
            if package.name in names:
                resolved.remove(package)
            if len(resolved) < len(names):
                self._note_unresolved(package, names)
        return resolved

    def below(self, package: Package) -> list[Package]:
        """Return everything that the package needs, dependencies first. Raises CycleError."""
        return depth_first([package], self.direct)[1][:-1]

    def dependents(self, package: Package, *, transitive: bool) -> list[Package]:
        """Return the packages that need this one, sorted by name. Broken manifests and cycles are no error."""
        users: dict[str, list[Package]] = {}
        for user in self.search.packages().values():
            for name in self._needs(user, []):
                users.setdefault(name, []).append(user)
        found = users.get(package.name, [])
        if transitive:
            found = depth_first(found, lambda used: users.get(used.name, ()), allow_cycles=True)[0]
        return sorted((user for user in found if user.name != package.name), key=lambda user: user.name)

    def tree(self, package: Package) -> Iterator[list[Package]]:
        """Yield every path that starts at the package, a parent's before its children's."""
        self.below(package)
        return _paths(package, self.direct)

    def chains(self, package: Package, target: Package) -> Iterator[list[Package]]:
        """Yield every path from the package to the target. No time goes into paths that lead elsewhere."""
        leading = {target.name}
        for candidate in self.below(package):
            if any(dependency.name in leading for dependency in self.direct(candidate)):
                leading.add(candidate.name)
        paths = _paths(package, lambda step: [onward for onward in self.direct(step) if onward.name in leading])
        return (path for path in paths if path[-1].name == target.name)

    def _needs(self, package: Package, errors: list[RospackError]) -> Collection[str]:
        try:
            return dict.fromkeys(followed_dependencies(package, self._holds))
        except ManifestError as error:
            errors.append(error)
            return ()

    def _holds(self, condition: str, package: Package) -> bool:
        try:
            return self.conditions.holds(condition, package.manifest_path)
        except ManifestError as error:
            error.line = next((tag.line for tag in package.manifest.dependencies if tag.condition == condition), None)
            raise

    def _note_unresolved(self, package: Package, names: Iterable[str]) -> None:
        for name in names:
            # In package.xml a name that is no package is a system dependency.
            if name == package.name or (package.is_rosbuild and not self.search.find(name)):
                self.errors.append(self._unresolved(package, name))

    def _unresolved(self, package: Package, name: str) -> RospackError:
        path = package.manifest_path
        line = next((tag.line for tag in package.manifest.dependencies if tag.name == name), None)
        if not name:
            return ManifestError("<depend> has no 'package' attribute", path, line)
        if name == package.name:
            return CycleError(f"package '{name}' depends on itself", path, line)
        message = f"package '{package.name}' depends on non-existent package '{name}'"
        return RospackError(message, path, line, self.search.hint_for(name))


def depth_first(
    starts: Iterable[Package], edges: Edges, *, allow_cycles: bool = False
) -> tuple[list[Package], list[Package]]:
    """Return the starts and all that they lead to, each once: in pre-order, and in post-order."""
    entered: list[Package] = []
    # A search gives one object for each name. These two are sets that keep their order.
    path: dict[Package, None] = {}
    left: dict[Package, None] = {}
    is_left = left.__contains__
    pending = [filterfalse(is_left, starts)]
    while pending:
        for package in pending[-1]:
            if package not in path:
                entered.append(package)
                path[package] = None
                pending.append(filterfalse(is_left, edges(package)))
                break
            if not allow_cycles:
                raise _cycle(list(path), package)
        else:
            pending.pop()
            if path:
                left[path.popitem()[0]] = None
    return entered, list(left)


def _cycle(path: list[Package], again: Package) -> CycleError:
    names = [package.name for package in path]
    closing = path[-1]
    line = next((tag.line for tag in closing.manifest.dependencies if tag.name == again.name), None)
    cycle = " -> ".join([*names[names.index(again.name) :], again.name])
    return CycleError(f"circular dependency: {cycle}", closing.manifest_path, line)


def _paths(start: Package, edges: Edges) -> Iterator[list[Package]]:
    """Yield every path. There may be very many, so one list is changed in place and yielded each time."""
    path = [start]
    pending = [iter(edges(start))]
    while pending:
        if step := next(pending[-1], None):
            path.append(step)
            pending.append(iter(edges(step)))
            yield path
        else:
            path.pop()
            pending.pop()
