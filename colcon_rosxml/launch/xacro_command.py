"""Commands that call xacro, carried out in this process so that what they read is tracked."""

import os
from collections.abc import Mapping

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.journal import Journal
from colcon_rosxml.launch.words import split
from colcon_rosxml.xacro.expansion import Settings, expand
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.writer import Layout, write_document

_RUNNERS = (["rosrun", "xacro"], ["ros2", "run", "xacro"])
_LEGACY = {"--legacy", "--oldorder"}
_UNDERSTOOD = {*_LEGACY, "-i", "--inorder", "--xacro-ns", "-q"}
_STEPS_FOR_AN_EXPANSION = 1_000


class XacroCommands:
    def __init__(self, journal: Journal, library: Library | None) -> None:
        self._journal = journal
        self._library = library or Library()

    def output_of(self, command: str, variables: Mapping[str, str | None]) -> str | None:
        """What a command would print; ``None`` if it is anything but a plain call of xacro on one file."""
        journal = self._journal
        words = self._words_after_xacro(command)
        if words is None or journal.launch_time.tokens_in(" ".join(words)):
            return None
        flags = {word for word in words if word.startswith("-")}
        files = [word for word in words if word not in flags and ":=" not in word]
        if len(files) != 1 or not flags <= _UNDERSTOOD:
            return None
        mappings = (word.partition(":=") for word in words if ":=" in word)
        args = {name.strip(): value.strip() for name, _, value in mappings}
        legacy = bool(flags & _LEGACY)
        settings = Settings(args, legacy, unprefixed=legacy and "--xacro-ns" not in flags)
        with journal.reading("expanded for"):
            inputs = journal.inputs.with_variables(variables)
            document = expand(journal.absolute(files[0]), inputs, self._library, settings)
            output = write_document(document, Layout(), source=os.path.basename(files[0]))
        for warning in document.warnings:
            if warning.severity != "note":
                journal.warn(
                    "xacro-warning", f"xacro warns at {warning.place or files[0]}: {warning.message}", warning.hint
                )
        journal.spend(_STEPS_FOR_AN_EXPANSION + len(output) // 10)
        return output

    def _words_after_xacro(self, command: str) -> list[str] | None:
        try:
            words = split(command)
        except RosxmlError:
            return None  # launch has the last word on it
        for runner in _RUNNERS:
            if words[: len(runner)] == runner:
                del words[: len(runner)]
        program = words[0] if words else ""
        if (held := self._journal.launch_time.held.get(program)) and held.name in ("find-exec", "exec-in-pkg"):
            program = held.arguments[0]
        return words[1:] if os.path.basename(program) in ("xacro", "xacro.py") else None
