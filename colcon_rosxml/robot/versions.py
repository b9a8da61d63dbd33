"""The versions of URDF, and what each adds. Read from urdfdom 6.0.0."""

from colcon_rosxml.xacro.document import Element

VERSIONS = ("1.0", "1.1", "1.2")
"""They can be compared as texts."""
ADDED_IN = {
    "origin": {"quat_xyzw": "1.1"},
    "geometry": {"capsule": "1.1"},
    "limit": {"acceleration": "1.2", "deceleration": "1.2", "jerk": "1.2"},
}
"""For a tag, its newer attributes or children. urdfdom ignores them in a robot of an older version."""


def declared_version(robot: Element) -> str | None:
    """Return the version that a robot names, or None if urdfdom knows no such version."""
    numbers = [it.lstrip().removeprefix("+") for it in robot.attributes.get("version", "1.0").split(".") if it]
    version = ".".join(it.lstrip("0") or it[:1] for it in numbers)
    return version if version in VERSIONS else None


def version_of(robot: Element) -> str:
    """Return the version by which to read a robot. An unknown one counts as the newest, so that nothing is lost."""
    return declared_version(robot) or VERSIONS[-1]


def ignored_in(version: str, tag: str) -> dict[str, str]:
    """Return the attributes or children of a tag that a version ignores, each with the version that has it."""
    return {name: since for name, since in ADDED_IN.get(tag, {}).items() if since > version}


def needed_limits(version: str, joint_type: str) -> tuple[str, ...]:
    """Return the attributes that a joint's ``<limit>`` must have."""
    if version < "1.2":
        return "effort", "velocity"
    return ("lower", "upper") if joint_type in ("revolute", "prismatic") else ()
