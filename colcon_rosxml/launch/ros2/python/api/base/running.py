"""The names that work only in a running launch. A file may import them, but gets no plan if it calls one."""

from typing import Any

from colcon_rosxml.launch.errors import CannotFollowError
from colcon_rosxml.launch.ros2.python import blame


class _NeedsLaunch:
    def __init__(self, *_: Any, **__: Any) -> None:
        blame.stop(CannotFollowError(f"the code calls {type(self).__name__}, which needs a running launch"))


def __getattr__(name: str) -> type:
    """Returns the stand-in for any name that the table of modules takes from here."""
    if name.startswith("__"):
        raise AttributeError(name)
    return type(name, (_NeedsLaunch,), {})
