"""The ROS 2 actions. To add one, write a module with a table ``TAGS``, and name the module in ``_MODULES``."""

from importlib import import_module

from colcon_rosxml.launch.ros2.context import Definitions
from colcon_rosxml.launch.ros2.syntax.grammar import SUBSTITUTIONS, Grammar

_MODULES = ("environment", "groups", "includes", "loops", "names", "parameters", "passed_on", "processes", "timers")

_TAGS: Definitions = {
    name: definition for module in _MODULES for name, definition in import_module(f"{__name__}.{module}").TAGS.items()
}

GRAMMAR = Grammar({name: shape for name, (shape, _) in _TAGS.items()}, SUBSTITUTIONS)
HANDLERS = {shape.kind or name: handler for name, (shape, handler) in _TAGS.items()}
