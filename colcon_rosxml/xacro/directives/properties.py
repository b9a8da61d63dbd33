"""``<xacro:property>``."""

import keyword
from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.directives.base import Definition
from colcon_rosxml.xacro.run.scope import Lazy, Scope
from colcon_rosxml.xacro.run.values import truth
from colcon_rosxml.xacro.source import Tag


class Property(Definition):
    """Defines or removes a property. Without a value it defines a block, which is expanded where it is inserted."""

    def __init__(self, tag: Tag, compiler: Compiler) -> None:
        super().__init__(tag, compiler)
        name = tag.required("name")
        self.name = None if "$" in name else _checked(name)

    def define(self, scope: Scope) -> None:
        expansion, properties, attributes = scope.expansion, scope.properties, self.tag.attributes
        name = self.name or _checked(self.compiler.text(self.tag, "name")(scope))
        source = attributes.get("value")
        if len(attributes) == 2 and source is not None:
            properties.define(scope, name, self._lazy_value(name, source, scope))
            return

        removes = self._flag("remove", scope, default=False)
        if removes + ("value" in attributes) + ("default" in attributes) > 1:
            raise RosxmlError(f"the property '{name}' can have only one of value, default and remove")
        if removes and scope.owner(name) is not None:
            if name in properties.predefined:
                expansion.messages.warn(f"'{name}' is predefined and cannot be removed")
            scope.remove(name)
            return
        if "default" in attributes:
            if "scope" in attributes:
                expansion.messages.warn(f"the property '{name}' has a default, which is meant for the local scope only")
            if scope.owner(name) is not None:
                return
            source = attributes["default"]

        is_lazy = self._flag("lazy_eval", scope, default=True)
        exported = attributes.get("scope") in ("global", "parent")
        target = self._outer_scope(scope) if exported else scope
        if target is None:
            expansion.messages.warn(f"the property '{name}' is at the top level, which has no parent scope")
        elif source is None:
            target.define(f"**{name}", self)
        elif is_lazy and not exported:
            properties.define(scope, name, self._lazy_value(name, source, scope))
        else:
            properties.define(target, name, properties.typed(name, self.compiler.texts[source](scope)))

    def _flag(self, attribute: str, scope: Scope, default: bool) -> bool:
        return truth(self.compiler.text(self.tag, attribute)(scope)) if self.tag.attributes.get(attribute) else default

    def _lazy_value(self, name: str, source: str, scope: Scope) -> Any:
        # xacro types a lazy value both before and after evaluating it, so one pair of quotes does not keep it text.
        value = scope.properties.typed(name, source)
        if not isinstance(value, str):
            return value
        if "$" in value:
            return Lazy(value, self.tag)
        return value if value is source else scope.properties.typed(name, value)

    def _outer_scope(self, scope: Scope) -> Scope | None:
        top = scope.properties.top
        if self.tag.attributes["scope"] == "global":
            return top
        if scope is top:
            return None
        outer = scope.parent
        # A macro of a namespace exports past that namespace; the namespace itself exports to where it was included.
        while outer is not None and outer.is_namespace and not scope.is_namespace:
            outer = outer.parent
        return outer


def _checked(name: object) -> str:
    if not isinstance(name, str) or not name.isidentifier() or keyword.iskeyword(name):
        raise RosxmlError(f"'{name}' cannot name a property", hint="a name must be a Python identifier, and no keyword")
    if name.startswith("__"):
        raise RosxmlError(f"'{name}' cannot name a property", hint="a name must not begin with two underscores")
    return name
