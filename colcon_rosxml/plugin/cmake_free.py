"""The build type ``rosxml``, for a package that holds only data."""

import os
from pathlib import Path

from colcon_core.environment import create_environment_scripts
from colcon_core.plugin_system import satisfies_version
from colcon_core.shell import create_environment_hook
from colcon_core.task import TaskExtensionPoint

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.plugin.step_task import console_of
from colcon_rosxml.plugin.workspace import describe_package
from colcon_rosxml.step.cmake_free import announce, install_files
from colcon_rosxml.step.share import ShareFolder
from colcon_rosxml.workspace.package import WorkspacePackage

_SEARCH_PATHS = {"AMENT_PREFIX_PATH": "", "CMAKE_PREFIX_PATH": "", "ROS_PACKAGE_PATH": "share"}
_reusable_hooks: dict[str, bytes] = {}
"""By their names in a share folder. Filling in colcon's templates would be a fifth of a cold build."""


class CmakeFreeBuildTask(TaskExtensionPoint):  # type: ignore[misc]
    """Install the files of a package with the build type 'rosxml'."""

    def __init__(self) -> None:
        super().__init__()
        satisfies_version(TaskExtensionPoint.EXTENSION_POINT_VERSION, "^1.0")

    async def build(self) -> int:
        descriptor, args = self.context.pkg, self.context.args
        package = describe_package(descriptor, args.build_base, args.install_base)
        try:
            install_files(package, args.symlink_install)
            announce(package, descriptor.metadata.get("version"))
            hooks = _create_hooks(package)
        except RosxmlError as error:
            console_of(self).show(error.diagnostic)
            return 1
        # The default hooks are for programs and libraries, and the package has none.
        create_environment_scripts(descriptor, args, default_hooks=[], additional_hooks=hooks)
        return 0


class CmakeFreeTestTask(TaskExtensionPoint):  # type: ignore[misc]
    """Test a package with the build type 'rosxml', which has no tests."""

    def __init__(self) -> None:
        super().__init__()
        satisfies_version(TaskExtensionPoint.EXTENSION_POINT_VERSION, "^1.0")

    async def test(self) -> int:
        return 0


def _create_hooks(package: WorkspacePackage) -> list[Path]:
    """Hooks are relative to their prefix, so one package's serve all, unless a shell's template names the package."""
    if _reusable_hooks:
        share = ShareFolder(package)
        with package.locked():
            for name, data in _reusable_hooks.items():
                share.write(name, data)
        return [Path(share.path(name)) for name in _reusable_hooks]
    hooks: list[Path] = []
    for variable, folder in _SEARCH_PATHS.items():
        hooks += create_environment_hook(variable.lower(), Path(package.prefix), package.name, variable, folder)
    contents = {os.path.relpath(hook, package.share): hook.read_bytes() for hook in hooks}
    if not any(os.fsencode(word) in data for word in (package.name, package.prefix) for data in contents.values()):
        _reusable_hooks.update(contents)
    return hooks
