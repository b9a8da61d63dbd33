"""What each rospack command prints. Modules that only some commands need are imported by those."""

from __future__ import annotations

from rospack_compat.errors import ManifestError, RospackError
from rospack_compat.graph.traversal import Traversal, depth_first

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Mapping

    from rospack_compat.exports.tags import Exports
    from rospack_compat.index.package import Package
    from rospack_compat.index.search import Search


class Query(Traversal):
    """One run of a command. A method gives its items; it raises, or adds to ``errors`` and goes on."""

    def __init__(self, search: Search, command: str, options: Mapping[str, str]) -> None:
        super().__init__(search)
        self._command = command
        self._options = options

    def find(self) -> Iterator[str]:
        yield self._subject().folder

    def list_folders(self) -> Iterable[str]:
        return [f"{name} {package.folder}" for name, package in sorted(self.search.packages().items())]

    def list_names(self) -> Iterable[str]:
        return sorted(self.search.packages())

    def list_duplicates(self) -> Iterator[str]:
        from os.path import realpath

        namesakes: dict[str, list[str]] = {}
        for package in self.search.copies():
            namesakes.setdefault(package.name, []).append(package.folder)
        for name, folders in sorted(item for item in namesakes.items() if len(item[1]) > 1):
            # A share folder can be reached both as a root and through its ament prefix.
            distinct: dict[str, str] = {}
            for folder in folders:
                distinct.setdefault(realpath(folder), f"- {folder}")
            if len(distinct) > 1:
                yield from (name, *distinct.values())

    def depends(self) -> Iterable[str]:
        return _names(self.below(self._subject()))

    def depends1(self) -> Iterable[str]:
        return _names(self.direct(self._checked_subject()))

    def depends_manifests(self) -> Iterable[str]:
        return [package.manifest_path for package in self.below(self._subject())]

    def depends_msgsrv(self) -> Iterable[str]:
        from rospack_compat.exports.tags import generated_markers

        return [marker for package in self.below(self._subject()) for marker in generated_markers(package)]

    def depends_indent(self) -> Iterable[str]:
        return ("  " * (len(path) - 2) + path[-1].name for path in self.tree(self._subject()))

    def depends_why(self) -> Iterator[str]:
        subject, target = self._subject(), self.search.require(self._options["target"])
        chains = self.chains(subject, target)
        yield f"Dependency chains from {subject.name} to {target.name}:"
        for chain in chains:
            yield f"* {' -> '.join(_names(chain))} "

    def depends_on(self) -> Iterable[str]:
        return _names(self.dependents(self._subject(), transitive=True))

    def depends_on1(self) -> Iterable[str]:
        return _names(self.dependents(self._subject(), transitive=False))

    def langs(self) -> Iterable[str]:
        disabled = self.search.environ.get("ROS_LANG_DISABLE", "").split(":")
        languages = _names(self.dependents(self.search.require("roslang"), transitive=False))
        return [name for name in languages if name not in disabled]

    def rosdep(self) -> Iterable[str]:
        return self._system_keys(self._subject_and_below())

    def rosdep0(self) -> Iterable[str]:
        return self._system_keys([self._checked_subject()])

    def vcs(self) -> Iterable[str]:
        return _version_controls(self._subject_and_below())

    def vcs0(self) -> Iterable[str]:
        return _version_controls([self._checked_subject()])

    def export(self) -> Iterator[str]:
        exports = self._exports()
        exporters = depth_first([self._subject()], self.direct)[0]
        for package in _readable(exporters["deps-only" in self._options :]):
            yield from map(str, exports.values(package, self._options["lang"], self._options["attrib"]))

    def flags(self) -> Iterator[str]:
        from rospack_compat.exports.sorting import only

        subject = self._subject()
        self.below(subject)
        if not self.errors:
            yield " ".join(only(self._command, subject, self, deps_only="deps-only" in self._options))

    def plugins(self) -> Iterator[str]:
        subject, exports = self._subject(), self._exports()
        exporters = [*self.dependents(subject, transitive=False), subject]
        if top := self._options.get("top"):
            allowed = {top, *_names(self.below(self.search.require(top)))}
            exporters = [package for package in exporters if package.name in allowed]
        for package in _readable(exporters):
            for value in exports.plugins(package, subject.name, self._options["attrib"]):
                yield f"{package.name} {value}"

    def profile(self) -> Iterable[str]:
        from rospack_compat.command.profile import profile

        try:
            length = int(self._options["length"]) if "length" in self._options else None
        except ValueError:
            raise RospackError(f"--length takes a number, not '{self._options['length']}'") from None
        return profile(self.search, length, zombie_only="zombie-only" in self._options)

    def _subject(self) -> Package:
        return self.search.require(self._options["package"])

    def _checked_subject(self) -> Package:
        """rospack fails even a query about one package for an error anywhere below it."""
        subject = self._subject()
        self.check_below(subject)
        return subject

    def _subject_and_below(self) -> list[Package]:
        subject = self._subject()
        return [subject, *self.below(subject)]

    def _exports(self) -> Exports:
        from rospack_compat.exports.tags import Exports

        return Exports(self.search.environ, self.conditions)

    def _system_keys(self, packages: Iterable[Package]) -> list[str]:
        keys: set[str] = set()
        for package in _readable(packages):
            if package.is_rosbuild:
                keys.update(package.manifest.rosdeps)
            else:
                names = (dependency.name for dependency in self.conditions.dependencies(package))
                keys.update(name for name in names if name and not self.search.find(name))
        return [f"name: {key}" for key in sorted(keys)]


def _names(packages: Iterable[Package]) -> list[str]:
    return [package.name for package in packages]


def _readable(packages: Iterable[Package]) -> Iterator[Package]:
    """A broken manifest counts as empty. The traversal that reached it has noted the error."""
    for package in packages:
        try:
            _ = package.manifest
        except ManifestError:
            continue
        yield package


def _version_controls(packages: Iterable[Package]) -> Iterator[str]:
    for package in _readable(packages):
        for kind, url in package.manifest.version_controls:
            yield ("" if kind is None else f"type: {kind}") + ("" if url is None else f"\turl: {url}")
