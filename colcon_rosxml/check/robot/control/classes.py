"""Findings about the plugin classes that hardware, transmissions, controllers and the servers of Nav2 name."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from colcon_rosxml.check.package.known_packages import is_popular, may_extend_others
from colcon_rosxml.check.robot.variants import packages_around, suggestion_for
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import listed
from colcon_rosxml.core.releases import Span, release_of
from colcon_rosxml.workspace.offers.reading import Offers
from colcon_rosxml.workspace.offers.stock import FROM_ROS_1, STOCK_CLASSES, STOCK_PACKAGES

UNKNOWN_PLUGIN_CLASS = Rule(
    "unknown-plugin-class",
    "warning",
    """The class of a hardware plugin, a controller or a plugin of Nav2 is not one that pluginlib can find.

    Nothing is then loaded for it. The name must be the one in the plugin's XML file, letter for letter; older releases
    of ros2_control also keep the blanks around it. Several classes of Nav2 are package/Class on Humble, and
    package::Class from Jazzy on. Nothing is said where a package that is not here may have the class.
    """,
    in_build=True,
)


class PluginClasses:
    """The classes that a file can count on. The first part of a class's name is its package only by custom."""

    def __init__(self, file: CheckedFile) -> None:
        self._file, self._offers = file, Offers(file.workspace, file.inputs)

    def owner_of(self, name: str) -> str | None:
        """Return the package that has a class, among those that its name or the manifests point to."""
        return self._owner_among(self._likely_owners(name), name)

    def owner_anywhere(self, name: str) -> str | None:
        return self.owner_of(name) or self._owner_among(self._offers.packages_with_classes(), name)

    def seems_to_be_one(self, name: str) -> bool:
        """Return whether a text that may be something else, such as the type of a message, is meant as a class."""
        home = _home_of(name)
        return home != name and (bool(self._offers.classes(home).names) or not self._offers.is_present(home))

    def problem_with(self, name: str) -> tuple[str, str] | None:
        """Return the message and the hint for a class that will not be found."""
        if "$" in name or "\0" in name or self._is_absent_stock(name) or self.owner_of(name):
            return None
        problem = self._problem(name)
        return problem if problem and not self.owner_anywhere(name) else None

    def _problem(self, name: str) -> tuple[str, str] | None:
        home, offers = _home_of(name), self._offers
        offer, is_present = offers.classes(home), offers.is_present(home)
        is_known = offer.is_whole if is_present else home in STOCK_PACKAGES
        if not is_known and (is_present or home in self._dependencies):
            return None
        if name in FROM_ROS_1:
            return f"current releases of ros2_control have no class '{name}'", f"write {FROM_ROS_1[name]}"
        near_by = [it for package in self._likely_owners(name) for it in offers.classes(package).names]
        known = [*near_by, *filter(self._is_absent_stock, STOCK_CLASSES)]
        namesakes = (it for it in known if is_known and _end_of(it) == _end_of(name) and it in STOCK_CLASSES)
        hint = suggestion_for(name, known) or next((f"write {it}" for it in namesakes), None)
        if not offer.names and name in STOCK_CLASSES:
            release = str(release_of(self._file.inputs).name).title()
            return f"{release} has no class '{name}'", hint or f"use a class that {release} has"
        if not is_present:
            return (f"there is no class '{name}'", hint) if hint else None
        if not hint and any(map(self._may_have_more, self._dependencies)):
            return None
        declared = f"declares {listed(offer.names)}" if offer.names else "exports no XML file with a <class>"
        return f"no package declares the class '{name}'", hint or f"'{home}' {declared}"

    def _may_have_more(self, package: str) -> bool:
        """Return whether a dependency may have classes that we do not see, under the name of another package."""
        is_plain = is_popular(package) or package in STOCK_PACKAGES or not may_extend_others(package)
        return not is_plain and not self._offers.classes(package).is_whole

    def _is_absent_stock(self, name: str) -> bool:
        """Return whether the user's release has a class, in a package whose classes are not here."""
        stock = STOCK_CLASSES.get(name)
        if stock is None or self._offers.classes(stock.package).names:
            return False
        return stock.span == Span() or release_of(self._file.inputs).accepts(stock.span)

    def _owner_among(self, packages: Iterable[str], name: str) -> str | None:
        return next((it for it in packages if name in self._offers.classes(it).names), None)

    def _likely_owners(self, name: str) -> Iterator[str]:
        if own := self._file.workspace.package(home := _home_of(name)):
            self._file.consulted.add(own.source)
        yield home
        yield from self._dependencies

    @cached_property
    def _dependencies(self) -> list[str]:
        """The file's package, and all that it or a dependency in the workspace declares."""
        return list({name: None for it in packages_around(self._file) for name in (it.name, *it.dependencies)})


def _home_of(name: str) -> str:
    return STOCK_CLASSES[name].package if name in STOCK_CLASSES else name.replace("::", "/").partition("/")[0]


def _end_of(name: str) -> str:
    return name.replace("::", "/").rpartition("/")[2]
