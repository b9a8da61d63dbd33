"""The build type ``rosxml``, for a package that holds only data."""

from pathlib import Path

from colcon_core.environment import create_environment_scripts
from colcon_core.plugin_system import satisfies_version
from colcon_core.shell import create_environment_hook
from colcon_core.task import TaskExtensionPoint

from colcon_rosxml.core.diagnostics import RosxmlError


class CmakeFreeBuildTask(TaskExtensionPoint):  # type: ignore[misc]
    """Install the files of a package with the build type 'rosxml'."""

    def __init__(self) -> None:
        super().__init__()
        satisfies_version(TaskExtensionPoint.EXTENSION_POINT_VERSION, "^1.0")

    async def build(self) -> int:
        from colcon_rosxml.build.installation import announce, install_files
        from colcon_rosxml.plugin.step_task import console_of
        from colcon_rosxml.plugin.workspace import describe_package

        descriptor, args = self.context.pkg, self.context.args
        package = describe_package(descriptor, args.build_base, args.install_base)
        try:
            install_files(package, args.symlink_install)
            announce(package, descriptor.metadata.get("version"))
        except RosxmlError as error:
            console_of(self).show(error.diagnostic)
            return 1
        prefix = Path(args.install_base)
        hooks = [
            *create_environment_hook("ament_prefix_path", prefix, package.name, "AMENT_PREFIX_PATH", ""),
            *create_environment_hook("ros_package_path", prefix, package.name, "ROS_PACKAGE_PATH", "share"),
        ]
        # This comes last: colcon-cmake adds CMAKE_PREFIX_PATH only if the config file is there.
        create_environment_scripts(descriptor, args, additional_hooks=hooks)
        return 0


class CmakeFreeTestTask(TaskExtensionPoint):  # type: ignore[misc]
    """Test a package with the build type 'rosxml', which has no tests."""

    def __init__(self) -> None:
        super().__init__()
        satisfies_version(TaskExtensionPoint.EXTENSION_POINT_VERSION, "^1.0")

    async def test(self) -> int:
        return 0
