"""``rosxml status``."""

from colcon_rosxml.build.status import Status
from colcon_rosxml.build.workspace import Workspace
from colcon_rosxml.cli.options import print_result, verb_parser
from colcon_rosxml.core.diagnostics import RosxmlError, did_you_mean, report


def main(arguments: list[str]) -> int:
    parser = verb_parser(
        "status",
        "Tell which generated files are stale, and why, without building. Exits 1 if any is.",
        "rosxml status",
        "rosxml status my_robot_description",
    )
    parser.add_argument("packages", nargs="*", metavar="PACKAGE", help="the packages to look at (default: all)")
    parser.add_argument("--build-base", metavar="DIR", help="colcon's build folder (default: the nearest 'build')")
    options = parser.parse_intermixed_args(arguments)
    workspace = Workspace.load(options.build_base)
    for name in options.packages:
        if name not in workspace.packages:
            hint = did_you_mean(name, workspace.packages) or "run colcon build if it is new"
            raise RosxmlError(f"the last build had no package '{name}'", hint=hint)
    status, exit_code = Status(workspace), 0
    for name in options.packages or workspace.packages:
        try:
            for output, state, reason in status.of_package(workspace.packages[name]):
                print_result(f"{name}/{output}: {state}{reason and ', '}{reason}\n")
                exit_code |= state == "stale"
        except RosxmlError as error:
            report(error.diagnostic)
            exit_code = 1
    return exit_code
