"""The ``rospack`` command."""

from __future__ import annotations

import gc
import os
import sys

from rospack_compat.command.options import parse
from rospack_compat.command.query import Query
from rospack_compat.command.table import command_named, help_text
from rospack_compat.errors import RospackError, printable
from rospack_compat.index.search import Search

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import NoReturn

_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main() -> NoReturn:
    """Run ``rospack``, and end the process at once: an orderly shutdown would add a tenth to a query's time."""
    gc.disable()
    status = run(sys.argv[1:])
    sys.stderr.flush()
    os._exit(status)


def run(arguments: Sequence[str]) -> int:
    """Answer one command line, and return the exit code."""
    options: dict[str, str] = {}
    errors: list[Exception] = []
    try:
        try:
            options = parse(arguments)
            _run(options, errors)
        finally:
            sys.stdout.flush()
    except RospackError as error:
        errors.append(error)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Python flushes stdout once more as it exits, which would fail again and print an error.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        errors.append(error)
    if "quiet" not in options:
        sys.stderr.writelines(f"[rospack] Error: {printable(str(error))}\n" for error in errors)
    return 1 if errors else 0


def _run(options: dict[str, str], errors: list[Exception]) -> None:
    word = options.get("command")
    if word == "help" or "help" in options:
        _print([help_text(options.get("package") if word == "help" else word)])
        return
    if not word:
        raise RospackError("no command given", hint="rospack help lists the commands")
    command = command_named(word)
    command.check(options)
    if "[package]" in command.syntax and not options.get("package"):
        options["package"] = _current_package()
    with Search.by_default(dict(os.environ)) as search:
        query = Query(search, options)
        items: list[str] = []
        try:
            (items.extend if command.joined else _print)(command.answer(query))
        finally:
            errors += query.errors
            if "quiet" not in options:
                sys.stderr.writelines(f"[rospack] Warning: {printable(warning)}\n" for warning in query.warnings)
            # rospack prints a joined line even when the query fails.
            if command.joined:
                _print([" ".join(items)])


def _current_package() -> str:
    from rospack_compat.index.enclosing import enclosing_package

    if package := enclosing_package(os.curdir):
        return package.name
    raise RospackError("no package given, and the working directory is not inside a package")


def _print(lines: Iterable[str]) -> None:
    """Print as UTF-8 whatever the locale, keeping the bytes of file names that are not."""
    if isinstance(lines, list) and lines:
        # One write is faster. Other answers may be endless, so they are written line by line.
        lines = ["\n".join(lines)]
    sys.stdout.buffer.writelines(f"{line}\n".encode("utf-8", "surrogateescape") for line in lines)
