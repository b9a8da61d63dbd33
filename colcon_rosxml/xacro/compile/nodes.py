"""The parts of a compiled template that are not directives. A node never changes as it runs."""

from collections.abc import Callable, Sequence

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.xacro.compile.attributes import CompiledAttributes
from colcon_rosxml.xacro.compile.text import LARGE
from colcon_rosxml.xacro.document import Comment, Content, Element, Gap, attribute_markup
from colcon_rosxml.xacro.run.output import Output
from colcon_rosxml.xacro.run.scope import Scope, Text
from colcon_rosxml.xacro.source import Tag

MANY = 1000
"""The number of nodes in one element from which memory matters more than speed."""
_COMPILING = 8
"""How many times more it costs to compile a body than to run it."""


class Node:
    __slots__ = ("tag",)
    tag: Tag

    def run(self, scope: Scope, out: Output) -> None:
        raise NotImplementedError

    def hoist(self, scope: Scope) -> None:
        """Make the definitions that the legacy order makes before anything runs."""

    def skip(self, scope: Scope, out: Output) -> None:
        """Leave a gap, after an error that the expansion carries on past."""
        expansion = scope.expansion
        assert expansion.recovery
        for name in expansion.recovery.skip(self.tag, expansion.files):
            scope.define_failed(name, expansion.recovery.unknown_value)
        out.nodes.append(Gap())


class Body:
    """The nodes inside a tag, and the steps that running them is charged."""

    __slots__ = ("constant", "cost", "nodes")

    def __init__(self, nodes: Sequence[Node], cost: int, constant: Sequence[Content] | None) -> None:
        self.nodes = nodes
        self.cost = cost
        self.constant = constant
        """What the body always gives, if it has nothing to compute."""

    def run(self, scope: Scope, out: Output) -> None:
        expansion = scope.expansion
        expansion.budget.steps += self.cost
        position = expansion.position
        for node in self.nodes:
            position.at = node.tag
            try:
                node.run(scope, out)
            except RosxmlError as error:
                if not expansion.carries_on_past(error):
                    raise
                node.skip(scope, out)

    def hoist(self, scope: Scope) -> None:
        for node in self.nodes:
            scope.expansion.position.at = node.tag
            node.hoist(scope)


class Batch(Node):
    """Part of a very long body. It is compiled whenever it runs, since kept it would outweigh the result."""

    __slots__ = ("compile",)

    def __init__(self, tag: Tag, compile: Callable[[], Body]) -> None:
        self.tag = tag
        self.compile = compile

    def run(self, scope: Scope, out: Output) -> None:
        body = self.compile()
        scope.expansion.budget.steps += _COMPILING * body.cost
        body.run(scope, out)


class Constant(Node):
    """A stretch with nothing to compute, made once and shared by all results."""

    __slots__ = ("content",)

    def __init__(self, tag: Tag, content: list[Content]) -> None:
        self.tag = tag
        self.content = content

    def run(self, scope: Scope, out: Output) -> None:
        out.nodes += self.content


class ComputedText(Node):
    __slots__ = ("text",)

    def __init__(self, tag: Tag, text: Text) -> None:
        self.tag = tag
        self.text = text

    def run(self, scope: Scope, out: Output) -> None:
        text = str(self.text(scope))
        if len(text) > LARGE:
            scope.expansion.budget.spend_memory(len(text))
        out.nodes.append(text)

    def skip(self, scope: Scope, out: Output) -> None:
        out.nodes.append(Gap())


class ComputedComment(ComputedText):
    __slots__ = ()

    def run(self, scope: Scope, out: Output) -> None:
        super().run(scope, out)
        text = str(out.nodes.pop())
        if "--" in text or text.endswith("-"):
            raise RosxmlError(f"a comment cannot hold '--': {text.strip()}")
        out.nodes.append(Comment(text))


class PlainElement(Node):
    """An element of the result."""

    __slots__ = ("attributes", "body")

    def __init__(self, tag: Tag, attributes: CompiledAttributes, body: Body) -> None:
        self.tag = tag
        self.attributes = attributes
        self.body = body

    def run(self, scope: Scope, out: Output) -> None:
        tag, attributes, body, expansion = self.tag, self.attributes, self.body, scope.expansion
        markup = attributes.markup(scope) if attributes.holes else attributes.pattern
        if body.constant is not None:
            element = Element(tag.name, markup, body.constant, tag, expansion.position.caller)
        else:
            inner = Output(tag, [])
            element = Element(tag.name, markup, inner.nodes, tag, expansion.position.caller)
            body.run(scope, inner)
            if inner.added:
                element.markup = attribute_markup(element.attributes | inner.added)
        nodes = out.nodes
        nodes.append(expansion.finished(element) if nodes is expansion.content and len(nodes) > MANY else element)

    def hoist(self, scope: Scope) -> None:
        self.body.hoist(scope)

    def skip(self, scope: Scope, out: Output) -> None:
        """Only the attributes have failed, so the content can still run."""
        tag = self.tag
        inner = Output(tag, [Gap(in_attributes=True)])
        self.body.run(scope, inner)
        out.nodes.append(
            Element(tag.name, self.attributes.unevaluated, inner.nodes, tag, scope.expansion.position.caller)
        )
