"""Finds the commands that call xacro, and carries them out in this process so that what they read is recorded."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING

from colcon_rosxml.core.diagnostics import EXPANDED_FOR, RosxmlError
from colcon_rosxml.launch.plan import XacroCall
from colcon_rosxml.launch.running.journal import Journal
from colcon_rosxml.launch.running.words import split

if TYPE_CHECKING:
    from colcon_rosxml.xacro.library import Library

_RUNNERS = (["rosrun", "xacro"], ["ros2", "run", "xacro"])
_LEGACY = {"--legacy", "--oldorder"}
_UNDERSTOOD = {*_LEGACY, "-i", "--inorder", "--xacro-ns", "-q"}
_STEPS_FOR_AN_EXPANSION = 1_000


def output_of(
    journal: Journal, command: str, variables: Mapping[str, str | None], *, needed: bool = False, may_warn: bool = False
) -> str | None:
    """Returns what a plain call of xacro on one file would print, and notes the call in the plan.

    Returns ``None`` for any other command, and also when xacro is not to be expanded and the output is not ``needed``.
    """
    words = _words_after_xacro(journal, command)
    if words is None or journal.launch_time.tokens_in(" ".join(words)):
        return None
    flags = {word for word in words if word.startswith("-")}
    files = [word for word in words if word not in flags and ":=" not in word]
    if len(files) != 1 or not flags <= _UNDERSTOOD:
        return None
    mappings = (word.partition(":=") for word in words if ":=" in word)
    args = {name.strip(): value.strip() for name, _, value in mappings}
    legacy = bool(flags & _LEGACY)
    file, changed = journal.absolute(files[0]), tuple(variables.items())
    call = XacroCall(journal.origin, file, tuple(args.items()), legacy, changed, may_warn)
    if call not in journal.xacro_calls[-1:]:
        journal.xacro_calls.append(call)
    if not (needed or journal.options.expand_xacro):
        return None
    return _expand(journal, call, unprefixed=legacy and "--xacro-ns" not in flags)


def library_of(journal: Journal) -> "Library":
    from colcon_rosxml.xacro.library import Library

    journal.library = journal.library or Library()
    return journal.library


def _expand(journal: Journal, call: XacroCall, *, unprefixed: bool) -> str:
    from colcon_rosxml.xacro.expansion import Settings, expand
    from colcon_rosxml.xacro.writer import Layout, write_document

    settings = Settings(dict(call.args), call.legacy, unprefixed=unprefixed)
    with journal.reading(EXPANDED_FOR):
        document = expand(call.file, journal.inputs.with_variables(dict(call.variables)), library_of(journal), settings)
        output = write_document(document, Layout(), source=os.path.basename(call.file))
    for warning in document.warnings:
        if warning.severity != "note":
            message = f"xacro warns at {warning.place or call.file}: {warning.message}"
            journal.warn("xacro-warning", message, warning.hint)
    journal.spend(_STEPS_FOR_AN_EXPANSION + len(output) // 10)
    return output


def _words_after_xacro(journal: Journal, command: str) -> list[str] | None:
    try:
        words = split(command)
    except RosxmlError:
        return None  # launch will report it
    for runner in _RUNNERS:
        if words[: len(runner)] == runner:
            del words[: len(runner)]
    program = words[0] if words else ""
    if (held := journal.launch_time.held.get(program)) and held.name in ("find-exec", "exec-in-pkg"):
        program = held.arguments[0]
    return words[1:] if os.path.basename(program) in ("xacro", "xacro.py") else None
