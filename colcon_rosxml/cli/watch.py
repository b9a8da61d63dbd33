"""``rosxml watch``."""

import contextlib
import sys
import time
from collections.abc import Callable, Generator
from typing import Any

from colcon_rosxml.cli.options import print_result, verb_parser
from colcon_rosxml.core.diagnostics import RosxmlError, printable, report
from colcon_rosxml.step.terminal import Console
from colcon_rosxml.step.watching import Watch
from colcon_rosxml.workspace.installed.built import BuiltWorkspace
from colcon_rosxml.workspace.package import WorkspacePackage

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
    workspace = BuiltWorkspace.load(options.build_base)
    if workspace.moved_from:
        raise RosxmlError(f"the workspace was built in {workspace.moved_from}", hint="run colcon build here first")
    watch = Watch(workspace, _console_for)
    if not watch.packages:
        raise RosxmlError("no package is installed", hint="run colcon build first")
    greeting = f"watching {len(watch.packages)} package(s); Ctrl-C stops\n"
    while True:
        with contextlib.suppress(FileNotFoundError):  # a folder went just as we began
            _follow(watch, watchfiles.watch, greeting)
        greeting = ""


def _follow(watch: Watch, watch_files: Callable[..., Generator[Any, None, None]], greeting: str) -> None:
    """Follow saves until a package's folder goes, comes back or is replaced. The watcher would be deaf to that one."""
    folders = watch.folders()
    saves = watch_files(*folders, rust_timeout=_IDLE_MILLISECONDS, yield_on_timeout=True) if folders else _idle()
    with contextlib.closing(saves):
        changes = next(saves)  # from here on no save is missed
        watch.update([package.name for package in watch.packages])
        print(greeting, end="", file=sys.stderr, flush=True)
        while watch.folders() == folders and not any(
            path in folders and kind.name == "deleted" for kind, path in changes
        ):
            changes = next(saves)
            if edited := watch.owners_of(path for _, path in changes) | watch.changed_elsewhere():
                watch.update(edited)


def _idle() -> Generator[Any, None, None]:
    while True:
        time.sleep(_IDLE_MILLISECONDS / 1000)
        yield ()


def _console_for(package: WorkspacePackage) -> Console:
    def log(line: str) -> None:
        print_result(printable(f"{package.name}/{line}".replace("/.: ", ": ", 1)) + "\n")
        sys.stdout.flush()

    return Console(log, remark=lambda line: None, show=report)
