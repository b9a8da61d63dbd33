"""``<xacro:macro>``."""

from functools import cached_property

from colcon_rosxml.core.diagnostics import Related, RosxmlError
from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.compile.lexer import split_parameters
from colcon_rosxml.xacro.directives.base import Definition
from colcon_rosxml.xacro.run.output import Output
from colcon_rosxml.xacro.run.scope import Scope
from colcon_rosxml.xacro.source import Tag


class Signature:
    """What a macro's own tag says. It is read at the first call."""

    __slots__ = ("blocks", "declares_namespaces", "own_attributes", "values")

    def __init__(self, tag: Tag, compiler: Compiler) -> None:
        parameters = split_parameters(tag.attributes.get("params", ""))
        self.values = {parameter.name: parameter for parameter in parameters if parameter.name[0] != "*"}
        self.blocks = [parameter.name for parameter in parameters if parameter.name[0] == "*"]
        self.own_attributes = compiler.computed_attributes(tag)
        self.declares_namespaces = bool(tag.namespaces)


class Macro(Definition):
    """The definition is the macro: running it only enters it under its name."""

    def __init__(self, tag: Tag, compiler: Compiler) -> None:
        super().__init__(tag, compiler)
        self.name = tag.required("name").removeprefix("xacro:")
        if tag.attributes["name"] == "call":
            raise RosxmlError("'call' cannot name a macro", hint="<xacro:call> calls a macro whose name is computed")
        if "." in self.name:
            raise RosxmlError(f"'{self.name}' cannot name a macro", hint="the dot separates namespaces")
        self.action = f"in macro '{self.name}', called from"

    @cached_property
    def signature(self) -> Signature:
        return Signature(self.tag, self.compiler)

    def expand(self, scope: Scope, out: Output) -> None:
        # xacro evaluates the params attribute like any other, which computes the lazy properties named there.
        for text in self.signature.own_attributes:
            scope.expansion.position.at = self.tag
            text(scope)
        self.body.run(scope, out)

    def misuse(self, problem: str, hint: str | None = None) -> RosxmlError:
        parameters = " ".join(self.tag.attributes.get("params", "").split())
        defined = Related(f"'{self.name}' is defined at", self.tag.place(), f'with params="{parameters}"')
        return RosxmlError(f"the macro '{self.name}' {problem}", hint=hint, related=[defined])

    def define(self, scope: Scope) -> None:
        if self.name != self.tag.attributes["name"]:
            scope.expansion.messages.warn(f"a macro's name should not begin with 'xacro:'; this one is '{self.name}'")
        scope.define_macro(self.name, self)
        if observer := scope.expansion.observer:
            observer.macro_defined(self.name)
