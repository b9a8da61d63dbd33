"""The XML files in which a package declares its classes to pluginlib."""

import contextlib
import os

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Disk, bytes_of

_LARGEST = 2**18
"""A larger XML file is data."""

PluginFiles = tuple[tuple[str, bytes], ...]


def plugin_files(source: str) -> PluginFiles:
    """Return the name and the bytes of each file in a source folder that seems to declare classes. None is parsed."""
    names = (name for name in Disk().source_files(source) if ".xml" in os.path.basename(name))
    files = ((name, bytes_of(os.path.join(source, name), _LARGEST)) for name in names)
    return tuple((name, data) for name, data in files if _seems_to_declare(data.replace(b"\0", b"")))  # as in UTF-16


def _seems_to_declare(data: bytes) -> bool:
    return b"<library" in data and b"<class" in data


def classes_in(data: bytes | None, package: str) -> list[str] | None:
    """Return the name of each class, or None if the file is absent or broken. One with no name goes by its C++ type."""
    from colcon_rosxml.core.encoding import decode
    from colcon_rosxml.workspace.facts.tags import XmlTags

    with contextlib.suppress(RosxmlError):
        tags = XmlTags(decode(data or b"", ""))
        classes = [it.attributes for it in tags if it.name == "class" and it.parent and it.parent.name == "library"]
        if data and tags.is_whole:
            return [it.get("name", it.get("type", "")).replace("@PROJECT_NAME@", package) for it in classes]
    return None
