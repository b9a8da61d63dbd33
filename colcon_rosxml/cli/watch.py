"""``rosxml watch``."""

import sys

from colcon_rosxml.build.package import Package
from colcon_rosxml.build.reporting import Console
from colcon_rosxml.build.watching import Watch
from colcon_rosxml.build.workspace import Workspace
from colcon_rosxml.cli.options import print_result, verb_parser
from colcon_rosxml.core.diagnostics import RosxmlError, report

_IDLE_MILLISECONDS = 200


def main(arguments: list[str]) -> int:
    parser = verb_parser(
        "watch",
        "Regenerate the affected files of a built workspace on each save, until Ctrl-C.",
        "colcon build --symlink-install && rosxml watch",
    )
    parser.add_argument("--build-base", metavar="DIR", help="colcon's build folder (default: the nearest 'build')")
    options = parser.parse_args(arguments)
    try:
        import watchfiles
    except ImportError:
        raise RosxmlError("watching needs watchfiles", hint="pip install watchfiles") from None
    watch = Watch(Workspace.load(options.build_base), _console_for)
    if not watch.packages:
        raise RosxmlError("no package is installed", hint="run colcon build first")
    saves = watchfiles.watch(*watch.folders, rust_timeout=_IDLE_MILLISECONDS, yield_on_timeout=True)
    next(saves)  # from here on no save is missed
    watch.update([package.name for package in watch.packages])
    print(f"watching {len(watch.packages)} package(s); Ctrl-C stops", file=sys.stderr)
    for changes in saves:
        if edited := changes and watch.owners_of(path for _, path in changes):
            watch.update(edited)
    return 0


def _console_for(package: Package) -> Console:
    def log(line: str) -> None:
        print_result(f"{package.name}/{line}\n")
        sys.stdout.flush()

    return Console(log, remark=lambda line: None, show=report)
