"""What can still be checked of a robot in which tags were skipped because of errors."""

from typing import NamedTuple

from colcon_rosxml.xacro.document import Content, Element, Gap

_SHAPES = ("visual", "collision")
_NEEDED_BY_NOTHING = ("gazebo", "transmission")


class CompleteParts(NamedTuple):
    root: Element
    """The robot, without the elements that lack something."""
    has_all_names: bool
    """Whether nothing is left out that another element may refer to."""


def complete_parts(root: Element) -> CompleteParts:
    kept: dict[object, Content] = {}
    has_all_names = not any(isinstance(child, Gap) for child in root.children)
    for element in root.elements():
        if not _has_gap(element):
            kept[len(kept)] = element
        elif element.name == "link":
            has_all_names &= all(_may_go(child) for child in element.children if _has_gap(child))
            if all(_may_go(child) or _is_about_the_name(child) for child in element.children if _has_gap(child)):
                # A name that is unknown stays as written, and is then the same in each call of a macro.
                kept[element.markup] = _with(element, [child for child in element.children if not _has_gap(child)])
        else:
            has_all_names &= element.name in _NEEDED_BY_NOTHING
    return CompleteParts(_with(root, list(kept.values())), has_all_names)


def _has_gap(content: Content) -> bool:
    return isinstance(content, Gap) or (
        isinstance(content, Element) and any(isinstance(it, Gap) for each in content.walk() for it in each.children)
    )


def _may_go(content: Content) -> bool:
    """Whether this is a shape that defines no material for others."""
    if not isinstance(content, Element) or content.name not in _SHAPES:
        return False
    return not any(it.children for it in content.elements("material"))


def _is_about_the_name(content: Content) -> bool:
    return isinstance(content, Gap) and content.in_attributes


def _with(element: Element, children: list[Content]) -> Element:
    return Element(element.name, element.markup, children, element.tag, element.caller)
