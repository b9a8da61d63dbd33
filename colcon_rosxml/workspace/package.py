"""A package of the workspace: where it lies, and where it is built and installed."""

import contextlib
import fcntl
import os
from collections.abc import Iterator
from typing import NamedTuple

CMAKE_FREE = "rosxml"
"""The build type of a package that holds only data."""


class WorkspacePackage(NamedTuple):
    """``build`` and ``prefix`` are empty where only the sources are looked at."""

    name: str
    source: str
    build: str = ""
    prefix: str = ""
    dependencies: tuple[str, ...] = ()
    """The direct ones to build, run and test, as colcon counts them. System packages are among them."""
    run_dependencies: tuple[str, ...] = ()
    """Those that it passes on to its dependents."""
    build_type: str = ""

    @property
    def share(self) -> str:
        """The folder that ``$(find)`` gives."""
        return f"{self.prefix.rstrip(os.sep)}/share/{self.name}" if self.prefix else self.source

    @property
    def is_cmake_free(self) -> bool:
        return self.build_type == CMAKE_FREE

    def stored_file(self, kind: str) -> str:
        return os.path.join(self.build, f"colcon_rosxml_{kind}.jsonl")

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other builds and watches away from this package's files. The lock ends with its process."""
        os.makedirs(self.build, exist_ok=True)
        descriptor = os.open(self.build, os.O_RDONLY)
        try:
            with contextlib.suppress(OSError):  # not every file system has locks, and the record is right without
                fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield
        finally:
            os.close(descriptor)
