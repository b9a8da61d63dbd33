"""What setup.py says that it installs. With ``--symlink-install``, setuptools keeps no list of that."""

import contextlib
import os
from collections.abc import Iterator
from typing import Any

from colcon_rosxml.step.preparation import make_way
from colcon_rosxml.workspace.installed.evidence import Install
from colcon_rosxml.workspace.package import WorkspacePackage

_GETTER = "get_python_setup_options"


def overhear_data_files(descriptor: Any, package: WorkspacePackage, install: Install) -> None:
    """Note the answer when colcon asks setup.py, which it does before it installs. Asking again would take long."""
    getter = descriptor.metadata.get(_GETTER)

    def overheard(environment: Any) -> Any:
        options = getter(environment)
        with contextlib.suppress(TypeError, ValueError):  # setuptools will say what is wrong
            install.data_files = dict(_in_share_folder(options.get("data_files") or (), package))
            make_way(package, install.data_files)
        return options

    if getter and package.build_type in ("python", "ament_python"):
        descriptor.metadata[_GETTER] = overheard


def _in_share_folder(data_files: Any, package: WorkspacePackage) -> Iterator[tuple[str, str]]:
    """The name in the share folder of each data file that goes there, and its source."""
    for folder, sources in (it for it in data_files if not isinstance(it, str)):
        for source in map(os.path.normpath, sources):
            path = os.path.normpath(os.path.join(package.prefix, folder, os.path.basename(source)))
            if path.startswith(f"{package.share}/"):
                yield path.removeprefix(f"{package.share}/"), source
