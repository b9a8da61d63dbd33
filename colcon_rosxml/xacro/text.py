"""Compiling text with ``${}`` and ``$()`` in it to a function of the scope."""

import keyword
from sys import getsizeof
from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.expressions import Expression
from colcon_rosxml.core.sizes import check_items
from colcon_rosxml.xacro.lexer import Hole, split_text
from colcon_rosxml.xacro.scope import Namespace, Scope, Text
from colcon_rosxml.xacro.substitutions import substitute
from colcon_rosxml.xacro.values import shown

LARGE = 256
"""The size in bytes from which a value is charged to the expansion's budget."""


class Texts(dict[str, Text]):
    """Compiled texts by their source. A fault in one is raised when it is evaluated, since it may never be."""

    def __init__(self) -> None:
        self._expressions: dict[str, Expression] = {}

    def __missing__(self, source: str) -> Text:
        try:
            text = self._compile(source)
        except RosxmlError as error:
            text = _failing(error, source)
        self[source] = text
        return text

    def _compile(self, source: str) -> Text:
        match split_text(source) if "$" in source else [source]:
            case [str(literal)]:
                return lambda scope: literal
            case [Hole("(", inside) as hole]:
                return _substitution(hole, self[inside])
            case [Hole(_, inside) as hole] if "$" in inside:
                return self._pasted_expression(hole, self[inside])
            case [Hole(_, inside)] if _is_plain_name(inside.strip()):
                return _property(inside.strip(), source)
            case [Hole(_, inside)]:
                return _expression(self._expression(inside), source)
            case parts:
                pattern = "".join(["%s" if isinstance(part, Hole) else part.replace("%", "%%") for part in parts])
                return _joined(pattern, [self[str(part)] for part in parts if isinstance(part, Hole)])

    def _expression(self, source: str) -> Expression:
        if source not in self._expressions:
            self._expressions[source] = Expression(source)
        return self._expressions[source]

    def _pasted_expression(self, hole: Hole, inside: Text) -> Text:
        """Substitutions in an expression are pasted into its source, which is only then compiled."""

        def evaluate(scope: Scope) -> Any:
            source = str(inside(scope))
            if observer := scope.expansion.observer:
                observer.pasted(scope, hole.source, source)
            try:
                expression = self._expression(source)
            except RosxmlError as error:
                raise scope.expansion.blamed(error, str(hole)) from None
            return _expression(expression, str(hole))(scope)

        return evaluate


def _is_plain_name(source: str) -> bool:
    return source.isidentifier() and source.isascii() and not keyword.iskeyword(source) and source[:2] != "__"


def _failing(error: RosxmlError, written: str) -> Text:
    message, hint = error.message, error.hint

    def evaluate(scope: Scope) -> Any:
        raise scope.expansion.blamed(RosxmlError(message, hint=hint), written[written.find("$") :])

    return evaluate


def _property(name: str, written: str) -> Text:
    def evaluate(scope: Scope) -> Any:
        try:
            return scope[name]
        except RosxmlError as error:
            raise scope.expansion.blamed(error, written) from None

    return evaluate


def _substitution(hole: Hole, inside: Text) -> Text:
    def evaluate(scope: Scope) -> str:
        try:
            return substitute(hole.source, str(inside(scope)), scope.expansion)
        except RosxmlError as error:
            raise scope.expansion.blamed(error, str(hole)) from None

    return evaluate


def _joined(pattern: str, holes: list[Text]) -> Text:
    def evaluate(scope: Scope) -> str:
        text = pattern % tuple([hole(scope) for hole in holes])
        if len(text) > LARGE:
            check_items(len(text))
            scope.expansion.spend_memory(len(text))
        return text

    return evaluate


def _expression(expression: Expression, written: str) -> Text:
    def evaluate(scope: Scope) -> Any:
        try:
            value = expression.evaluate(scope)
        except RosxmlError as error:
            value = _second_try(expression, scope, error, written)
        if type(value) is not float and getsizeof(value) > LARGE and type(value) in (str, list, tuple, int):
            scope.expansion.spend_memory(getsizeof(value))
        return value

    return evaluate


def _second_try(expression: Expression, scope: Scope, error: RosxmlError, written: str) -> Any:
    """xacro's manual promises that a property written ``[1,2,3]`` works as a list. In xacro itself it is text."""
    if error.place is None:
        operands = _operands(expression, scope)
        collections = {name: found for name, value in operands.items() if (found := _collection(value)) is not None}
        if collections and type(error) is RosxmlError:
            amended = type(scope)(scope.expansion, scope, scope.macros)
            amended.update(collections)
            try:
                return expression.evaluate(amended)
            except RosxmlError:
                pass
        error.notes += [f"where {name} = {shown(value)}" for name, value in operands.items()]
    raise scope.expansion.blamed(error, written) from None


def _operands(expression: Expression, scope: Scope) -> dict[str, Any]:
    """The properties that an expression names, as far as they have been computed."""
    operands = {}
    for name in expression.names:
        owner = scope.owner(name)
        if owner is not None and owner.parent is not None and name in owner:
            operands[name] = owner.get(name)
    return {name: value for name, value in operands.items() if not isinstance(value, Namespace)}


def _collection(value: Any) -> Any:
    if not isinstance(value, str) or not value.lstrip().startswith(("[", "(", "{")):
        return None
    import ast

    try:
        found = ast.literal_eval(value.strip())
    except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
        return None
    return found if isinstance(found, list | tuple | dict | set) else None
