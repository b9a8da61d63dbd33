"""Tags that other packages add, such as Gazebo's ``<gz_server>``. Their meaning is Python code in those packages."""

import os
import re
from collections.abc import Iterator

from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.plan import Directive
from colcon_rosxml.launch.ros2.actions.includes import surroundings
from colcon_rosxml.launch.ros2.context import Context
from colcon_rosxml.launch.ros2.syntax.program import Action

# These are accepted even where their package is not installed.
_WELL_KNOWN = {
    "gz_server": "ros_gz_sim.actions",
    "gz_spawn_model": "ros_gz_sim.actions",
    "ros_gz_bridge": "ros_gz_bridge.actions",
}
_ENTRY_POINTS = r"(?m)^\[launch\.frontend\.launch_extension\]([^\[]*)"


def module_for(tag: str, inputs: Inputs) -> str | None:
    """Returns the Python module that adds a tag. No code runs: the installed extensions are searched as text."""
    if tag in _WELL_KNOWN:
        return _WELL_KNOWN[tag]
    exposes = re.compile(rf"""expose_action\(\s*['"]{re.escape(tag)}['"]""".encode()).search
    for module, files in _installed_extensions(inputs):
        if any(exposes(inputs.read_optional(file) or b"") for file in files):
            return module
    return None


def run(context: Context, action: Action) -> None:
    """Follows the tag if Python may run and its package is there, and otherwise passes it on."""
    journal = context.journal
    module = module_for(action.tag, journal.inputs) or ""
    journal.use_package(module.partition(".")[0])
    context.entered.append((journal.place, None))
    if not (journal.options.python and action.written and context.python.run_extension(action.written, module)):
        directive = _as_directive(context, action, ("if", "unless"))
        journal.entries.append(directive._replace(surroundings=surroundings(context)))


def _as_directive(context: Context, action: Action, left_out: tuple[str, ...] = ()) -> Directive:
    attributes = context.given(action, [name for name in action.templates if name not in left_out])
    children = tuple(_as_directive(context, child) for child in action.children)
    return Directive(context.journal.origin, action.tag, attributes, children)


def _installed_extensions(inputs: Inputs) -> Iterator[tuple[str, list[str]]]:
    """Yields each module that a package on ``PYTHONPATH`` registers with launch, and its source files."""
    from glob import escape

    for folder in filter(None, (inputs.getenv("PYTHONPATH") or "").split(os.pathsep)):
        for path in inputs.glob(f"{escape(folder)}/*-info/entry_points.txt"):
            section = re.search(_ENTRY_POINTS, os.fsdecode(inputs.read_optional(path) or b""))
            for module in re.findall(r"=\s*([\w.]+)", section[1] if section else ""):
                if module.partition(".")[0] not in ("launch", "launch_ros"):
                    stem = escape(os.path.join(folder, *module.split(".")))
                    yield module, [file for end in (".py", "/*.py", "/*/*.py") for file in inputs.glob(stem + end)]
