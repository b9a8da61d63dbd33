"""Calls of macros: by name, and with ``<xacro:call>``."""

from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError, UndefinedNameError, did_you_mean
from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.compile.lexer import MacroParameter
from colcon_rosxml.xacro.compile.nodes import Body, Node, PlainElement
from colcon_rosxml.xacro.directives.base import Container
from colcon_rosxml.xacro.directives.macros import Macro
from colcon_rosxml.xacro.document import Element, Gap
from colcon_rosxml.xacro.predefined.namespace import Namespace
from colcon_rosxml.xacro.run.output import Output
from colcon_rosxml.xacro.run.scope import Macros, Scope
from colcon_rosxml.xacro.source import Tag


class MacroCall(Node):
    __slots__ = ("body", "compiler", "computed", "name")

    def __init__(self, tag: Tag, compiler: Compiler, body: Body) -> None:
        self.tag = tag
        self.compiler = compiler
        self.body = body
        self.name = tag.name.removeprefix("xacro:")
        self.computed = {name: compiler.texts[value] for name, value in tag.attributes.items() if "$" in value}

    def run(self, scope: Scope, out: Output) -> None:
        expansion, properties = scope.expansion, scope.properties
        macro, home, macros = scope.macros.get(self.name), scope, scope.macros
        if not isinstance(macro, Macro):
            macro, home, macros = self._in_namespace(scope)
        signature = macro.signature
        inner_scope = properties.local_scope(properties, home, macros)
        if expansion.observer:
            expansion.observer.macro_called(macro.tag)

        given, computed = self.tag.attributes, self.computed
        if not given.keys() <= signature.values.keys():
            unknown = next(name for name in given if name not in signature.values)
            raise macro.misuse(f"has no parameter '{unknown}'", did_you_mean(unknown, signature.values))
        for name, text in given.items():
            try:
                properties.bind(inner_scope, name, computed[name](scope) if name in computed else text)
            except RosxmlError as error:
                if not expansion.carries_on_past(error):
                    raise
                inner_scope.define_failed(name, error)
        if self.body.nodes or signature.blocks:
            inner_scope.update(zip(signature.blocks, self._blocks(macro, scope), strict=True))
            if home is scope:
                inner_scope.macros = scope.macros  # the blocks may have defined more
        if len(given) < len(signature.values):
            for name, parameter in signature.values.items():
                if name not in given:
                    properties.bind(inner_scope, name, self._default(macro, parameter, scope))

        inner = Output(macro.tag, out.nodes)
        expansion.position.descend(macro.action, macro.expand, inner_scope, inner)
        expansion.comments.remove_and_fence(self.tag, out, inner.start)
        if inner.added or signature.declares_namespaces:
            out.lift_namespaces(inner, expansion.messages)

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
            hint = did_you_mean(name, [*macros, *self.compiler.directive_names])
            raise UndefinedNameError("macro", self.name, hint=hint)
        return macro, home, macros

    def _blocks(self, macro: Macro, scope: Scope) -> list[Element]:
        content = Output(self.tag, [])
        self.body.run(scope, content)
        scope.expansion.position.at = self.tag
        if (recovery := scope.expansion.recovery) and any(isinstance(node, Gap) for node in content.nodes):
            raise recovery.unknown_value
        blocks, wanted = [node for node in content.nodes if isinstance(node, Element)], macro.signature.blocks
        if len(blocks) < len(wanted):
            raise macro.misuse(f"needs an element inside the call, for its block '{wanted[len(blocks)]}'")
        if len(blocks) > len(wanted):
            raise macro.misuse(f"has no block parameter left for <{blocks[len(wanted)].name}>")
        return blocks

    def _default(self, macro: Macro, parameter: MacroParameter, scope: Scope) -> Any:
        name = parameter.name
        if parameter.forwards and scope.owner(name) is not None:
            return scope[name]
        if parameter.default is not None:
            if "$" not in parameter.default:
                return parameter.default
            action = f"in the default of '{name}' of macro '{macro.name}', called from"
            return scope.expansion.position.evaluate_at(
                macro.tag, action, self.compiler.texts[parameter.default], scope
            )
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
    def __init__(self, tag: Tag, compiler: Compiler) -> None:
        super().__init__(tag, compiler)
        self.name = compiler.text(tag, "macro")
        self.calls: dict[str, MacroCall] = {}

    def run(self, scope: Scope, out: Output) -> None:
        name = str(self.name(scope))
        if name not in self.calls:
            self.calls[name] = MacroCall(self.tag.renamed(f"xacro:{name}", without="macro"), self.compiler, self.body)
        self.calls[name].run(scope, out)


class UnprefixedCall(Node):
    """In old files any element calls the macro of its name, if there is one and we are not inside it."""

    __slots__ = ("call", "element")

    def __init__(self, element: PlainElement, compiler: Compiler) -> None:
        self.tag = element.tag
        self.call, self.element = MacroCall(element.tag, compiler, element.body), element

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
