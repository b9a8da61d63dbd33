"""The variables that a template would see with its package sourced."""

import glob
import os
import re
from collections.abc import Iterator, Mapping
from functools import cached_property

from colcon_rosxml.build.workspace import Package, Workspace

_HOOK_FOLDERS = ("hook", "environment", "catkin_env_hook")
_SOURCE_ALL = 'for script do [ -f "$script" ] && . "$script" >/dev/null; done; exec env -0'


class SourcedEnvironment(Mapping[str, str]):
    """colcon's own variables, but for those that an environment hook of the package or a dependency names.

    Only a shell can tell what such a hook does, so one is started when a template asks for such a variable.
    """

    def __init__(self, workspace: Workspace, package: Package) -> None:
        self._workspace = workspace
        self._package = package

    def __getitem__(self, name: str) -> str:
        return (self._sourced if name in self._words_in_hooks else self._workspace.environ)[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._sourced)

    def __len__(self) -> int:
        return len(self._sourced)

    @cached_property
    def _packages(self) -> list[Package]:
        return [*self._workspace.dependencies_of(self._package), self._package]

    @cached_property
    def _words_in_hooks(self) -> set[str]:
        hooks = {path for package in self._packages for path in _hooks_of(package)}
        return {word for path in hooks for word in re.findall(r"\w+", _text(path))}

    @cached_property
    def _sourced(self) -> Mapping[str, str]:
        import subprocess

        names = {package.name for package in self._packages}
        in_order = (package for name, package in self._workspace.packages.items() if name in names)
        command = ["/bin/sh", "-c", _SOURCE_ALL, "sh", *(os.path.join(it.share, "package.sh") for it in in_order)]
        shell = subprocess.run(command, env=self._workspace.environ, stdin=subprocess.DEVNULL, capture_output=True)
        pairs = (os.fsdecode(item).partition("=") for item in shell.stdout.split(b"\0"))
        return {name: value for name, equals, value in pairs if equals} or self._workspace.environ


def _hooks_of(package: Package) -> list[str]:
    listed = re.findall(r"^source;(.*\.sh)$", _text(os.path.join(package.share, "package.dsv")), re.MULTILINE)
    share = glob.escape(package.share)
    in_folders = [path for folder in _HOOK_FOLDERS for path in glob.glob(os.path.join(share, folder, "*.sh"))]
    return [*(os.path.join(package.prefix, path) for path in listed), *in_folders]


def _text(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""
