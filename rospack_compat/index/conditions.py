"""The ``condition`` attributes of package.xml format 3 (REP 149)."""

from __future__ import annotations

from rospack_compat.errors import ManifestError
from rospack_compat.index.cache import Cache

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection, Iterable, Mapping

    from rospack_compat.index.package import Package
    from rospack_compat.manifest import Dependency, Export, Group

# Each level makes catkin_pkg's parser four times slower.
_DEEPEST_NESTING = 5


class Conditions:
    """Evaluates conditions in one environment. Results are cached, because catkin_pkg is slow to import."""

    def __init__(self, environ: Mapping[str, str], cache: Cache | None = None) -> None:
        self._environ = environ
        self._cache = cache or Cache()
        self._results: dict[str, bool] = {}

    def holds(self, condition: str | None, path: str, line: int | None = None) -> bool:
        """Tell whether a condition is true. Raises ManifestError, at the path and line, if it is malformed."""
        if not condition:
            return True
        if condition not in self._results:
            variables = {name: self._environ.get(name, "") for name in _variables(condition)}
            result = self._cache.compute(f"if {(condition, variables)!r}", lambda: _evaluate(condition, variables))
            if result not in ("True", "False"):
                raise ManifestError(f'the condition "{condition}" {result}', path, line)
            self._results[condition] = result == "True"
        return self._results[condition]

    def dependencies(self, package: Package, kinds: Collection[str] | None = None) -> list[Dependency]:
        """Return the package's dependency tags that apply, of any kind unless some are given."""
        return [
            dependency
            for dependency in package.manifest.dependencies
            if (kinds is None or any(kind in kinds for kind in dependency.kinds))
            and self.holds(dependency.condition, package.manifest_path, dependency.line)
        ]

    def groups(self, package: Package, groups: Iterable[Group]) -> list[Group]:
        """Return those of the package's group tags that apply."""
        return [group for group in groups if self.holds(group.condition, package.manifest_path, group.line)]

    def exports(self, package: Package, tag: str) -> list[Export]:
        """Return the package's exports with this tag that apply."""
        return [
            export
            for export in package.manifest.exports
            if export.tag == tag
            and (
                package.is_rosbuild
                or self.holds(export.attributes.get("condition"), package.manifest_path, export.line)
            )
        ]


def _variables(condition: str) -> list[str]:
    words = "".join(c if c.isalnum() or c == "_" else " $" if c == "$" else " " for c in condition).split()
    return [word[1:] for word in words if word[0] == "$"]


def _evaluate(condition: str, variables: Mapping[str, str]) -> str:
    """Return ``True``, ``False``, or what is wrong with the condition."""
    from itertools import accumulate

    from catkin_pkg.condition import evaluate_condition

    if max(accumulate((character == "(") - (character == ")") for character in condition)) > _DEEPEST_NESTING:
        return f"nests more than {_DEEPEST_NESTING} brackets"
    try:
        return str(bool(evaluate_condition(condition, variables)))
    except ValueError:
        return "is malformed"
