"""Finding the robot that an SRDF describes."""

import os

from colcon_rosxml.check.robot.variants import is_in, packages_around, text_at
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.workspace.facts.controllers import flattened, settings_in
from colcon_rosxml.workspace.robots import RobotOutline


def robots_for(file: CheckedFile, robot_name: str, names: set[str]) -> list[RobotOutline]:
    """Return the robots that an SRDF may be for, the likeliest first.

    A robot is its own, however badly they fit, if the Setup Assistant names it, or if it has the same name and lies in
    the same package or a dependency. Any other is a guess, and must have half of the links and joints that are named.
    """
    robots, source = file.workspace.robots(), _made_from(file)
    fits = robots.best_fits(names, lambda robot: robot.name == robot_name)
    fits = fits or robots.best_fits(names, lambda robot: robot.file == source or is_in(robot, [file.package]))
    if not (fits and fits_well(fits[0], names)):
        near = list(packages_around(file))
        own = [it for it in robots.outlines if it.file == source or (it.name == robot_name and is_in(it, near))]
        most = max((_shared(robot, names) for robot in own), default=0)
        fits = [robot for robot in own if _shared(robot, names) == most]
    return sorted(fits, key=lambda robot: (not is_in(robot, [file.package]), robot.file))


def fits_well(robot: RobotOutline, names: set[str]) -> bool:
    """Return whether a robot has half of these links and joints."""
    return 2 * _shared(robot, names) >= len(names)


def _shared(robot: RobotOutline, names: set[str]) -> int:
    return len(names.intersection((*robot.links, *robot.joints)))


def _made_from(file: CheckedFile) -> str | None:
    """Return the path of the robot from which the Setup Assistant made a file's package."""
    text = text_at(file, os.path.join(file.package.source, ".setup_assistant")) if file.package else ""
    settings = {name.lower().partition(".")[2]: it.text for name, it in flattened(settings_in(text)).items()}
    package = file.workspace.package(settings.get("urdf.package", ""))
    return package and os.path.join(package.share, settings.get("urdf.relative_path", ""))
