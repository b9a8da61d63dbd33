"""A package of the workspace: where it lies, and where it is built and installed."""

import contextlib
import fcntl
import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple


class Package(NamedTuple):
    name: str
    source: str
    build: str
    prefix: str
    dependencies: Sequence[str] = ()
    """The direct ones, of every kind."""
    run_dependencies: Sequence[str] = ()
    """Those that it passes on to its dependents."""
    is_cmake_free: bool = False

    @property
    def share(self) -> str:
        return os.path.join(self.prefix, "share", self.name)

    def stored_file(self, kind: str) -> str:
        return os.path.join(self.build, f"colcon_rosxml_{kind}.jsonl")

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other builds and watches away from this package's files. The lock ends with its process."""
        os.makedirs(self.build, exist_ok=True)
        descriptor = os.open(self.build, os.O_RDONLY)
        try:
            with contextlib.suppress(OSError):  # not every file system has locks, and a record proves itself without
                fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield
        finally:
            os.close(descriptor)
