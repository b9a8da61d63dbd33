"""A forecast of what the next install of a package will change, for ``status`` and ``watch``, which cannot run it."""

import os
from collections.abc import Mapping
from typing import NamedTuple

from colcon_rosxml.workspace.installed.contents import ShareContents, may_be_read
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.sources import SourceFolder


class Forecast(NamedTuple):
    sources: Mapping[str, str] = {}
    """For names in the share folder, the source files that they will be copies of."""
    lost: frozenset[str] = frozenset()
    """The copies whose sources are deleted."""


def forecast(package: WorkspacePackage, contents: ShareContents, folder: SourceFolder) -> Forecast:
    """The forecast. A file that is new since the last build is expected to be installed if one beside it is."""
    if package.is_cmake_free:
        sources = {name: os.path.join(package.source, name) for name in folder.files}
        return Forecast(sources, contents.installed.difference(sources))
    copies = {name: os.path.join(package.source, source) for name, source in contents.copies.items()}
    lost = frozenset(name for name, source in copies.items() if not os.path.exists(source))
    sources = {name: source for name, source in copies.items() if name not in lost}
    installed_as = {os.path.dirname(source): os.path.dirname(name) for name, source in contents.copies.items()}
    installed_as |= {os.path.dirname(it): os.path.dirname(it) for it in contents.installed if it not in copies}
    try:
        last_build = os.stat(package.stored_file("inventory")).st_mtime_ns
        for file in filter(may_be_read, folder.files):
            within, own_name = os.path.split(file)
            name, path = os.path.join(installed_as.get(within, ""), own_name), os.path.join(package.source, file)
            is_beside = within and within in installed_as and name not in contents.installed
            if is_beside and os.stat(path).st_ctime_ns > last_build:
                sources[name] = path
    except OSError:
        pass
    return Forecast(sources, lost)
