"""Tags that other packages add, such as Gazebo's ``<gz_server>``. Their meaning is Python code in those packages."""

import os
from collections.abc import Iterator
from contextlib import suppress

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
_ENTRY_POINTS = "launch.frontend.launch_extension"


def module_for(tag: str, inputs: Inputs) -> str | None:
    """Returns the Python module that adds a tag. No code runs: the installed extensions are only parsed."""
    if tag in _WELL_KNOWN:
        return _WELL_KNOWN[tag]
    for module, files in _installed_extensions(inputs):
        if any(_exposes(inputs.read_optional(file) or b"", tag) for file in files):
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
            for module in _modules_in(os.fsdecode(inputs.read_optional(path) or b"")):
                if module.partition(".")[0] not in ("launch", "launch_ros"):
                    stem = escape(os.path.join(folder, *module.split(".")))
                    yield module, [file for end in (".py", "/*.py", "/*/*.py") for file in inputs.glob(stem + end)]


def _modules_in(entry_points: str) -> list[str]:
    """Returns the modules that an entry_points.txt registers with launch."""
    import configparser

    parser = configparser.RawConfigParser(delimiters="=", strict=False)
    with suppress(configparser.Error):
        parser.read_string(entry_points if _ENTRY_POINTS in entry_points else "")
        return [target.partition(":")[0].strip() for _, target in parser.items(_ENTRY_POINTS)]
    return []


def _exposes(source: bytes, tag: str) -> bool:
    """Tells whether Python code calls ``expose_action`` for a tag."""
    import ast

    with suppress(SyntaxError, ValueError, RecursionError):
        for node in ast.walk(ast.parse(source)) if tag.encode() in source else ():
            match node:
                case ast.Call(ast.Name("expose_action") | ast.Attribute(attr="expose_action"), [ast.Constant(name)]):
                    if name == tag:
                        return True
    return False
