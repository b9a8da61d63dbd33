"""``<xacro:macro>``, calls by name, and ``<xacro:call>``."""

from functools import cached_property
from typing import Any, NamedTuple

from colcon_rosxml.core.diagnostics import RosxmlError, UndefinedNameError, did_you_mean
from colcon_rosxml.xacro.document import Element
from colcon_rosxml.xacro.lexer import Parameter, split_parameters
from colcon_rosxml.xacro.nodes import Body, Container, Definition, Node, PlainElement
from colcon_rosxml.xacro.output import Output
from colcon_rosxml.xacro.scope import Macros, Namespace, Scope, Text
from colcon_rosxml.xacro.source import Tag


class Signature(NamedTuple):
    values: dict[str, Parameter]
    blocks: list[str]
    own_attributes: list[Text]
    declares_namespaces: bool


class Macro(Definition):
    """The definition is the macro: running it only enters it under its name."""

    def __init__(self, tag: Tag) -> None:
        super().__init__(tag)
        self.name = tag.required("name").removeprefix("xacro:")
        if tag.attributes["name"] == "call":
            raise RosxmlError("'call' cannot name a macro", hint="<xacro:call> calls a macro whose name is computed")
        if "." in self.name:
            raise RosxmlError(f"'{self.name}' cannot name a macro", hint="the dot separates namespaces")
        self.action = f"in macro '{self.name}', called from"

    @cached_property
    def signature(self) -> Signature:
        parameters = split_parameters(self.tag.attributes.get("params", ""))
        values = {parameter.name: parameter for parameter in parameters if parameter.name[0] != "*"}
        blocks = [parameter.name for parameter in parameters if parameter.name[0] == "*"]
        return Signature(values, blocks, self.tag.computed_attributes(), bool(self.tag.namespaces))

    def expand(self, scope: Scope, out: Output) -> None:
        # xacro evaluates the params attribute like any other, which computes the lazy properties named there.
        for text in self.signature.own_attributes:
            scope.expansion.at = self.tag
            text(scope)
        self.body.run(scope, out)

    def misuse(self, problem: str, hint: str | None = None) -> RosxmlError:
        parameters = " ".join(self.tag.attributes.get("params", "").split())
        note = f"'{self.name}' is defined at {self.tag.place()} with params=\"{parameters}\""
        return RosxmlError(f"the macro '{self.name}' {problem}", hint=hint, notes=[note])

    def define(self, scope: Scope) -> None:
        if self.name != self.tag.attributes["name"]:
            scope.expansion.warn(f"a macro's name should not begin with 'xacro:'; this one is '{self.name}'")
        scope.define_macro(self.name, self)
        if observer := scope.expansion.observer:
            observer.macro_defined(self.name)


