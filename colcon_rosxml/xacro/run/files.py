"""The files of one expansion, and where relative paths start."""

import os
from collections.abc import Callable

from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.run.budget import Budget
from colcon_rosxml.xacro.source import SourceFile

Parse = Callable[[bytes | str, str, str], SourceFile]
"""Takes a file's content, its path and its name."""


class Files:
    def __init__(self, first: str, inputs: Inputs, root_dir: str, parse: Parse, budget: Budget) -> None:
        self.current = first
        """Relative paths start beside this file. A macro call does not change it."""
        self.loaded: dict[SourceFile, None] = {}
        """The templates that were read, in that order."""
        self._inputs, self._root_dir, self._parse, self._budget = inputs, root_dir, parse, budget

    def load(self, name: str, content: bytes | str | None = None) -> SourceFile:
        path = self.on_disk(name)
        file = self._parse(self._inputs.read(path) if content is None else content, path, name)
        if file not in self.loaded:
            self.loaded[file] = None
            self._budget.allow_for(file.xml.text)
        return file

    def beside_current(self, filename: str) -> str:
        return os.path.join(os.path.dirname(self.current), filename)

    def on_disk(self, name: str) -> str:
        return os.path.join(self._root_dir, name) if self._root_dir else name

    def absolute(self, name: str) -> str:
        path = self.on_disk(name)
        return os.path.normpath(path if os.path.isabs(path) else os.path.join(self._inputs.cwd(), path))

    def glob(self, literal: str, pattern: str) -> list[str]:
        """The files whose names are ``literal`` followed by a match of ``pattern``."""
        from glob import escape

        root = "" if os.path.isabs(literal + pattern) else self.on_disk("")
        return [path.removeprefix(root) for path in self._inputs.glob(escape(root + literal) + pattern)]
