"""The variables that a template would see with its package sourced."""

import os
from collections.abc import Iterator, Mapping
from functools import cached_property

from colcon_rosxml.build.package import Package
from colcon_rosxml.build.workspace import Workspace

_SOURCE_ALL = 'for script do [ -f "$script" ] && . "$script" >/dev/null; done; exec env -0'


class SourcedEnvironment(Mapping[str, str]):
    """colcon's own variables, but for those that an environment hook of the package or a dependency names.

    Only a shell can tell what such a hook does, so one is started when such a variable is asked for.
    """

    def __init__(self, workspace: Workspace, package: Package) -> None:
        self._workspace = workspace
        self._package = package

    def __getitem__(self, name: str) -> str:
        return (self._sourced if self.stamp(name) else self._workspace.environ)[name]

    def stamp(self, name: str) -> str | None:
        """For a variable that a hook names, a digest of what the shell would go by. It spares starting one."""
        mentions = self._workspace.hooks.mentions(self._package)
        return mentions.stamp if name in mentions.words else None

    def __iter__(self) -> Iterator[str]:
        return iter(self._sourced)

    def __len__(self) -> int:
        return len(self._sourced)

    @cached_property
    def _sourced(self) -> Mapping[str, str]:
        import subprocess

        in_order = self._workspace.in_order([self._package, *self._workspace.dependencies_of(self._package)])
        command = ["/bin/sh", "-c", _SOURCE_ALL, "sh", *(os.path.join(it.share, "package.sh") for it in in_order)]
        shell = subprocess.run(command, env=self._workspace.environ, stdin=subprocess.DEVNULL, capture_output=True)
        pairs = (os.fsdecode(item).partition("=") for item in shell.stdout.split(b"\0"))
        return {name: value for name, equals, value in pairs if equals} or self._workspace.environ
