"""The disk as the user's code sees it: the parent's view, with the code's own changes laid over it."""

import errno
import os
from collections.abc import Callable
from fnmatch import fnmatchcase
from typing import Any

from colcon_rosxml.core.inputs import Content, Disk, PathKind


class Overlay(Disk):
    """A file that the code writes keeps its path for the code, but its bytes go to a file in ``scratch``."""

    def __init__(self, ask: Callable[..., Any], scratch: str, temporary_folder: str) -> None:
        self.scratch = os.path.join(scratch, "")
        self.temporary_folder = temporary_folder
        self.working_directory: str | None = None
        self.on_change: Callable[[str], None] = lambda path: None
        self._ask = ask
        self._copies: dict[str, str] = {}
        self._kinds: dict[str, PathKind | None] = {}
        """For each path that the code has changed, what is there now."""
        self._count = 0

    def cwd(self) -> str:
        self.working_directory = self.working_directory or self._ask("cwd")
        return self.working_directory

    def absolute(self, path: str) -> str:
        return path if os.path.isabs(path) else os.path.join(self.cwd(), path)

    def content(self, path: str) -> Content | None:
        if (key := self._key(path)) in self._kinds:
            return super().content(self._copies[key]) if key in self._copies else None
        content: Content | None = self._ask("read_optional", self.absolute(path))
        return content

    def kind_of(self, path: str) -> PathKind | None:
        if (key := self._key(path)) in self._kinds:
            return self._kinds[key]
        kind: PathKind | None = self._ask("kind_of", self.absolute(path))
        return kind

    def glob(self, pattern: str) -> tuple[str, ...]:
        hidden = {*self._kinds, os.path.dirname(self.scratch)}
        found = [path for path in self._ask("glob", pattern) if self._key(path) not in hidden]
        whole = self._key(pattern)
        made = [path for path, kind in self._kinds.items() if kind and path.count("/") == whole.count("/")]
        return tuple(sorted([*found, *(path for path in made if fnmatchcase(path, whole))]))

    def copy_of(self, path: str) -> str | None:
        """Returns the scratch file that holds what the code has written to a path."""
        return self._copies.get(self._key(path)) if self._copies else None

    def make_file(self, path: str, data: bytes = b"") -> str:
        """Returns the new scratch file that stands for the path."""
        self._copies[self._change(path, "file")] = copy = self.scratch_file(data)
        return copy

    def make_folder(self, path: str) -> None:
        self._change(path, "folder")

    def remove(self, path: str) -> None:
        self._copies.pop(self._change(path, None), None)

    def move(self, source: str, target: str) -> None:
        """Moves a file that the code has written. Whoever has it open goes on writing to it."""
        self._copies[self._change(target, "file")] = self._copies.pop(self._change(source, None))

    def scratch_file(self, data: bytes) -> str:
        self._count += 1
        with open(path := f"{self.scratch}{self._count}", "wb") as file:
            file.write(data)
        return path

    def _change(self, path: str, kind: PathKind | None) -> str:
        key = self._key(path)
        if kind and self.kind_of(os.path.dirname(key)) != "folder":
            raise os_error(errno.ENOENT, path)
        self._kinds[key] = kind
        self.on_change(key)
        return key

    def _key(self, path: str) -> str:
        return os.path.normpath(self.absolute(path))


def os_error(number: int, path: str) -> OSError:
    return OSError(number, os.strerror(number), path)
