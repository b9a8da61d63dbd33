"""The names in ``launch`` that launch files use for type annotations, or only when they are run as scripts."""

from collections import abc
from typing import Any, Union

from colcon_rosxml.launch.errors import CannotFollowError
from colcon_rosxml.launch.ros2.python import blame
from colcon_rosxml.launch.ros2.python.api.base.entities import LaunchDescriptionEntity
from colcon_rosxml.launch.ros2.python.api.base.text import Substitution

__all__ = [
    "LaunchIntrospector",
    "LaunchService",
    "SomeActionsType",
    "SomeActionsType_types_tuple",
    "SomeEntitiesType",
    "SomeEntitiesType_types_tuple",
    "SomeSubstitutionsType",
    "SomeSubstitutionsType_types_tuple",
]

SomeSubstitutionsType = Union[str, Substitution, abc.Iterable[str | Substitution]]  # noqa: UP007
SomeSubstitutionsType_types_tuple = (str, Substitution, abc.Iterable)
SomeEntitiesType = SomeActionsType = Union[LaunchDescriptionEntity, abc.Iterable[LaunchDescriptionEntity]]  # noqa: UP007
SomeEntitiesType_types_tuple = SomeActionsType_types_tuple = (LaunchDescriptionEntity, abc.Iterable)


class LaunchService:
    def __init__(self, **_: Any) -> None:
        blame.stop(CannotFollowError("the code starts a LaunchService of its own"))


class LaunchIntrospector:
    def format_launch_description(self, launch_description: Any) -> str:
        return "\n".join(entity.describe() for entity in launch_description.entities)
