"""The classes that a package offers through pluginlib. Their XML files are looked for in its sources."""

import contextlib
import glob
import os
from collections.abc import Iterator

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.inputs import Disk
from colcon_rosxml.workspace.facts.tags import XmlTags
from colcon_rosxml.workspace.package import WorkspacePackage

_PLACES = ("*.xml*", "*/*.xml*", "*/*/*plugin*.xml*")
_LARGEST = 2**18
"""A larger XML file is data."""


def plugin_classes(package: WorkspacePackage) -> Iterator[str]:
    """Yield the name of each class. pluginlib knows one that has none by its C++ type."""
    disk = Disk()
    for path in (path for place in _PLACES for path in disk.glob(os.path.join(glob.escape(package.source), place))):
        with contextlib.suppress(RosxmlError, OSError):
            content = disk.content(path) if os.path.getsize(path) <= _LARGEST else None
            text = decode(content.data, path) if content else ""
            for tag in XmlTags(text) if "<class" in text else ():
                if tag.name == "class" and tag.parent and tag.parent.name == "library":
                    name = tag.attributes.get("name", tag.attributes.get("type", ""))
                    yield name.replace("@PROJECT_NAME@", package.name)
