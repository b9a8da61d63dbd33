"""What several directives have in common."""

from functools import cached_property

from colcon_rosxml.core.diagnostics import RosxmlError, did_you_mean
from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.compile.nodes import Body, Node
from colcon_rosxml.xacro.run.output import Output
from colcon_rosxml.xacro.run.scope import Scope
from colcon_rosxml.xacro.source import Tag


class Container(Node):
    """A directive whose body is compiled on first use: most macros of a library are never called."""

    def __init__(self, tag: Tag, compiler: Compiler) -> None:
        self.tag = tag
        self.compiler = compiler

    @cached_property
    def body(self) -> Body:
        return self.compiler.body(self.tag)


class Definition(Container):
    """A property or a macro. The legacy order makes those of the top level before anything runs, and not again."""

    def define(self, scope: Scope) -> None:
        raise NotImplementedError

    def run(self, scope: Scope, out: Output) -> None:
        expansion = scope.expansion
        expansion.comments.remove_and_fence(self.tag, out, len(out.nodes))
        if self not in expansion.hoisted or scope is not scope.properties.top:
            self.define(scope)

    def hoist(self, scope: Scope) -> None:
        scope.expansion.hoisted.add(self)
        self.define(scope)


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
            scope.expansion.messages.warn(
                f"<{self.tag.name}> has no attribute '{name}'", hint=did_you_mean(name, self.known)
            )
        self.directive.run(scope, out)

    def hoist(self, scope: Scope) -> None:
        self.directive.hoist(scope)
