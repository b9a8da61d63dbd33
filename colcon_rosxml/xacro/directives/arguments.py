"""``<xacro:arg>``."""

from colcon_rosxml.xacro.nodes import Node
from colcon_rosxml.xacro.output import Output
from colcon_rosxml.xacro.scope import Scope
from colcon_rosxml.xacro.source import Tag


class Argument(Node):
    """Gives an argument its default, which is only evaluated if the argument has no value yet."""

    __slots__ = ("default", "name")

    def __init__(self, tag: Tag) -> None:
        self.tag = tag
        self.name = tag.text("name")
        self.default = tag.text("default")

    def run(self, scope: Scope, out: Output) -> None:
        expansion = scope.expansion
        name = str(self.name(scope))
        if name not in expansion.args:
            expansion.args[name] = str(self.default(scope))
        expansion.comments.remove_and_fence(self.tag, out, len(out.nodes))