class Call(Node):
    __slots__ = ("body", "computed", "name")

    def __init__(self, tag: Tag, body: Body) -> None:
        self.tag = tag
        self.body = body
        self.name = tag.name.removeprefix("xacro:")
        self.computed = {name: tag.program.texts[value] for name, value in tag.attributes.items() if "$" in value}

    def run(self, scope: Scope, out: Output) -> None:
        expansion = scope.expansion
        macro, home, macros = scope.macros.get(self.name), scope, scope.macros
        if not isinstance(macro, Macro):
            macro, home, macros = self._in_namespace(scope)
        signature = macro.signature
        inner_scope = type(scope)(expansion, home, macros)

        given, computed = self.tag.attributes, self.computed
        if not given.keys() <= signature.values.keys():
            unknown = next(name for name in given if name not in signature.values)
            raise macro.misuse(f"has no parameter '{unknown}'", did_you_mean(unknown, signature.values))
        for name, text in given.items():
            expansion.bind(inner_scope, name, computed[name](scope) if name in computed else text)
        if self.body.nodes or signature.blocks:
            inner_scope.update(zip(signature.blocks, self._blocks(macro, scope), strict=True))
            if home is scope:
                inner_scope.macros = scope.macros  # the blocks may have defined more
        if len(given) < len(signature.values):
            for name, parameter in signature.values.items():
                if name not in given:
                    expansion.bind(inner_scope, name, self._default(macro, parameter, scope))

        inner = Output(macro.tag, out.nodes)
        expansion.descend(macro.action, macro.expand, inner_scope, inner)
        expansion.comments.remove_and_fence(self.tag, out, inner.start)
        if inner.added or signature.declares_namespaces:
            out.lift_namespaces(inner, expansion)

    def hoist(self, scope: Scope) -> None:
        self.body.hoist(scope)

    def _in_namespace(self, scope: Scope) -> tuple[Macro, Scope, Macros]:
        """A macro of a namespace runs inside that namespace, not inside its caller."""
        *path, name = self.name.split(".")
        home, macros = scope, scope.macros
        for part in path:
            table = macros.get(part)
            namespace = home[part] if isinstance(table, Macros) and home.owner(part) is not None else None
            if not (isinstance(table, Macros) and isinstance(namespace, Namespace)):
                known = [key for key, value in macros.items() if isinstance(value, Macros)]
                raise UndefinedNameError("namespace", part, hint=did_you_mean(part, known))
            assert isinstance(namespace.__names__, Scope)
            home, macros = namespace.__names__, table
        macro = macros.get(name)
        if not isinstance(macro, Macro):
            from colcon_rosxml.xacro.directives import DIRECTIVES

            hint = did_you_mean(name, [*macros, *DIRECTIVES])
            raise UndefinedNameError("macro", self.name, hint=hint)
        return macro, home, macros

    def _blocks(self, macro: Macro, scope: Scope) -> list[Element]:
        content = Output(self.tag, [])
        self.body.run(scope, content)
        scope.expansion.at = self.tag
        blocks, wanted = [node for node in content.nodes if isinstance(node, Element)], macro.signature.blocks
        if len(blocks) < len(wanted):
            raise macro.misuse(f"needs an element inside the call, for its block '{wanted[len(blocks)]}'")
        if len(blocks) > len(wanted):
            raise macro.misuse(f"has no block parameter left for <{blocks[len(wanted)].name}>")
        return blocks

    def _default(self, macro: Macro, parameter: Parameter, scope: Scope) -> Any:
        name = parameter.name
        if parameter.forwards and scope.owner(name) is not None:
            return scope[name]
        if parameter.default is not None:
            if "$" not in parameter.default:
                return parameter.default
            action = f"in the default of '{name}' of macro '{macro.name}', called from"
            return scope.expansion.evaluate_at(macro.tag, action, self.tag.program.texts[parameter.default], scope)
        if parameter.forwards:
            hint = f"the macro '{macro.name}' takes it from its caller: define it, or pass {name}=\"...\""
            raise UndefinedNameError("property", name, hint=hint)
        missing = [
            f"'{other.name}'"
            for other in macro.signature.values.values()
            if other.name not in self.tag.attributes and other.default is None and not other.forwards
        ]
        raise macro.misuse(f"needs a value for {', '.join(missing)}")


class DynamicCall(Container):
    def __init__(self, tag: Tag) -> None:
        super().__init__(tag)
        self.name = tag.text("macro")
        self.calls: dict[str, Call] = {}

    def run(self, scope: Scope, out: Output) -> None:
        name = str(self.name(scope))
        if name not in self.calls:
            self.calls[name] = Call(self.tag.renamed(f"xacro:{name}", without="macro"), self.body)
        self.calls[name].run(scope, out)


class UnprefixedCall(Node):
    """In old files any element calls the macro of its name, if there is one and we are not inside it."""

    __slots__ = ("call", "element")

    def __init__(self, element: PlainElement) -> None:
        self.tag = element.tag
        self.call, self.element = Call(element.tag, element.body), element

    def run(self, scope: Scope, out: Output) -> None:
        macro = scope.macros.get(self.tag.name)
        calls = isinstance(macro, Macro) and not self._is_wrapped_by(macro)
        (self.call if calls else self.element).run(scope, out)

    def hoist(self, scope: Scope) -> None:
        self.element.hoist(scope)

    def _is_wrapped_by(self, macro: Macro) -> bool:
        """A macro may put out an element of its own name. Only under a condition is that recursion."""
        for ancestor in self.tag.element.iterancestors():
            if ancestor is macro.tag.element:
                return True
            if ancestor.tag.rpartition("}")[2] in ("if", "unless"):
                break
        return False
