"""A package of the workspace: where it lies, and where it is built and installed."""

import contextlib
import os
import time
from collections.abc import Iterator
from typing import NamedTuple

CMAKE_FREE = "rosxml"
"""The build type of a package that holds only data."""
_LOCK_SECONDS, _LOCK_TRIES = 10, 200


class WorkspacePackage(NamedTuple):
    """A package as colcon knows it. ``build`` and ``prefix`` are empty where only the sources are looked at."""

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

    def installed_list(self, kind: str) -> str:
        """A file of ours that lies in the install space, so that it shares the fate of the files that it names."""
        return os.path.join(self.prefix, "share", "colcon-rosxml", kind, f"{self.name}.jsonl")

    @contextlib.contextmanager
    def locked(self, may_wait: bool = True) -> Iterator[bool]:
        """Keep other builds and watches away from this package's files, if that can be done in a few seconds.

        It gives False if another has the lock, who may be suspended. The record is right without a lock, and not every
        system has them.
        """
        with contextlib.ExitStack() as stack:
            is_free = True
            with contextlib.suppress(ImportError, OSError):
                os.makedirs(self.build, exist_ok=True)
                import fcntl

                stack.callback(os.close, descriptor := os.open(self.build, os.O_RDONLY))
                for _ in range(_LOCK_TRIES if may_wait else 1):
                    with contextlib.suppress(BlockingIOError):
                        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        break
                    time.sleep(_LOCK_SECONDS / _LOCK_TRIES)
                else:
                    is_free = False
            yield is_free
