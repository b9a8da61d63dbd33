"""Reads rospack's command line. It does not use argparse, whose import would double a query's time."""

from __future__ import annotations

from rospack_compat.errors import RospackError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

_VALUE_OPTIONS = ("attrib", "command", "lang", "length", "package", "target", "top")
_SWITCHES = ("deps-only", "help", "quiet", "zombie-only")
_SHORT_OPTIONS = {"h": "help", "q": "quiet"}


def parse(arguments: Iterable[str]) -> dict[str, str]:
    """Return the options by their full names. The two plain words are the options ``command`` and ``package``."""
    given: list[tuple[str, str]] = []
    plain: list[str] = []
    words = iter(arguments)
    for word in words:
        if word == "--":
            plain += words
        elif word.startswith("--"):
            prefix, equals, value = word[2:].partition("=")
            name = _full_name(prefix)
            if name in _SWITCHES and equals:
                raise RospackError(f"--{name} takes no value")
            if name in _VALUE_OPTIONS and not equals and not (value := next(words, "")):
                raise RospackError(f"--{name} needs a value")
            given.append((name, value))
        elif word.startswith("-") and word != "-":
            if not _SHORT_OPTIONS.keys() >= set(word[1:]):
                raise RospackError(f"unknown option '{word}'")
            given += [(_SHORT_OPTIONS[letter], "") for letter in word[1:]]
        else:
            plain.append(word)
    if len(plain) > 2:
        raise RospackError(f"unexpected argument '{plain[2]}'")
    options: dict[str, str] = {}
    for name, value in (*given, *zip(("command", "package"), plain, strict=False)):
        if name in options:
            raise RospackError(f"--{name} is given twice")
        options[name] = value
    return options


def _full_name(prefix: str) -> str:
    names = [name for name in (*_VALUE_OPTIONS, *_SWITCHES) if name.startswith(prefix)]
    if len(names) != 1:
        raise RospackError(f"{'ambiguous' if names else 'unknown'} option '--{prefix}'")
    return names[0]
