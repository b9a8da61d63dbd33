"""``<xacro:if>`` and ``<xacro:unless>``."""

from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.directives.base import Container
from colcon_rosxml.xacro.run.output import Output
from colcon_rosxml.xacro.run.scope import Scope
from colcon_rosxml.xacro.run.values import truth
from colcon_rosxml.xacro.source import Tag


class ConditionDirective(Container):
    def __init__(self, tag: Tag, compiler: Compiler) -> None:
        super().__init__(tag, compiler)
        self.value = compiler.text(tag, "value")
        self.wanted = tag.name.endswith("if")
        source = tag.attributes["value"]
        self.may_have_effects = source.count("(") > source.count("$(")

    def run(self, scope: Scope, out: Output) -> None:
        comments = scope.expansion.comments
        turn = comments.remove_above(self.tag, out, len(out.nodes))
        if truth(self.value(scope)) == self.wanted:
            if self.may_have_effects:
                self.value(scope)  # xacro evaluates a condition again once it has held, so pop() pops twice
            self.body.run(scope, Output(self.tag, out.nodes))
        comments.fence(turn, out)

    def hoist(self, scope: Scope) -> None:
        self.body.hoist(scope)
