"""Compares two robots by meaning. Any other XML, such as an SRDF, is compared in the same way."""

from collections.abc import Iterator

from colcon_rosxml.compare.differences import Difference, ValueChange
from colcon_rosxml.compare.elements import BlockComparer
from colcon_rosxml.compare.kinematics import link_mass
from colcon_rosxml.compare.pairing import grouped
from colcon_rosxml.compare.values import Equality
from colcon_rosxml.core.diagnostics import LimitError
from colcon_rosxml.robot.tree import Joint
from colcon_rosxml.robot.versions import version_of
from colcon_rosxml.xacro.document import Element


def robot_differences(old: Element, new: Element, equality: Equality | None = None) -> list[Difference]:
    """The blocks that differ between two root elements, in the order of the new robot, with the removed ones last."""
    try:
        return list(_differences(old, new, equality or Equality()))
    except RecursionError:
        raise LimitError("the elements are nested too deeply to be compared", new.place) from None


def _differences(old: Element, new: Element, equality: Equality) -> Iterator[Difference]:
    versions = version_of(old), version_of(new)
    changes = BlockComparer(new.name, equality, versions).own_changes(old, new)
    if old.name != new.name:
        changes.insert(0, ValueChange("tag", old.name, new.name, new))
    if changes:
        yield Difference("changed", new.name, new.attributes.get("name", ""), new, tuple(changes))

    olds, news = grouped(old.elements(), _identity), grouped(new.elements(), _identity)
    comparers = {kind: BlockComparer(kind, equality, versions) for kind in {kind for kind, _ in news | olds}}
    for key in news | olds:
        kind, name = key
        for before, after in comparers[kind].pairs(olds.get(key, ()), news.get(key, ())):
            if before and after:
                if changes := comparers[kind].changes(before, after):
                    yield Difference("changed", kind, name, after, tuple(changes))
            elif after:
                yield Difference("added", kind, name, after, summary=_summary(after))
            elif before:
                yield Difference("removed", kind, name, before, summary=_summary(before))


def _identity(block: Element) -> tuple[str, str]:
    """The kind and the name by which a block is known on both sides."""
    attributes = block.attributes
    if name := attributes.get("name") or attributes.get("reference"):
        return block.name, name
    if "link1" in attributes:  # a pair of links in an SRDF
        return block.name, f"{attributes['link1']} {attributes.get('link2', '')}"
    inner = [f"{child.name} {name}" for child in block.elements() if (name := child.attributes.get("name"))]
    return block.name, min(inner, default="")  # such as the plugin in a <gazebo>


def _summary(block: Element) -> str:
    if block.name == "joint" and (joint := Joint(block)).parent and joint.child:
        return f"{joint.kind or 'no type'}, from {joint.parent} to {joint.child}"
    if block.name == "link" and (mass := link_mass(block)):
        return f"{mass:.6g} kg"
    return ""
