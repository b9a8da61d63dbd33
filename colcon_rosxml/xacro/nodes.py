"""The parts of a compiled template that are not directives. A node never changes as it runs."""

from collections.abc import Sequence
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import RosxmlError, did_you_mean
from colcon_rosxml.core.markup import escape
from colcon_rosxml.xacro.document import Comment, Content, Element, attribute_markup
from colcon_rosxml.xacro.output import Output
from colcon_rosxml.xacro.scope import Scope, Text
from colcon_rosxml.xacro.source import Tag
from colcon_rosxml.xacro.text import LARGE


class Node:
    __slots__ = ("tag",)
    tag: Tag

    def run(self, scope: Scope, out: Output) -> None:
        raise NotImplementedError

    def hoist(self, scope: Scope) -> None:
        """Make the definitions that the legacy order makes before anything runs."""


class Body(NamedTuple):
    """The nodes inside a tag, and the steps that running them is charged."""

    nodes: Sequence[Node]
    cost: int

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

    @property
    def constant(self) -> Sequence[Content] | None:
        """What the body always gives, if it has nothing to compute."""
        if not self.nodes:
            return ()
        return self.nodes[0].content if len(self.nodes) == 1 and isinstance(self.nodes[0], Constant) else None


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

    __slots__ = ("body", "children", "holes", "pattern")

    def __init__(self, tag: Tag) -> None:
        self.tag = tag
        self.holes: list[Text] = []
        attributes = tag.attributes
        pieces = []
        for name, value in attributes.items():
            if ":" in name and (name.startswith("xacro:") or name == "xmlns:xacro"):
                continue
            if "$" in value:
                pieces.append((name, f' {name}="{{{len(self.holes)}}}"'))
                self.holes.append(tag.program.texts[value])
            else:
                pieces.append((name, f' {name}="{escape(value).replace("{", "{{").replace("}", "}}")}"'))
        pieces.sort()
        self.pattern = "".join([piece for _, piece in pieces])
        if not self.holes:
            self.pattern = self.pattern.format()
        self.body = tag.body
        self.children = self.body.constant

    def run(self, scope: Scope, out: Output) -> None:
        out.nodes.append(self.build(scope, self.markup(scope) if self.holes else self.pattern))

    def markup(self, scope: Scope) -> str:
        if not self.holes:
            return self.pattern
        markup = self.pattern.format(*[escape(str(hole(scope))) for hole in self.holes])
        if len(markup) > LARGE:
            scope.expansion.spend_memory(len(markup))
        return markup

    def build(self, scope: Scope, markup: str) -> Element:
        tag = self.tag
        if self.children is not None:
            return Element(tag.name, markup, self.children, tag, scope.expansion.trail)
        inner = Output(tag, [])
        element = Element(tag.name, markup, inner.nodes, tag, scope.expansion.trail)
        self.body.run(scope, inner)
        if inner.added:
            element.markup = attribute_markup(element.attributes | inner.added)
        return element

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
