"""Where properties, blocks and macros are looked up.

Scoping is dynamic, as in xacro: a macro sees the properties of its caller, not those around its definition.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from colcon_rosxml.core.diagnostics import MissingSettingError, RosxmlError, UndefinedNameError, did_you_mean
from colcon_rosxml.xacro.run.state import Expansion
from colcon_rosxml.xacro.run.values import typed
from colcon_rosxml.xacro.source import Tag

Text = Callable[["Scope"], Any]
"""Compiled text. If it is one expression and nothing else, its value keeps its type."""

_NONE_PENDING: Mapping[str, Lazy | RosxmlError | None] = {}
_SHALLOW = 16


class Lazy:
    """A property that is computed when it is first read."""

    __slots__ = ("source", "tag")

    def __init__(self, source: str, tag: Tag) -> None:
        self.source, self.tag = source, tag


class Scope(dict[str, Any]):
    """The names of one macro call, one namespace or the top level.

    As a dictionary it holds its own finished values, so that ``eval`` finds those without calling Python code.
    Blocks are kept under ``*name`` and ``**name``.
    """

    __slots__ = ("_owns_macros", "_pending", "depth", "expansion", "is_namespace", "macros", "parent", "properties")

    def __init__(
        self, properties: Properties, parent: Scope | None, macros: Macros, is_namespace: bool = False
    ) -> None:
        self.properties = properties
        self.expansion: Expansion = properties.expansion
        self.parent = parent
        self.depth: int = 0 if parent is None else parent.depth + 1
        self.is_namespace = is_namespace
        self.macros = macros
        self._owns_macros = is_namespace
        self._pending = _NONE_PENDING

    def __missing__(self, name: str) -> Any:
        owner = self.owner(name)
        if owner is None:
            raise UndefinedNameError("property", name, hint=self._hint_for(name))
        return self._force(name) if owner is self else owner[name]

    def owner(self, name: str) -> Scope | None:
        """The nearest scope that defines a name."""
        if self.depth > _SHALLOW:
            return self._distant_owner(name)
        scope: Scope | None = self
        while scope is not None and name not in scope and name not in scope._pending:
            scope = scope.parent
        return scope

    def define(self, name: str, value: Any) -> None:
        self.properties.shortcuts.pop(name, None)
        if type(value) is Lazy:
            self.pop(name, None)
            self._own_pending()[name] = value
        else:
            self[name] = value
            if name in self._pending:
                del self._own_pending()[name]

    def define_failed(self, name: str, error: RosxmlError) -> None:
        """Define a name that has no value. Reading it raises the error."""
        self.properties.shortcuts.pop(name, None)
        self.pop(name, None)
        self._own_pending()[name] = error

    def remove(self, name: str) -> None:
        """Forget a property here and in all scopes above, but not among the predefined names."""
        self.properties.shortcuts.pop(name, None)
        scope = self
        while scope.parent is not None:
            scope.pop(name, None)
            scope._own_pending().pop(name, None)
            scope = scope.parent

    def define_macro(self, name: str, macro: object) -> None:
        """A call shares its caller's table until it adds to it: macros never travel outwards."""
        if not self._owns_macros:
            self.macros, self._owns_macros = Macros(self.macros), True
        self.macros[name] = macro

    def own_names(self) -> list[str]:
        return [*self, *self._pending]

    def visible_names(self) -> Iterator[str]:
        scope: Scope | None = self
        while scope is not None:
            yield from (name for name in scope.own_names() if not name.startswith("__"))
            scope = scope.parent

    def _own_pending(self) -> dict[str, Lazy | RosxmlError | None]:
        if self._pending is _NONE_PENDING:
            self._pending = {}
        return self._pending  # type: ignore[return-value]

    def _force(self, name: str) -> Any:
        pending = self._own_pending()
        lazy = pending[name]
        if isinstance(lazy, RosxmlError):
            raise lazy.with_traceback(None)
        if lazy is None:
            hint = 'a property is computed when it is read; lazy_eval="false" computes it where it is defined'
            raise RosxmlError(f"the property '{name}' is defined in terms of itself", hint=hint)
        pending[name] = None
        try:
            value = self[name] = self.properties.compute(name, lazy, self)
        except RosxmlError as error:
            # A name or an argument may still get defined. Any other error would only be met again.
            pending[name] = lazy if isinstance(error, UndefinedNameError | MissingSettingError) else error
            raise
        del pending[name]
        return value

    def _distant_owner(self, name: str) -> Scope | None:
        """Remember the answer for each depth passed, or a loop written as recursion would take quadratic time."""
        known = self.properties.shortcuts.setdefault(name, {})
        passed = []
        scope: Scope | None = self
        while scope is not None and name not in scope and name not in scope._pending:
            start, owner = known.get(scope.depth, (None, None))
            if start is scope:
                scope = owner
                break
            passed.append(scope)
            scope = scope.parent
        known.update({start.depth: (start, scope) for start in passed})
        return scope

    def _hint_for(self, name: str) -> str | None:
        if name in self.expansion.arguments.values:
            return f"'{name}' is an argument: write $(arg {name})"
        if name in self.properties.predefined["python"]:
            return f"write python.{name}"
        return did_you_mean(name, [known for known in self.visible_names() if known[0] != "*"])


