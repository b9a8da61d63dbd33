"""``launch_ros.substitutions``."""

from typing import Any

from colcon_rosxml.launch.ros2.python.api import ament_index
from colcon_rosxml.launch.ros2.python.api.base.context import LaunchContext
from colcon_rosxml.launch.ros2.python.api.base.text import text_of
from colcon_rosxml.launch.ros2.python.api.substitutions import Called, Joinable, any_default

__all__ = ["ExecutableInPackage", "FindPackage", "FindPackagePrefix", "FindPackageShare", "Parameter"]


class FindPackage(Called, Joinable):
    _tag = "find-pkg"

    def __init__(self, package: Any) -> None:
        super().__init__(package=package)

    def find(self, package_name: str) -> str:
        raise NotImplementedError(f"{type(self).__name__} has no method find()")

    def _value(self, context: LaunchContext) -> str:
        journal = context.engine.journal
        with journal.at(self._made_at or journal.place):
            name = text_of(context, self._arguments[0])
            try:
                return self.find(name)
            except ament_index.PackageNotFoundError as missing:
                missing.place = journal.place
                raise


class FindPackageShare(FindPackage):
    _tag = "find-pkg-share"

    def find(self, package_name: str) -> str:
        return ament_index.get_package_share_directory(package_name)


class FindPackagePrefix(FindPackage):
    _tag = "find-pkg-prefix"

    def find(self, package_name: str) -> str:
        return ament_index.get_package_prefix(package_name)


class ExecutableInPackage(Called):
    _tag = "exec-in-pkg"

    def __init__(self, executable: Any, package: Any) -> None:
        super().__init__(executable=executable, package=package)


class Parameter(Called):
    _tag = "param"

    def __init__(self, name: Any, *, default: Any = None) -> None:
        super().__init__(name=name, _default=any_default(default))
