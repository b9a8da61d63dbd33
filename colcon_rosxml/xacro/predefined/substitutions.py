"""``$(find ...)``, ``$(arg ...)`` and the other substitutions."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from typing import Any

from colcon_rosxml.core.diagnostics import MissingVariableError, RosxmlError, UnknownPackageError, did_you_mean
from colcon_rosxml.core.expressions import MATH, Expression
from colcon_rosxml.xacro.run.state import Expansion

# What roslaunch or ros2 launch understands, in some form that xacro refuses.
_OF_LAUNCH = frozenset(
    """all and anon any arg command dirname env equals eval exec-in-pkg file-content filename find-exec find-pkg
    find-pkg-prefix find-pkg-share for-var if index is-empty launch_log_dir log_dir not not-equals or param
    path-join ros-log-dir string-join string-strip var""".split()  # noqa: SIM905
)


def substitute(written: str, content: str, expansion: Expansion) -> str:
    """The value of ``$(content)``. ``written`` is the same before the holes in it were filled."""
    if not content:
        return "$()"  # xacro leaves this alone
    command, *words = content.split() or [""]
    if not expansion.is_launch or command not in _OF_LAUNCH:
        return _resolve(command, words, content, expansion)
    if command not in ("anon", "dirname") and "(" not in written:
        try:
            return _resolve(command, words, content, expansion)
        except UnknownPackageError:
            raise
        except RosxmlError as error:
            if command == "arg":
                name = " ".join(words)
                expansion.arguments.leave_to_launch(name, expansion.position.blamed(error, f"$(arg {name})"))
    return f"$({content})"


def _resolve(command: str, words: list[str], content: str, expansion: Expansion) -> str:
    if command == "eval":
        return _eval(content.lstrip().removeprefix("eval"), expansion)
    if command not in _COMMANDS or (command == "anon" and not expansion.settings.legacy):
        hint = did_you_mean(command, _COMMANDS)
        if command in _OF_LAUNCH:
            hint = f"that belongs to launch files; write $$({content}) to keep it as text"
        if command == "anon":
            hint = f"{hint}, or pass --legacy"
        raise RosxmlError(f"$({command}) is not a substitution of xacro", hint=hint)
    function, usage = _COMMANDS[command]
    if len(words) != len(usage.split()) and not (command == "optenv" and words):
        raise RosxmlError(f"$({content}) has the wrong number of words", hint=f"write $({command} {usage})")
    value = function(expansion, *words)
    if "$(" in value:
        # xacro looks once more for $(find), so that an argument or a variable may hold one.
        value = re.sub(r"\$\(\s*find\s+([^\s)]+)\s*\)", lambda found: _find(expansion, found[1]), value)
    return value


def _arg(expansion: Expansion, name: str) -> str:
    return expansion.arguments.read(name)


def _find(expansion: Expansion, package: str) -> str:
    return expansion.inputs.find_package(package)


def _env(expansion: Expansion, name: str) -> str:
    value = expansion.inputs.getenv(name)
    if value is None:
        hint = f"set it, or give a default with $(optenv {name} DEFAULT)"
        raise MissingVariableError(name, hint)
    return value


def _optenv(expansion: Expansion, name: str, *default: str) -> str:
    value = expansion.inputs.getenv(name)
    return " ".join(default) if value is None else value


def _anon(expansion: Expansion, name: str) -> str:
    """Old xacro adds a random number. This one follows from the template and its arguments, so builds repeat."""
    from zlib import crc32

    origin = expansion.source.xml.text, sorted(expansion.settings.args.items()), name
    return f"{re.sub('[.:-]', '_', name)}_{crc32(repr(origin).encode())}"


def _cwd(expansion: Expansion) -> str:
    return expansion.files.absolute("")


def _dirname(expansion: Expansion) -> str:
    return expansion.files.absolute(os.path.dirname(expansion.files.current))


def _eval(source: str, expansion: Expansion) -> str:
    """Unlike ``${}``, this knows no properties: a bare name is an argument."""
    if "__" in source:
        raise RosxmlError("$(eval) may not contain a double underscore")

    class Names(dict[str, Any]):
        def __missing__(self, name: str) -> object:
            return _guess_type(expansion.arguments.read(name))

    names = Names(
        {**MATH, **{kind.__name__: kind for kind in (list, dict, map, str, float, int)}},
        true=True,
        false=False,
        arg=lambda name: _guess_type(expansion.arguments.read(name)),
        dirname=lambda: _dirname(expansion),
        env=lambda name: _env(expansion, name),
        find=lambda package: _find(expansion, package),
        optenv=lambda name, default="": default if expansion.inputs.getenv(name) is None else _env(expansion, name),
    )
    if expansion.settings.legacy:
        names["anon"] = lambda name: _anon(expansion, name)
    return str(Expression(source).evaluate(names))


def _guess_type(text: str) -> bool | int | float | str:
    """In ``$(eval)`` a number needs a dot to be a float, and booleans ignore case."""
    try:
        return float(text) if "." in text else int(text)
    except ValueError:
        return {"true": True, "false": False}.get(text.lower(), text)


_COMMANDS: dict[str, tuple[Callable[..., str], str]] = {
    "anon": (_anon, "NAME"),
    "arg": (_arg, "NAME"),
    "cwd": (_cwd, ""),
    "dirname": (_dirname, ""),
    "env": (_env, "NAME"),
    "find": (_find, "PACKAGE"),
    "optenv": (_optenv, "NAME [DEFAULT]"),
}
