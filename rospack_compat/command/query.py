"""What a rospack command is, and what it is given to work with."""

from __future__ import annotations

from rospack_compat.errors import ManifestError, RospackError
from rospack_compat.graph.traversal import Traversal, depth_first

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Mapping

    from rospack_compat.index.package import Package
    from rospack_compat.index.search import Search


class Query(Traversal):
    """One use of a command: its options, and the packages. What goes to ``warnings`` does not make it fail."""

    def __init__(self, search: Search, options: Mapping[str, str]) -> None:
        super().__init__(search)
        self.options = options
        self.warnings: list[str] = []

    def package(self) -> Package:
        """Return the package that the command is about."""
        return self.search.require(self.options["package"])

    def checked_package(self) -> Package:
        """Return that package, and note each error below it. In rospack these fail even a query about it alone."""
        package = self.package()
        depth_first([package], self.direct, allow_cycles=True)
        return package


class Command:
    """One command. ``answer`` gives its lines; it raises an error, or adds one to the query's and goes on.

    Help shows ``syntax``, which is also the rule: what it names is allowed, and required unless in brackets.
    A ``joined`` command prints all on one line. ``tolerates`` lists options that rospack accepts and ignores.
    """

    def __init__(
        self,
        name: str,
        answer: Callable[[Query], Iterable[str]],
        summary: str,
        syntax: str = "[package]",
        *,
        alias: str | None = None,
        joined: bool = False,
        tolerates: tuple[str, ...] = (),
    ) -> None:
        self.name = name
        self.answer = answer
        self.summary = summary
        self.syntax = syntax
        self.alias = alias
        self.joined = joined
        self.usage = f"usage: rospack {name} {syntax}".strip()
        self._tolerates = tolerates

    def check(self, options: Mapping[str, str]) -> None:
        """Raise an error if the options do not fit the syntax."""
        required = {word.strip("[-]").partition("=")[0]: word[0] != "[" for word in self.syntax.split()}
        for option in options:
            if option not in (*required, *self._tolerates, "command", "quiet"):
                unwanted = "a package" if option == "package" else f"--{option}"
                raise RospackError(f"{self.name} does not take {unwanted}", hint=self.usage)
        for option in required:
            if required[option] and not options.get(option):
                raise RospackError(f"{self.name} needs --{option}", hint=self.usage)


def names_of(packages: Iterable[Package]) -> list[str]:
    return [package.name for package in packages]


def readable(packages: Iterable[Package]) -> Iterator[Package]:
    """Leave out packages with a broken manifest. The traversal that reached them has noted the error."""
    for package in packages:
        try:
            _ = package.manifest
        except ManifestError:
            continue
        yield package
