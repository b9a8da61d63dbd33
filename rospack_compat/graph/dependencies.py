"""The direct dependencies of packages, as colcon counts them. rospack's commands have other rules: see traversal."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from rospack_compat.errors import ManifestError
from rospack_compat.index.conditions import Conditions
from rospack_compat.index.package import Package
from rospack_compat.manifest import GROUP_TAG, Dependency, Group

COLCON_KINDS = ("build", "run", "test")
# colcon sets this for conditions. Some packages list a group's members by hand, for tools that know no groups.
_COLCON_VARIABLES = {"DISABLE_GROUPS_WORKAROUND": "1"}


class DirectDependencies(NamedTuple):
    """What one package depends on, system dependencies included."""

    tags: tuple[Dependency, ...] = ()
    """The tags whose conditions hold. A ``<group_depend>`` gives one for each member of the group."""
    error: ManifestError | None = None
    """Why there are no tags, if the manifest is broken."""

    def names(self, kinds: Collection[str] = COLCON_KINDS) -> list[str]:
        """Return each name that is needed in one of these ways, once."""
        wanted = set(kinds)
        return list(dict.fromkeys(tag.name for tag in self.tags if tag.name and not wanted.isdisjoint(tag.kinds)))


def direct_dependencies(packages: Iterable[Package], environ: Mapping[str, str]) -> dict[str, DirectDependencies]:
    """Return the dependencies of each package, by its name. Of packages with the same name, the first counts.

    As in colcon, the members of a group are looked for among these packages only.
    """
    conditions = Conditions({**environ, **_COLCON_VARIABLES})
    found: dict[str, DirectDependencies] = {}
    wanted_groups: dict[str, list[Group]] = {}
    members: dict[str, list[str]] = {}
    for package in packages:
        if package.name in found:
            continue
        try:
            tags = conditions.dependencies(package)
            wanted = conditions.groups(package, package.manifest.group_dependencies)
            joined = conditions.groups(package, package.manifest.group_memberships)
        except ManifestError as error:
            found[package.name] = DirectDependencies(error=error)
            continue
        found[package.name], wanted_groups[package.name] = DirectDependencies(tuple(tags)), wanted
        for group in joined:
            members.setdefault(group.name, []).append(package.name)
    for name, groups in wanted_groups.items():
        if groups:
            through_groups = (
                Dependency(member, GROUP_TAG, group.line, group.condition)
                for group in groups
                for member in members.get(group.name, ())
            )
            found[name] = DirectDependencies((*found[name].tags, *through_groups))
    return found
