"""Where properties, blocks and macros are looked up.

Scoping is dynamic, as in xacro: a macro sees the properties of its caller, not those around its definition.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from colcon_rosxml.core.diagnostics import RosxmlError, UndefinedNameError, did_you_mean

if TYPE_CHECKING:
    from colcon_rosxml.xacro.directives.macros import Macro
    from colcon_rosxml.xacro.expansion import Expansion
    from colcon_rosxml.xacro.source import Tag

Text = Callable[["Scope"], Any]
"""Compiled text. If it is one expression and nothing else, its value keeps its type."""

_NONE_PENDING: Mapping[str, Lazy | None] = {}
_SHALLOW = 16


class Lazy(NamedTuple):
    """A property that is computed when it is first read."""

    source: str
    tag: Tag


class Scope(dict[str, Any]):
    """The names of one macro call, one namespace or the top level.

    As a dictionary it holds its own finished values, so that ``eval`` finds those without calling Python code.
    Blocks are kept under ``*name`` and ``**name``.
    """

    __slots__ = ("_owns_macros", "_pending", "depth", "expansion", "is_namespace", "macros", "parent")

    def __init__(self, expansion: Expansion, parent: Scope | None, macros: Macros, is_namespace: bool = False) -> None:
        self.expansion = expansion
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
        return owner._force(name) if name in owner._pending else dict.__getitem__(owner, name)

    def owner(self, name: str) -> Scope | None:
        """The nearest scope that defines a name."""
        if self.depth > _SHALLOW:
            return self._distant_owner(name)
        scope: Scope | None = self
        while scope is not None and name not in scope and name not in scope._pending:
            scope = scope.parent
        return scope

    def define(self, name: str, value: Any) -> None:
        self.expansion.shortcuts.pop(name, None)
        if type(value) is Lazy:
            self.pop(name, None)
            self._own_pending()[name] = value
        else:
            self[name] = value
            if name in self._pending:
                del self._own_pending()[name]

    def remove(self, name: str) -> None:
        """Forget a property here and in all scopes above, but not among the predefined names."""
        self.expansion.shortcuts.pop(name, None)
        scope = self
        while scope.parent is not None:
            scope.pop(name, None)
            scope._own_pending().pop(name, None)
            scope = scope.parent

    def define_macro(self, name: str, macro: Macro | Macros) -> None:
        """A call shares its caller's table until it adds to it: macros never travel outwards."""
        if not self._owns_macros:
            self.macros, self._owns_macros = Macros(self.macros), True
        self.macros[name] = macro

    def visible_names(self) -> Iterator[str]:
        scope: Scope | None = self
        while scope is not None:
            yield from (name for name in [*scope, *scope._pending] if not name.startswith("__"))
            scope = scope.parent

    def dismantle(self) -> None:
        """Break the reference cycles with the expansion, so that its memory is free as soon as it ends."""
        self.clear()
        del self.expansion

    def _own_pending(self) -> dict[str, Lazy | None]:
        if self._pending is _NONE_PENDING:
            self._pending = {}
        return self._pending  # type: ignore[return-value]

    def _force(self, name: str) -> Any:
        pending = self._own_pending()
        lazy, pending[name] = pending[name], None
        if lazy is None:
            hint = 'a property is computed when it is read; lazy_eval="false" computes it where it is defined'
            raise RosxmlError(f"the property '{name}' is defined in terms of itself", hint=hint)
        value = self[name] = self.expansion.compute(name, lazy, self)
        del pending[name]
        return value

    def _distant_owner(self, name: str) -> Scope | None:
        """Remember the answer for each depth passed, or a loop written as recursion would take quadratic time."""
        known = self.expansion.shortcuts.setdefault(name, {})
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
        if name in self.expansion.args:
            return f"'{name}' is an argument: write $(arg {name})"
        if name in self.expansion.root["python"]:
            return f"write python.{name}"
        return did_you_mean(name, [known for known in self.visible_names() if known[0] != "*"])


class Macros(dict[str, "Macro | Macros"]):
    """Macros by name, and under the name of each namespace, its macros."""


class Namespace:
    """What an expression sees of ``math``, ``python``, ``xacro`` or an include's ``ns``."""

    # The double underscores keep expressions away from the engine.
    __slots__ = ("__names__",)

    def __init__(self, names: dict[str, Any]) -> None:
        self.__names__ = names

    def __contains__(self, name: str) -> bool:
        names = self.__names__
        return names.owner(name) is not None if isinstance(names, Scope) else name in names

    def __getitem__(self, name: str) -> Any:
        try:
            if not name.startswith("__"):
                return self.__names__[name]
        except KeyError:
            pass
        raise UndefinedNameError("name", name, hint=did_you_mean(name, self.__names__))

    def __getattr__(self, name: str) -> Any:
        names = self.__names__
        if name in ("get", "items", "keys", "values") and name not in self:
            # xacro's namespaces are dictionaries of their own names.
            own = [*names, *names._pending] if isinstance(names, Scope) else names
            return getattr({key: names[key] for key in own if key[0] not in "_*"}, name)
        return self[name]

    def __repr__(self) -> str:
        return "<namespace>"
