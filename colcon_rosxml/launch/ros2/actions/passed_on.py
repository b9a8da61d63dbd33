"""The actions that start nothing and change nothing that we follow. They go into the plan as they are."""

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.plan import Directive
from colcon_rosxml.launch.ros2.context import Context, Definitions
from colcon_rosxml.launch.ros2.syntax.grammar import Shape
from colcon_rosxml.launch.ros2.syntax.program import Action

_LEVELS = ("NOTSET", "DEBUG", "INFO", "WARN", "WARNING", "ERROR", "FATAL", "CRITICAL")


def _pass_on(context: Context, action: Action) -> None:
    attributes = context.given(action, [name for name in action.templates if name not in ("if", "unless")])
    context.journal.entries.append(Directive(context.journal.origin, action.tag, attributes))


def _log(context: Context, action: Action) -> None:
    level = context.get(action, "level")
    if level is not None and context.is_known(level) and level.upper() not in _LEVELS:
        raise RosxmlError(f"'{level}' is not a log level", hint="write DEBUG, INFO, WARNING, ERROR or CRITICAL")
    _pass_on(context, action if level is None else action._replace(templates={**action.templates, "level": (level,)}))


_LOG = Shape("message", changes="nothing")

TAGS: Definitions = {
    "set_use_sim_time": (Shape("value", changes="nothing"), _pass_on),
    "shutdown": (Shape(optional="reason", changes="nothing"), _pass_on),
    "log": (_LOG._replace(optional="level"), _log),
    **{f"log_{level}": (_LOG, _pass_on) for level in ("debug", "info", "warning", "error")},
}
