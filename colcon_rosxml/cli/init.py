"""``rosxml init``."""

import argparse
import os
import sys
from collections.abc import Iterator

from colcon_rosxml.cli.options import print_result, verb_parser
from colcon_rosxml.core.atomic import write_atomically
from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError, counted, did_you_mean, printable, report
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.source_view import SourceView
from colcon_rosxml.workspace.targets.configuration import FILE_NAME
from colcon_rosxml.workspace.targets.listing import Target
from colcon_rosxml.workspace.variants.launch_files import LaunchFiles
from colcon_rosxml.workspace.variants.naming import ProposedTarget, names_in_use, targets_for
from colcon_rosxml.workspace.variants.proposal import as_gaps, find_robots
from colcon_rosxml.workspace.variants.search import Arguments
from colcon_rosxml.workspace.variants.share_folders import ShareFolders
from colcon_rosxml.workspace.variants.writing import Proposal, as_configuration, as_meta


def main(arguments: list[str]) -> int:
    options = _parse(arguments)
    view, packages = _packages(options.where)
    launch_files, shares, by_package = LaunchFiles(view, options.python), ShareFolders(view), {}
    for package in packages:
        proposals = list(_proposals(view, package, launch_files, shares))
        for robot, _ in proposals:
            for gap in robot.gaps:
                report(Diagnostic("note", gap, Place(view.source_of(os.path.join(package.source, robot.template)))))
        if to_declare := [it for it in proposals if it.targets or it.needs_a_value]:
            by_package[package] = to_declare
    if not by_package:
        print("there is nothing to declare, so no file is written", file=sys.stderr)
    elif options.meta:
        print_result(as_meta({package.name: proposals for package, proposals in by_package.items()}))
    elif options.print:
        for package, proposals in by_package.items():
            path = printable(str(Place(os.path.join(package.source, FILE_NAME))))
            heading = f"--- # {path}\n" if len(by_package) > 1 else ""
            print_result(heading + as_configuration(proposals))
    else:
        return max([_write(package, proposals) for package, proposals in by_package.items()])
    return 0


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = verb_parser(
        "init",
        "Find the arguments with which templates give whole robots, and declare them in a new rosxml.yaml.",
        "rosxml init ur_description && colcon build",
        "rosxml init src/vendor --meta > colcon.meta",
    )
    parser.add_argument("where", nargs="?", default=".", metavar="PACKAGE|FOLDER", help="default: all under .")
    shown = parser.add_mutually_exclusive_group()
    shown.add_argument("--print", action="store_true", help="show the file, and write nothing")
    shown.add_argument("--meta", action="store_true", help="show it as a colcon.meta, for packages that are not yours")
    parser.add_argument("--python", action="store_true", help="run Python launch files, to see what they pass to xacro")
    return parser.parse_args(arguments)


def _packages(where: str) -> tuple[SourceView, list[WorkspacePackage]]:
    folder = os.path.abspath(where if os.path.isdir(where) else os.curdir)
    view = SourceView(folder)
    if not os.path.isdir(where):
        if where not in view.packages:
            hint = did_you_mean(where, view.packages) or "run this in the workspace, or give the package's folder"
            raise RosxmlError(f"there is no package or folder '{where}'", hint=hint)
        return view, [view.packages[where]]
    around = view.owner_of(folder)
    below = [it for it in view.packages.values() if f"{it.source}/".startswith(os.path.join(folder, ""))]
    if not (around or below):
        raise RosxmlError(f"there is no package in {Place(folder)}", hint="a package has a package.xml")
    return view, [around] if around else below


def _proposals(
    view: SourceView, package: WorkspacePackage, launch_files: LaunchFiles, shares: ShareFolders
) -> Iterator[Proposal]:
    """Yield the targets that the build can make for each robot. The others become its gaps."""
    found, sources = find_robots(view, package, launch_files), view.sources_of(package)
    robots = [robot._replace(template=shares.installed_name(package, robot.template)) for robot in found]
    taken = names_in_use(sources.files, robots)
    for robot in robots:
        targets: list[ProposedTarget] = []
        left_out: list[tuple[Arguments, str]] = []
        for target in targets_for(robot, taken):
            kept = []
            for output, args in target.variants():
                variant = Target(robot.template, output, tuple(args.items()), sources.configuration.options)
                obstacle = shares.obstacle_to(package, variant)
                left_out.append((args, obstacle)) if obstacle else kept.append(args)
            targets += target.narrowed_to(kept)
        yield Proposal(robot._replace(gaps=[*robot.gaps, *as_gaps(left_out)]), targets)


def _write(package: WorkspacePackage, proposals: list[Proposal]) -> int:
    path = os.path.join(package.source, FILE_NAME)
    if os.path.lexists(path):
        hint = f"rosxml init {package.name} --print shows what we would write"
        report(Diagnostic("error", "the file exists, and is left as it is", Place(path), hint=hint))
        return 1
    write_atomically(path, as_configuration(proposals).encode("utf-8", "backslashreplace"))
    count = sum(1 for it in proposals for target in it.targets for _ in target.variants())
    advice = "colcon build generates them" if count else "fill in the values that we could not find"
    print_result(printable(f"wrote {Place(path)} with {counted(count, 'robot')}; {advice}") + "\n")
    return 0
