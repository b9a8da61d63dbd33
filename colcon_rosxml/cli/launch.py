"""``rosxml launch``: flatten a launch file, or show what it would start."""

from colcon_rosxml.cli.options import print_result, split_mappings, verb_parser
from colcon_rosxml.core.diagnostics import report
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.resolve import resolve, write_plan


def main(arguments: list[str]) -> int:
    parser = verb_parser(
        "launch",
        "Work out what a ROS 1 or ROS 2 launch file would start, without starting anything.",
        "rosxml launch bringup.launch.xml sim:=true --format tree",
        "rosxml launch bringup.launch.xml --expand-xacro > flat.launch.xml",
    )
    parser.usage = "%(prog)s [options] FILE [name:=value ...]"
    parser.add_argument("file", metavar="FILE", help="an XML or YAML launch file")
    parser.add_argument(
        "--format",
        choices=["xml", "json", "tree"],
        default="xml",
        help="one flat launch file (the default), the plan as JSON, or a tree for people",
    )
    parser.add_argument("--dialect", choices=["ros1", "ros2", "ros2-draft"], help="default: detected from the content")
    parser.add_argument("--list-args", action="store_true", help="list the arguments that the file takes")
    parser.add_argument("--expand-xacro", action="store_true", help="replace commands that call xacro by their output")
    words, args = split_mappings(arguments)
    options = parser.parse_args(words)
    inputs = Inputs.near(options.file)
    if options.list_args:
        from colcon_rosxml.launch.arguments import list_arguments, write_arguments

        print_result(write_arguments(list_arguments(options.file, inputs, options.dialect), options.format == "json"))
        return 0
    plan = resolve(options.file, inputs, args=args, dialect=options.dialect, expand_xacro=options.expand_xacro)
    for warning in plan.warnings:
        report(warning)
    print_result(write_plan(plan, options.format))
    return 0