class Macros(dict[str, object]):
    """Macros by name, and under the name of each namespace, its macros."""


class _ObservedScope(Scope):
    """Reports each read of its own names. A plain scope is faster."""

    __slots__ = ()

    def __getitem__(self, name: str) -> Any:
        value = super().__getitem__(name)
        if name in self and name[0] != "*" and name[:2] != "__" and (observer := self.expansion.observer):
            observer.property_read(self.depth - 1, name, value)
        return value


class Properties:
    """The scopes of one expansion, and the rules by which a property or a parameter gets its value."""

    def __init__(self, expansion: Expansion, texts: Mapping[str, Text], predefined: Mapping[str, Any]) -> None:
        self.expansion, self._texts = expansion, texts
        self._observer = observer = expansion.observer
        self.shortcuts: dict[str, dict[int, tuple[Scope, Scope | None]]] = {}
        self.predefined = Scope(self, None, Macros())
        self.predefined.update(predefined)
        self.top = (_ObservedScope if observer else Scope)(self, self.predefined, Macros())
        self.local_scope = _ObservedScope if observer and observer.sees_local_reads else Scope
        """The class of the scopes of calls and namespaces."""

    def typed(self, name: str, text: Any) -> Any:
        value = typed(text)
        if self._observer and isinstance(text, str) and not isinstance(value, str):
            self._observer.retyped(name, text, value)
        return value

    def define(self, scope: Scope, name: str, value: Any) -> None:
        if name in self.predefined or self._observer:
            self._announce(scope, name, value)
        scope.define(name, value)

    def bind(self, scope: Scope, parameter: str, value: Any) -> None:
        """Give a new scope a parameter."""
        if parameter in self.predefined or self._observer:
            value = self.typed(parameter, value)
            self._announce(scope, parameter, value)
            scope[parameter] = value
        else:
            scope[parameter] = typed(value)

    def compute(self, name: str, lazy: Lazy, scope: Scope) -> Any:
        text, action = self._texts[lazy.source], f"in property '{name}', read at"
        return self.expansion.position.evaluate_at(lazy.tag, action, lambda scope: self.typed(name, text(scope)), scope)

    def dismantle(self) -> None:
        """Break the reference cycles with the scopes, so that their memory is free as soon as the expansion ends."""
        self.top.clear()
        vars(self).clear()

    def _announce(self, scope: Scope, name: str, value: Any) -> None:
        if name in self.predefined and not self.expansion.settings.legacy:
            self.expansion.messages.warn(f"redefining global symbol: {name}")
        if self._observer:
            self._observer.property_set(scope.depth - 1, name, value.source if type(value) is Lazy else value)
