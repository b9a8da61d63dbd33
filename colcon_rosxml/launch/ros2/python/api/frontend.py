"""``launch.frontend``: what a package needs to add a tag of its own to XML and YAML."""

from collections.abc import Callable
from typing import Any, TypeVar, get_args

from colcon_rosxml.core.diagnostics import RosxmlError, did_you_mean
from colcon_rosxml.launch.reading.tags import LaunchTag
from colcon_rosxml.launch.ros2.python.api.base.context import LaunchContext
from colcon_rosxml.launch.ros2.python.api.base.entities import Later
from colcon_rosxml.launch.ros2.python.api.base.text import BuiltIn, Substitution, TextSubstitution
from colcon_rosxml.launch.ros2.python.api.base.typed_values import get_typed_value
from colcon_rosxml.launch.ros2.python.api.sources import InvalidFrontendLaunchFileError
from colcon_rosxml.launch.ros2.syntax.grammar import SUBSTITUTIONS
from colcon_rosxml.launch.ros2.syntax.templates import Call

__all__ = [
    "Entity",
    "InvalidFrontendLaunchFileError",
    "Parser",
    "expose_action",
    "expose_substitution",
    "parse_substitution",
]

_Exposed = TypeVar("_Exposed")
_exposed: dict[str, Any] = {}


def expose_action(name: str) -> Callable[[_Exposed], _Exposed]:
    def enter(exposed: _Exposed) -> _Exposed:
        _exposed[name] = getattr(exposed, "parse", exposed)
        return exposed

    return enter


def expose_substitution(name: str) -> Callable[[_Exposed], _Exposed]:
    """Python code can use such a class. In XML and YAML its name stays an error."""
    return lambda exposed: exposed


def action_for(tag: LaunchTag) -> Any:
    """Returns the action that an imported package makes of a tag, if any does."""
    if tag.name not in _exposed:
        return None
    entity = Entity(tag)
    kind, arguments = _exposed[tag.name](entity, Parser())
    entity.assert_entity_completely_parsed()
    return kind(**arguments)


class Entity:
    def __init__(self, tag: LaunchTag, parent: "Entity | None" = None) -> None:
        self._tag, self.type_name, self.parent = tag, tag.name, parent
        self._asked = {"if", "unless"}

    @property
    def children(self) -> list["Entity"]:
        self._asked.update(child.name for child in self._tag.children)
        return [Entity(child, self) for child in self._tag.children]

    def get_attr(self, name: str, *, data_type: Any = str, optional: bool = False, can_be_str: bool = True) -> Any:
        self._asked.update((name, f"{name}-sep"))
        given = self._tag.attributes
        if get_args(data_type) == (Entity,):
            value: Any = [Entity(child, self) for child in self._tag.children if child.name == name] or None
        elif (value := given.get(name)) is not None and not self._tag.from_yaml:
            value = value.split(given[f"{name}-sep"]) if f"{name}-sep" in given else value
            value = get_typed_value(value, data_type, can_be_str=can_be_str)
        if value is None and not optional:
            raise RosxmlError(f"<{self.type_name}> needs '{name}'", self._tag.place)
        return value

    def assert_entity_completely_parsed(self) -> None:
        for name in (*self._tag.attributes, *(child.name for child in self._tag.children)):
            if name not in self._asked:
                hint = did_you_mean(name, self._asked)
                raise RosxmlError(f"<{self.type_name}> does not take '{name}'", self._tag.place, hint=hint)


class _Written(BuiltIn):
    def __init__(self, call: Call) -> None:
        self._call = call

    def _value(self, context: LaunchContext) -> str:
        return context.engine.text((self._call,))


def parse_substitution(string_value: str) -> list[Substitution]:
    parts = SUBSTITUTIONS.parse(string_value)
    return [TextSubstitution(text=part) if isinstance(part, str) else _Written(part) for part in parts]


class Parser:
    def parse_substitution(self, value: str) -> list[Substitution]:
        return parse_substitution(value)

    def parse_if_substitutions(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self.parse_if_substitutions(item) for item in value]
        parts = parse_substitution(value) if isinstance(value, str) else []
        return parts if any(isinstance(part, _Written) for part in parts) else parts[0].describe() if parts else value

    def escape_characters(self, value: str) -> Any:
        return self.parse_if_substitutions(value.replace("$(", "\\$("))

    def parse_action(self, entity: Entity) -> Later:
        engine = LaunchContext.session.engine
        program = engine.compile(entity._tag._replace(name="launch", attributes={}, children=(entity._tag,)))
        engine.report_mistakes(program)
        return Later(lambda: engine.run(program.actions))
