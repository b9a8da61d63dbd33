"""Finds a command by its name, and writes the help."""

from __future__ import annotations

from rospack_compat.errors import RospackError, did_you_mean

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from rospack_compat.command.query import Command

# The modules under answers/, each with its COMMANDS. They are imported in this order until one has the command.
_MODULES = (
    "places",
    "depends",
    "system",
    "flags",
    "exports",
    "profile",
)


def command_named(word: str) -> Command:
    """Return the command that has this name or alias."""
    for command in _commands():
        if word in (command.name, command.alias):
            return command
    known = (name for command in _commands() for name in (command.name, command.alias) if name)
    raise RospackError(f"unknown command '{word}'", hint=did_you_mean(word, known) or "rospack help lists the commands")


def help_text(word: str | None = None) -> str:
    """Return the help on one command, or on all."""
    if word and word != "help":
        command = command_named(word)
        alias = f"\nIts alias is {command.alias}." if command.alias else ""
        return f"{command.usage}\n\nPrints {command.summary}.{alias}"
    commands = "".join(f"  {command.name:<19}{command.summary}\n" for command in _commands())
    return (
        "usage: rospack COMMAND [options] [package]\n\n"
        f"commands, and what they print:\n{commands}\n"
        "rospack help COMMAND gives the options of one. -q silences errors.\n"
        "The default package is the one that holds the working directory.\n\n"
        "example:\n  rospack depends-why --target=roscpp tf"
    )


def _commands() -> Iterator[Command]:
    for module in _MODULES:
        # Not importlib, which would be one more import at start-up.
        yield from __import__(f"rospack_compat.command.answers.{module}", fromlist=["COMMANDS"]).COMMANDS
