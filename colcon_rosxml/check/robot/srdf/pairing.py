"""Finding the robot that an SRDF describes."""

import os
from collections.abc import Collection

from colcon_rosxml.check.robot.variants import is_in, text_at
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.workspace.facts.controllers import flattened, settings_in
from colcon_rosxml.workspace.robots import RobotOutline


def robots_for(file: CheckedFile, robot_name: str, names: Collection[str]) -> list[RobotOutline]:
    """Return the robots that fit best, the likeliest first. One must have half of the links and joints named.

    One of another name must also be in the same package, or be the one from which the Setup Assistant made it.
    """
    robots = file.workspace.robots()
    if not (fits := robots.best_fits(names, lambda robot: robot.name == robot_name)):
        source = _made_from(file)
        fits = robots.best_fits(names, lambda robot: robot.file == source or is_in(robot, [file.package]))
    known = set(names).intersection((*fits[0].links, *fits[0].joints)) if fits else ()
    if 2 * len(known) < len(set(names)):
        return []
    return sorted(fits, key=lambda robot: (not is_in(robot, [file.package]), robot.file))


def _made_from(file: CheckedFile) -> str | None:
    """Return the path of the robot from which the Setup Assistant made a file's package."""
    text = text_at(file, os.path.join(file.package.source, ".setup_assistant")) if file.package else ""
    settings = {name.lower().partition(".")[2]: it.text for name, it in flattened(settings_in(text)).items()}
    package = file.workspace.package(settings.get("urdf.package", ""))
    return package and os.path.join(package.share, settings.get("urdf.relative_path", ""))
