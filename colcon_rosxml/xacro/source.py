"""A tag of a template, as directives read it and as diagnostics point at it."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from colcon_rosxml.core.diagnostics import Place, RosxmlError, Step, did_you_mean

if TYPE_CHECKING:
    from colcon_rosxml.core.xml_reader import XmlElement
    from colcon_rosxml.xacro.compiler import Program
    from colcon_rosxml.xacro.scope import Text


class Tag:
    """``attributes`` are as written, namespace declarations included. ``depth`` is the nesting in the file."""

    __slots__ = ("attributes", "depth", "element", "name", "program")

    def __init__(self, program: Program, element: XmlElement, name: str, attributes: dict[str, str], depth: int):
        self.program = program
        self.element = element
        self.name = name
        self.attributes = attributes
        self.depth = depth

    @property
    def namespaces(self) -> dict[str, str]:
        """The prefixes that the tag declares, but for xacro's own."""
        return {name: uri for name, uri in self.attributes.items() if name[:6] == "xmlns:" and name != "xmlns:xacro"}

    def place(self, excerpt: str | None = None) -> Place:
        return self.program.file.place(self.element, excerpt)

    def required(self, attribute: str) -> str:
        if attribute not in self.attributes:
            near = did_you_mean(attribute, self.attributes)
            hint = near and f"did you mean '{attribute}'?"
            raise RosxmlError(f"<{self.name}> needs the attribute '{attribute}'", hint=hint)
        return self.attributes[attribute]

    def text(self, attribute: str) -> Text:
        """A required attribute, compiled."""
        return self.program.texts[self.required(attribute)]

    def computed_attributes(self) -> list[Text]:
        """The attributes with something to evaluate. xacro does so even where it then drops the tag."""
        attributes = self.attributes.items()
        return [self.program.texts[value] for name, value in attributes if "$" in value and name[:6] != "xacro:"]

    def renamed(self, name: str, without: str) -> Tag:
        attributes = {key: value for key, value in self.attributes.items() if key != without}
        return Tag(self.program, self.element, name, attributes, self.depth)


class Tail(Tag):
    """The text that follows a tag."""

    __slots__ = ()

    def place(self, excerpt: str | None = None) -> Place:
        return self.program.file.place_after(self.element, excerpt)


class Trail(NamedTuple):
    """How the expansion got here: the innermost macro call, include or property, then those around it."""

    action: str
    tag: Tag
    outer: Trail | None


def chain_of(trail: Trail | None) -> tuple[Step, ...]:
    steps: list[Step] = []
    places: dict[Tag, Place] = {}
    while trail is not None:
        action, tag, trail = trail
        if tag not in places:
            places[tag] = tag.place()
        steps.append(Step(action, places[tag]))
    return tuple(steps)
