"""Compares two blocks of a robot, tag by tag."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import zip_longest

from colcon_rosxml.compare.attributes import attributes_read, rotation_in
from colcon_rosxml.compare.differences import ValueChange
from colcon_rosxml.compare.pairing import closest_pairs, grouped
from colcon_rosxml.compare.values import NOISE, POSE_NOISE, Equality, numbers_in, rough
from colcon_rosxml.core.markup import escape
from colcon_rosxml.robot.parts import text_of
from colcon_rosxml.robot.poses import angle_between
from colcon_rosxml.xacro.document import Element

_IMPLIED = {
    ("joint", "axis"),
    *((parent, "origin") for parent in ("joint", "visual", "collision", "inertial")),
}
"""A URDF that leaves out one of these tags means the tag with its defaults."""
_SHAPES = ("visual", "collision")
_NAMES = frozenset(["name", "link", "joint", "reference", "type", "link1", "link2"])
"""Attributes that are never numbers: the links "1" and "01" are two links."""
_BY_POSITION = frozenset(["joint", "actuator", "sensor", "gpio", "command_interface", "state_interface"])
"""Hardware drivers and transmissions often take these by their position, whatever their names are."""
_POSES = frozenset(["origin", "axis", "limit", "mimic", "safety_controller", "calibration", "pose", "xyz", "rpy"])
"""The tags of URDF and Gazebo that hold positions and angles."""
_NOT_IN_A_POSE = frozenset(
    ["effort", "velocity", "acceleration", "deceleration", "jerk", "multiplier", "k_position", "k_velocity"]
)
_QUATERNION_NOISE = 2e-6
"""The angle that a quaternion of six decimals may be off. Few angles have one that can be written exactly."""


class BlockComparer:
    """Compares blocks of one kind, which is the name of their tag, such as ``link`` or ``gazebo``.

    ``versions`` are the URDF versions of the old and the new robot.
    """

    def __init__(self, kind: str, equality: Equality, versions: tuple[str, str]) -> None:
        self._equality, self._versions = equality, versions
        self._is_urdf = kind in ("robot", "link", "joint")
        self._reads_alike = versions[0] == versions[1] or not self._is_urdf
        self._by_position = _BY_POSITION if kind in ("ros2_control", "transmission") else frozenset()

    def changes(self, old: Element, new: Element, path: str = "") -> list[ValueChange]:
        """What differs in two elements and below them. ``path`` says where they stand, and ends in a space."""
        if self._reads_alike and _identical(old, new):
            return []
        changes = self.own_changes(old, new, path)
        if old.children or new.children:
            olds, news = grouped(old.elements(), _tag_name), grouped(new.elements(), _tag_name)
            for name in news | olds:
                before, after = olds.get(name, ()), news.get(name, ())
                if self._is_urdf and (new.name, name) in _IMPLIED:
                    before, after = before or [_implied(name, old)], after or [_implied(name, new)]
                changes += self._siblings(name, before, after, path)
        return changes

    def own_changes(self, old: Element, new: Element, path: str = "") -> list[ValueChange]:
        """What differs in the attributes and the text of two elements."""
        changes = []
        if old.markup != new.markup or not self._reads_alike:
            olds, news = self._attributes(old, new)
            for name in news | olds:
                before, after = olds.get(name), news.get(name)
                if before != after and not self._same_attribute(new, name, before, after):
                    changes.append(ValueChange(path + name, before, after, new))
        if old.children or new.children:
            before, after = text_of(old), text_of(new)
            if not self._equality.same_text(before, after, _noise_at_zero(new.name)):
                changes.append(ValueChange(path.rstrip() or "text", before, after, new))
        return changes

    def pairs(self, olds: Sequence[Element], news: Sequence[Element]) -> list[tuple[Element | None, Element | None]]:
        """Pair elements whose order does not count, each with the one that is most like it."""
        return closest_pairs(olds, news, _fingerprint, lambda old, new: len(self.changes(old, new)))

    def _attributes(self, old: Element, new: Element) -> tuple[dict[str, str], dict[str, str]]:
        """Return the attributes of both elements, without two spellings of one rotation."""
        if not self._is_urdf:
            return old.attributes, new.attributes
        olds, news = map(attributes_read, (old, new), self._versions)
        if old.name == new.name == "origin" and (before := rotation_in(olds)) and (after := rotation_in(news)):
            noise = NOISE if ("rpy" in olds) == ("rpy" in news) else _QUATERNION_NOISE
            if angle_between(before, after) <= max(noise, self._equality.tolerance):
                for side in (olds, news):
                    del side["rpy" if "rpy" in side else "quat_xyzw"]
        return olds, news

    def _same_attribute(self, element: Element, name: str, old: str | None, new: str | None) -> bool:
        equality = self._equality
        if old is None or new is None or name in _NAMES or name.startswith("xmlns"):
            return name.startswith("xmlns")
        if name == "filename":
            return equality.same_path(old, new)
        if element.name == "inertia":  # a small part has a tiny inertia, so noise is measured against the whole tensor
            tensor = numbers_in(" ".join(element.attributes.values()), 6) or [0]
            return equality.same_text(old, new, NOISE * max(map(abs, tensor)))
        return equality.same_text(old, new, _noise_at_zero(element.name, name))

    def _siblings(self, tag: str, olds: Sequence[Element], news: Sequence[Element], path: str) -> Iterator[ValueChange]:
        """Compare the children that have one tag. Those with names are paired by name, the others by position."""
        if self._is_urdf and tag in _SHAPES:
            yield from self._paired(self.pairs(olds, news), path + tag)
        elif self._is_urdf or not any(map(_name, [*olds, *news])):
            yield from self._paired(list(zip_longest(olds, news)), path + tag)
        else:
            before, after = grouped(olds, _name), grouped(news, _name)
            for name in after | before:
                pairs = list(zip_longest(before.get(name, ()), after.get(name, ())))
                yield from self._paired(pairs, f"{path}{tag} {name}".rstrip())
            if tag in self._by_position:
                was, now = [name for name in before if name in after], [name for name in after if name in before]
                if was != now:
                    yield ValueChange(f"{path}{tag} order", ", ".join(was), ", ".join(now), news[0])

    def _paired(self, pairs: Sequence[tuple[Element | None, Element | None]], label: str) -> Iterator[ValueChange]:
        for number, (old, new) in enumerate(pairs, 1):
            what = label if len(pairs) == 1 else f"{label} #{number}"
            if old and new:
                yield from self.changes(old, new, f"{what} ")
            elif old:
                yield ValueChange(what, one_line(old), None, old)
            elif new:
                yield ValueChange(what, None, one_line(new), new)


def one_line(element: Element) -> str:
    """An element as XML without comments or layout."""
    content = escape(text_of(element)) + "".join(map(one_line, element.elements()))
    start = f"<{element.name}{element.markup}"
    return f"{start}>{content}</{element.name}>" if content else f"{start}/>"


def _noise_at_zero(tag: str, attribute: str = "") -> float:
    return POSE_NOISE if (tag in _POSES or attribute in _POSES) and attribute not in _NOT_IN_A_POSE else 0


def _identical(old: Element, new: Element) -> bool:
    """Whether two elements are spelt alike. Most are, and this test is several times faster than a comparison."""
    if old.markup != new.markup or len(old.children) != len(new.children):
        return False
    for first, second in zip(old.children, new.children, strict=True):
        if first != second and not (
            isinstance(first, Element)
            and isinstance(second, Element)
            and first.name == second.name
            and _identical(first, second)
        ):
            return False
    return True


def _tag_name(element: Element) -> str:
    return element.name


def _name(element: Element) -> str:
    return element.attributes.get("name", "")


def _implied(name: str, parent: Element) -> Element:
    return Element(name, "", (), parent.tag, parent.caller)


def _fingerprint(element: Element) -> Hashable:
    return frozenset((it.name, rough(text_of(it)), *map(rough, it.attributes.values())) for it in element.walk())
