"""``xacro``: our own engine, which reads through the run's ``Inputs`` and notes each call in the plan."""

import os
import sys
from collections.abc import Mapping
from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.plan import XacroCall
from colcon_rosxml.launch.ros2.python import blame
from colcon_rosxml.launch.ros2.python.api.context import LaunchContext
from colcon_rosxml.launch.ros2.python.api.text import for_users_code
from colcon_rosxml.launch.running.xacro_calls import expand_call
from colcon_rosxml.xacro.api import Processed

__all__ = ["XacroException", "open_output", "process", "process_file"]

XacroException = RosxmlError


def process_file(input_file_name: Any, mappings: Mapping[str, Any] | None = None, **_: Any) -> Processed:
    engine = LaunchContext.session.engine
    journal, variables = engine.journal, engine.configuration.environment.differences
    args = tuple((str(name), str(for_users_code(engine, value))) for name, value in (mappings or {}).items())
    with journal.at(blame.launch_file_line() or journal.place):
        call = XacroCall(journal.origin, journal.absolute(os.fspath(input_file_name)), args, False, variables)
        journal.xacro_calls.append(call)
        return Processed(expand_call(journal, call))


def process(input_file_name: Any, mappings: Mapping[str, Any] | None = None, **_: Any) -> str:
    return process_file(input_file_name, mappings).toprettyxml("  ")


def open_output(output_filename: str | None) -> Any:
    if output_filename is None:
        return sys.stdout
    os.makedirs(os.path.dirname(output_filename) or ".", exist_ok=True)
    return open(output_filename, "w")
