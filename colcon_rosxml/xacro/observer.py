"""Watching an expansion: for tracing, ``--check-order`` and the findings about templates."""

from typing import Any

from colcon_rosxml.xacro.scope import Scope


class Observer:
    """Override what you need. ``scope.expansion`` tells where the expansion is."""

    def property_set(self, scope: Scope, name: str, value: Any) -> None:
        """``scope`` is about to get a property or a parameter. The value may still be :class:`Lazy`."""

    def property_read(self, owner: Scope, name: str, value: Any) -> None:
        """An expression has read a name that ``owner`` defines."""

    def retyped(self, scope: Scope, name: str, text: str, value: Any) -> None:
        """The text of a property or parameter has become a number or a boolean."""

    def pasted(self, scope: Scope, written: str, source: str) -> None:
        """Substitutions have turned the expression ``written`` into ``source``."""

    def macro_defined(self, name: str) -> None: ...

    def argument_read(self, name: str) -> None: ...


class ObservedScope(Scope):
    """Reports each read, which a plain scope is spared."""

    __slots__ = ()

    def __getitem__(self, name: str) -> Any:
        value = super().__getitem__(name)
        owner = self if name in self else self.owner(name)
        observer = self.expansion.observer
        if observer and owner is not None and owner.parent is not None and name[0] != "*" and name[:2] != "__":
            observer.property_read(owner, name, value)
        return value
