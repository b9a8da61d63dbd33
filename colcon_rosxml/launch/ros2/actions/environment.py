"""The actions that change environment variables for later processes."""

import os

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.plan import EnvChange, Environment
from colcon_rosxml.launch.ros2.context import Context, Definitions
from colcon_rosxml.launch.ros2.syntax.grammar import PAIR, Shape
from colcon_rosxml.launch.ros2.syntax.program import Action


def change_variable(
    context: Context, name: str, value: str | None, separator: str | None = None, prepend: bool = False
) -> None:
    """Sets a variable, removes it (no value), or extends it (with a separator)."""
    context.journal.spend_on_writing(context.configuration.environment.differences)
    context.journal.spend(len(context.configuration.environment.changes) // 10)
    name = context.known(name, "the name of an environment variable")
    context.configuration.change_environment(EnvChange(name, value, separator, prepend))


def _set(context: Context, action: Action) -> None:
    change_variable(context, *context.pair(action))


def _unset(context: Context, action: Action) -> None:
    change_variable(context, context.need(action, "name"), None)


def _append(context: Context, action: Action) -> None:
    name, value, separator = *context.pair(action), context.get(action, "separator")
    change_variable(
        context, name, value, os.pathsep if separator is None else separator, context.flag(action, "prepend")
    )


def _reset(context: Context, action: Action) -> None:
    context.configuration.environment = Environment()


def _replace(context: Context, action: Action) -> None:
    variables = context.pairs(action, "env")
    context.configuration.clear_environment()
    for name, value in variables:
        change_variable(context, name, value)


def _set_log_folder(context: Context, action: Action) -> None:
    folder = context.need(action, "new_log_dir")
    change_variable(
        context, "ROS_LOG_DIR", folder if os.path.isabs(folder) else os.path.join(_log_folder(context), folder)
    )


def _log_folder(context: Context) -> str:
    """Returns the folder that nodes log to, by the rules of rcl."""
    getenv = context.configuration.getenv
    folder = getenv("ROS_LOG_DIR") or os.path.join(getenv("ROS_HOME") or "~/.ros", "log")
    if folder.startswith("~"):
        folder = context.call("env", "HOME") + folder[1:]
    if context.is_known(folder) and not os.path.isabs(folder):
        raise RosxmlError(f"the log folder '{folder}' is not an absolute path", hint="check ROS_LOG_DIR and ROS_HOME")
    return folder


TAGS: Definitions = {
    "set_env": (PAIR._replace(changes="anything"), _set),
    "unset_env": (Shape("name"), _unset),
    "append_env": (Shape("name value", "prepend separator", typed="prepend", changes="anything"), _append),
    "reset_env": (Shape(), _reset),
    "rep_env": (Shape(children={"env": PAIR}, changes="anything"), _replace),
    "set_ros_log_dir": (Shape("new_log_dir"), _set_log_folder),
}
