"""Finds the arguments that a launch description declares, as launch does before it runs one.

launch's quirk: to do so it runs each included Python file whose path needs no variable, even under a false condition.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from colcon_rosxml.launch.ros2 import required
from colcon_rosxml.launch.ros2.front_end import FoundArgument
from colcon_rosxml.launch.ros2.python.api.actions.includes import IncludeLaunchDescription
from colcon_rosxml.launch.ros2.python.api.actions.variables import DeclareLaunchArgument, ResetLaunchConfigurations
from colcon_rosxml.launch.ros2.python.api.base.context import LaunchContext, Runner
from colcon_rosxml.launch.ros2.python.api.base.entities import LaunchDescription, LaunchDescriptionEntity
from colcon_rosxml.launch.ros2.python.api.base.text import text_of
from colcon_rosxml.launch.ros2.python.api.sources import TagsOfFile

_STEPS_FOR_A_FILE = 200


def scan(
    session: Runner,
    entities: Iterable[Any],
    visited: set[str],
    passed: set[str] | None = None,
    is_conditional: bool = False,
) -> Iterator[FoundArgument]:
    for entity in entities:
        session.journal.spend(1)
        if isinstance(entity, ResetLaunchConfigurations):
            return
        if isinstance(entity, DeclareLaunchArgument):
            argument = entity._as_argument(session.journal.place)
            is_required = not is_conditional and entity.condition is None and entity.default_value is None
            yield FoundArgument(argument.name, argument.place, is_required, passed or set(), argument)
        elif isinstance(entity, IncludeLaunchDescription):
            yield from _scan_include(session, entity, visited, set() if passed is None else passed)
        elif isinstance(entity, TagsOfFile):
            yield from required.scan_file(session.engine, entity.path, visited, passed)
        elif isinstance(entity, LaunchDescriptionEntity):
            yield from scan(session, entity.describe_sub_entities(), visited, passed)
            for _, inner in entity.describe_conditional_sub_entities():
                yield from scan(session, inner, visited, passed, is_conditional=True)


def scan_file(
    session: Runner, path: str, load: Callable[[], LaunchDescription], visited: set[str], passed: set[str]
) -> Iterator[FoundArgument]:
    """Yields nothing for a file that cannot be loaded. It is reported if its include runs."""
    if path in session.looked_into:
        return
    session.looked_into.append(path)
    try:
        descriptions = []
        with session.journal.off_the_record(), session.trying():
            session.journal.spend(_STEPS_FOR_A_FILE)
            descriptions.append(load())
        found = list(scan(session, descriptions, visited, passed))
    finally:
        session.looked_into.pop()
    yield from found


def _scan_include(
    session: Runner, include: IncludeLaunchDescription, visited: set[str], passed: set[str]
) -> Iterator[FoundArgument]:
    source, empty, path = include.launch_description_source, LaunchContext(), None
    with session.journal.off_the_record():
        with session.trying():
            passed.update([text_of(empty, name) for name, _ in include.launch_arguments])
        if source._description is None:
            with session.trying():
                path = empty.engine.known(text_of(empty, source._location), "the path")
    if source._description is not None:
        yield from scan(session, [source._description], visited, passed)
    elif path is not None:
        yield from scan_file(session, path, lambda: source._get_launch_description(path), visited, passed)
