"""The settings for a single file, for a command that does not read the whole workspace."""

import os

from colcon_rosxml.core.folders import upwards

_SETTINGS = ("rosxml.yaml", "colcon.meta")


def release_set_for(path: str) -> str | None:
    """Return the ``ros_distro`` of the settings around a file. Where there are none, nothing is imported."""
    folder = os.path.dirname(os.path.abspath(path))
    if not any(os.path.exists(os.path.join(above, name)) for above in upwards(folder) for name in _SETTINGS):
        return None
    from colcon_rosxml.workspace.targets import meta
    from colcon_rosxml.workspace.targets.configuration import read_configuration
    from rospack_compat.index.enclosing import enclosing_package, enclosing_workspace

    package, workspace = enclosing_package(folder), enclosing_workspace(folder)
    metas = meta.Metas([os.path.join(workspace, meta.FILE_NAME)] if workspace else [])
    overrides = metas.about(package.name, package.folder) if package else ()
    return read_configuration(package.folder if package else folder, overrides, workspace=workspace).ros_distro
