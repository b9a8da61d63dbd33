"""A launch file as a tree of tags, whether it is written in XML or in YAML."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from colcon_rosxml.core.diagnostics import Place


class LaunchTag(NamedTuple):
    name: str
    attributes: Mapping[str, Any]
    """Text, unless the file is YAML."""
    children: tuple["LaunchTag", ...]
    place: Place
    text: str = ""
    from_yaml: bool = False
    attribute_places: Mapping[str, Place] = {}
    """Known only for YAML, where each attribute has a line of its own."""

    def descendants(self) -> Iterator["LaunchTag"]:
        for child in self.children:
            yield child
            yield from child.descendants()
