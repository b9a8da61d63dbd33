"""``rosxml launch``: flatten a launch file, or show what it would start."""

from typing import Literal

from colcon_rosxml.cli.options import add_release_option, print_message, print_result, split_mappings, verb_parser
from colcon_rosxml.core.diagnostics import report
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.plan import Dialect
from colcon_rosxml.launch.resolve import flattening_remarks, resolve, write_plan
from colcon_rosxml.workspace.targets.lookup import release_set_for


class _LaunchOptions:
    file = ""
    format: Literal["xml", "json", "tree"] = "xml"
    dialect: Dialect | None = None
    ros_distro: str | None = None
    list_args = expand_xacro = python = False


def main(arguments: list[str]) -> int:
    words, args = split_mappings(arguments)
    options = _LaunchOptions()
    if len(words) == 1 and not words[0].startswith("-"):
        options.file = words[0]  # this spares the import of argparse
    else:
        _parse(words, options)
    inputs, python = Inputs.near(options.file), options.python or options.file.endswith(".py")
    inputs.ros_distro = options.ros_distro or release_set_for(options.file)
    if options.list_args:
        from colcon_rosxml.launch.arguments import list_arguments, write_arguments

        found = list_arguments(options.file, inputs, options.dialect, python=python)
        print_result(write_arguments(found, options.format == "json"))
        return 0
    plan = resolve(
        options.file, inputs, args=args, dialect=options.dialect, expand_xacro=options.expand_xacro, python=python
    )
    if plan.python.printed:
        print_message(plan.python.printed.removesuffix("\n"))
    for warning in plan.warnings:
        report(warning)
    for remark in flattening_remarks(plan) if options.format == "xml" else ():
        report(remark)
    print_result(write_plan(plan, options.format))
    return 0


def _parse(words: list[str], options: _LaunchOptions) -> None:
    parser = verb_parser(
        "launch",
        "Work out what a ROS 1 or ROS 2 launch file would start, without starting anything.",
        "rosxml launch bringup.launch.xml sim:=true --format tree",
        "rosxml launch bringup.launch.xml --expand-xacro > flat.launch.xml",
    )
    parser.usage = "%(prog)s [options] FILE [name:=value ...]"
    parser.add_argument("file", metavar="FILE", help="an XML, YAML or Python launch file; a Python one is run")
    parser.add_argument(
        "--format",
        choices=["xml", "json", "tree"],
        help="one flat launch file (the default), the plan as JSON, or a tree for people",
    )
    parser.add_argument("--dialect", choices=["ros1", "ros2", "ros2-draft"], help="default: detected from the content")
    add_release_option(parser)
    parser.add_argument("--list-args", action="store_true", help="list the arguments that the file takes")
    parser.add_argument("--expand-xacro", action="store_true", help="replace commands that call xacro by their output")
    parser.add_argument("--python", action="store_true", help="also run the Python launch files that FILE includes")
    parser.parse_args(words, options)
