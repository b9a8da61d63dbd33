"""Compiling text with ``${}`` and ``$()`` in it to a function of the scope."""

import keyword
import re
from sys import getsizeof
from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.expressions import Expression
from colcon_rosxml.core.sizes import check_items
from colcon_rosxml.xacro.compile.lexer import split_text
from colcon_rosxml.xacro.predefined.namespace import Namespace
from colcon_rosxml.xacro.predefined.substitutions import substitute
from colcon_rosxml.xacro.run.scope import Scope, Text
from colcon_rosxml.xacro.run.values import shown

LARGE = 256
"""The size in bytes from which a value is charged to the expansion's budget."""

_LOOKUP = re.compile(r"\s*((?!__)[a-zA-Z_]\w*)((?:\['[^'\\\n]*'\])*)\s*", re.ASCII).fullmatch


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
        parts = split_text(source)
        if len(parts) == 1:
            return _constant(parts[0])
        if len(parts) > 3 or parts[1] != source:
            literals = parts[::2] if "%" not in source else [part.replace("%", "%%") for part in parts[::2]]
            return _Joined("%s".join(literals), [*map(self.__getitem__, parts[1::2])]).evaluate
        inside = source[2:-1]
        if source[1] == "(":
            return _substitution(source, self[inside])
        evaluate = self._compile_expression(source, inside)
        may_print = "warning" in inside or "error" in inside or "print_location" in inside
        return _printing(evaluate, source) if may_print else evaluate

    def _compile_expression(self, source: str, inside: str) -> Text:
        if "$" in inside:
            return self._pasted_expression(source, self[inside])
        if (lookup := _LOOKUP(inside)) and not keyword.iskeyword(lookup[1]):
            return _Lookup(lookup[1], tuple(lookup[2].split("'")[1::2]), source).evaluate
        return _Computed(self._expression(inside), source).evaluate

    def _expression(self, source: str) -> Expression:
        if source not in self._expressions:
            self._expressions[source] = Expression(source)
        return self._expressions[source]

    def _pasted_expression(self, written: str, inside: Text) -> Text:
        """Substitutions in an expression are pasted into its source, which is only then compiled."""

        def evaluate(scope: Scope) -> Any:
            source = str(inside(scope))
            if observer := scope.expansion.observer:
                observer.pasted(written, source)
            try:
                expression = self._expression(source)
            except RosxmlError as error:
                raise scope.expansion.position.blamed(error, written) from None
            return _Computed(expression, written).evaluate(scope)

        return evaluate


class _Joined:
    __slots__ = ("holes", "pattern")

    def __init__(self, pattern: str, holes: list[Text]) -> None:
        self.pattern, self.holes = pattern, holes

    def evaluate(self, scope: Scope) -> str:
        holes = self.holes
        text = self.pattern % ((holes[0](scope),) if len(holes) == 1 else tuple([hole(scope) for hole in holes]))
        if len(text) > LARGE:
            check_items(len(text))
            scope.expansion.budget.spend_memory(len(text))
        return text


class _Lookup:
    """``name`` or ``name['key']['key']``. Most expressions are no more than that, and need no compiling by Python."""

    __slots__ = ("keys", "name", "written")

    def __init__(self, name: str, keys: tuple[str, ...], written: str) -> None:
        self.name, self.keys, self.written = name, keys, written

    def evaluate(self, scope: Scope) -> Any:
        try:
            value = scope[self.name]
        except RosxmlError as error:
            raise scope.expansion.position.blamed(error, self.written) from None
        try:
            for key in self.keys:
                value = value[key]
        except (RosxmlError, LookupError, TypeError):
            return _Computed(Expression(self.written[2:-1]), self.written).evaluate(scope)
        return value


class _Computed:
    __slots__ = ("expression", "written")

    def __init__(self, expression: Expression, written: str) -> None:
        self.expression, self.written = expression, written

    def evaluate(self, scope: Scope) -> Any:
        try:
            value = self.expression.evaluate(scope)
        except RosxmlError as error:
            value = _second_try(self.expression, scope, error, self.written)
        if type(value) in (str, list, tuple, int) and getsizeof(value) > LARGE:
            scope.expansion.budget.spend_memory(getsizeof(value))
        return value


def _constant(text: str) -> Text:
    return lambda scope: text


def _failing(error: RosxmlError, written: str) -> Text:
    message, hint = error.message, error.hint

    def evaluate(scope: Scope) -> Any:
        raise scope.expansion.position.blamed(RosxmlError(message, hint=hint), written[written.find("$") :])

    return evaluate


def _printing(text: Text, written: str) -> Text:
    def evaluate(scope: Scope) -> Any:
        scope.expansion.messages.expression = written
        return text(scope)

    return evaluate


def _substitution(written: str, inside: Text) -> Text:
    def evaluate(scope: Scope) -> str:
        try:
            return substitute(written[2:-1], str(inside(scope)), scope.expansion)
        except RosxmlError as error:
            raise scope.expansion.position.blamed(error, written) from None

    return evaluate


def _second_try(expression: Expression, scope: Scope, error: RosxmlError, written: str) -> Any:
    """xacro's manual promises that a property written ``[1,2,3]`` works as a list. In xacro itself it is text."""
    if error.place is None:
        operands = _operands(expression, scope)
        collections = {name: found for name, value in operands.items() if (found := _collection(value)) is not None}
        if collections and type(error) is RosxmlError:
            amended = Scope(scope.properties, scope, scope.macros)
            amended.update(collections)
            try:
                return expression.evaluate(amended)
            except RosxmlError:
                pass
        error.notes += [f"where {name} = {shown(value)}" for name, value in operands.items()]
    raise scope.expansion.position.blamed(error, written) from None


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
