"""Finding the robot that an SRDF describes."""

import os
import re
from collections.abc import Collection

from colcon_rosxml.check.robot.variants import best_fits, text_at
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.workspace.view import RobotOutline


def robots_for(file: CheckedFile, robot_name: str, names: Collection[str]) -> list[RobotOutline]:
    """The robots that fit best, the likeliest first. A robot must have half of the links and joints that are named.

    One of another name must also be in the same package, or be the one from which the Setup Assistant made it.
    """
    robots = file.workspace.robots().outlines
    namesakes = [robot for robot in robots if robot.name == robot_name]
    fits = best_fits(namesakes, names) or best_fits(_own_robots(file, robots), names)
    known = set(names).intersection((*fits[0].links, *fits[0].joints)) if fits else ()
    if 2 * len(known) < len(set(names)):
        return []
    return sorted(fits, key=lambda robot: (file.workspace.owner_of(robot.file) != file.package, robot.file))


def _own_robots(file: CheckedFile, robots: Collection[RobotOutline]) -> list[RobotOutline]:
    settings = text_at(file, os.path.join(file.package.source, ".setup_assistant")) if file.package else ""
    found = re.search(r"(?i)urdf:\s+package:\s*(\S+)\s+relative_path:\s*(\S+)", settings)
    package = found and file.workspace.package(found[1])
    source = os.path.join(package.share, found[2]) if found and package else None
    return [it for it in robots if it.file == source or file.workspace.owner_of(it.file) == file.package]
