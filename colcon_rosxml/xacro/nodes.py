"""The parts of a compiled template that are not directives. A node never changes as it runs."""

from collections.abc import Callable, Sequence
from functools import cached_property

from colcon_rosxml.core.diagnostics import RosxmlError, did_you_mean
from colcon_rosxml.xacro.attributes import Attributes
from colcon_rosxml.xacro.document import Comment, Content, Element, attribute_markup
from colcon_rosxml.xacro.output import Output
from colcon_rosxml.xacro.scope import Scope, Text
from colcon_rosxml.xacro.source import Tag
from colcon_rosxml.xacro.text import LARGE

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
        expansion.steps += self.cost
        for node in self.nodes:
            expansion.at = node.tag
            node.run(scope, out)

    def hoist(self, scope: Scope) -> None:
        for node in self.nodes:
            scope.expansion.at = node.tag
            node.hoist(scope)


class Container(Node):
    """A directive whose body is compiled on first use: most macros of a library are never called."""

    def __init__(self, tag: Tag) -> None:
        self.tag = tag

    @cached_property
    def body(self) -> Body:
        return self.tag.program.compile_body(self.tag)


class Definition(Container):
    """A property or a macro. The legacy order makes those of the top level before anything runs, and not again."""

    def define(self, scope: Scope) -> None:
        raise NotImplementedError

    def run(self, scope: Scope, out: Output) -> None:
        expansion = scope.expansion
        expansion.comments.remove_and_fence(self.tag, out, len(out.nodes))
        if self not in expansion.hoisted or scope is not expansion.top:
            self.define(scope)

    def hoist(self, scope: Scope) -> None:
        scope.expansion.hoisted.add(self)
        self.define(scope)


class Batch(Node):
    """Part of a very long body. It is compiled whenever it runs, since kept it would outweigh the result."""

    __slots__ = ("compile",)

    def __init__(self, tag: Tag, compile: Callable[[], Body]) -> None:
        self.tag = tag
        self.compile = compile

    def run(self, scope: Scope, out: Output) -> None:
        body = self.compile()
        scope.expansion.steps += _COMPILING * body.cost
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
            scope.expansion.spend_memory(len(text))
        out.nodes.append(text)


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

    def __init__(self, tag: Tag, attributes: Attributes, body: Body) -> None:
        self.tag = tag
        self.attributes = attributes
        self.body = body

    def run(self, scope: Scope, out: Output) -> None:
        tag, attributes, body, expansion = self.tag, self.attributes, self.body, scope.expansion
        markup = attributes.markup(scope) if attributes.holes else attributes.pattern
        if body.constant is not None:
            element = Element(tag.name, markup, body.constant, tag, expansion.trail)
        else:
            inner = Output(tag, [])
            element = Element(tag.name, markup, inner.nodes, tag, expansion.trail)
            body.run(scope, inner)
            if inner.added:
                element.markup = attribute_markup(element.attributes | inner.added)
        nodes = out.nodes
        nodes.append(expansion.finished(element) if nodes is expansion.content and len(nodes) > MANY else element)

    def hoist(self, scope: Scope) -> None:
        self.body.hoist(scope)


class Fault(Node):
    """A malformed tag. As in xacro, it is an error only when it is reached."""

    __slots__ = ("hint", "message")

    def __init__(self, tag: Tag, error: RosxmlError) -> None:
        self.tag = tag
        self.message, self.hint = error.message, error.hint

    def run(self, scope: Scope, out: Output) -> None:
        raise RosxmlError(self.message, hint=self.hint)


class UnknownAttributes(Node):
    """Warns of a directive's attributes that mean nothing, and then runs it."""

    __slots__ = ("directive", "known", "unknown")

    def __init__(self, directive: Node, unknown: list[str], known: frozenset[str]) -> None:
        self.tag = directive.tag
        self.directive, self.unknown, self.known = directive, unknown, known

    def run(self, scope: Scope, out: Output) -> None:
        for name in self.unknown:
            scope.expansion.warn(f"<{self.tag.name}> has no attribute '{name}'", hint=did_you_mean(name, self.known))
        self.directive.run(scope, out)

    def hoist(self, scope: Scope) -> None:
        self.directive.hoist(scope)
