"""``<xacro:arg>``."""

from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.compile.nodes import Node
from colcon_rosxml.xacro.run.output import Output
from colcon_rosxml.xacro.run.scope import Scope
from colcon_rosxml.xacro.source import Tag


class ArgumentDirective(Node):
    """Gives an argument its default, which is only evaluated if the argument has no value yet."""

    __slots__ = ("default", "name")

    def __init__(self, tag: Tag, compiler: Compiler) -> None:
        self.tag = tag
        self.name = compiler.text(tag, "name")
        self.default = compiler.text(tag, "default")

    def run(self, scope: Scope, out: Output) -> None:
        expansion = scope.expansion
        name = str(self.name(scope))
        if name not in expansion.arguments.values:
            expansion.arguments.values[name] = str(self.default(scope))
        expansion.comments.remove_and_fence(self.tag, out, len(out.nodes))
