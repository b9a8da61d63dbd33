"""rospack's commands and options. They are parsed here because importing argparse would double a query's time."""

from __future__ import annotations

from rospack_compat.command.queries import Query
from rospack_compat.errors import RospackError, did_you_mean

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

_VALUE_OPTIONS = ("attrib", "command", "lang", "length", "package", "target", "top")
_SWITCHES = ("deps-only", "help", "quiet", "zombie-only")
_SHORT_OPTIONS = {"h": "help", "q": "quiet"}


class Command:
    """``syntax`` is shown by help, and is also the rule: what it names is allowed, and required unless in brackets."""

    def __init__(
        self,
        answer: Callable[[Query], Iterable[str]],
        summary: str,
        syntax: str = "[package]",
        *,
        joined: bool = False,
        tolerates: tuple[str, ...] = (),
    ) -> None:
        self.answer = answer
        self.summary = summary
        self.syntax = syntax
        self.joined = joined
        self._tolerates = tolerates

    def check(self, name: str, options: dict[str, str]) -> None:
        required = {word.strip("[-]").partition("=")[0]: word[0] != "[" for word in self.syntax.split()}
        hint = f"usage: rospack {name} {self.syntax}".strip()
        for option in options:
            if option not in (*required, *self._tolerates, "command", "quiet"):
                surplus = "a package" if option == "package" else f"--{option}"
                raise RospackError(f"{name} does not take {surplus}", hint=hint)
        for option in required:
            if required[option] and not options.get(option):
                raise RospackError(f"{name} needs --{option}", hint=hint)


def _flags(summary: str) -> Command:
    return Command(Query.flags, summary, "[--deps-only] [package]", tolerates=("lang", "attrib"))


COMMANDS = {
    "find": Command(Query.find, "the folder of the package"),
    "list": Command(Query.list_folders, "the name and folder of every package", ""),
    "list-names": Command(Query.list_names, "the name of every package", ""),
    "list-duplicates": Command(Query.list_duplicates, "names that several packages have, with their folders", ""),
    "depends": Command(Query.depends, "all that the package depends on, dependencies first"),
    "depends1": Command(Query.depends1, "what the package depends on directly"),
    "depends-manifests": Command(Query.depends_manifests, "the manifests of all its dependencies", joined=True),
    "depends-msgsrv": Command(Query.depends_msgsrv, "their marks of generated messages and services", joined=True),
    "depends-indent": Command(Query.depends_indent, "its dependencies as a tree"),
    "depends-why": Command(Query.depends_why, "each chain from the package to TARGET", "--target=TARGET [package]"),
    "depends-on": Command(Query.depends_on, "all that depends on the package"),
    "depends-on1": Command(Query.depends_on1, "what depends on the package directly"),
    "langs": Command(Query.langs, "the client libraries: packages that depend directly on roslang", "", joined=True),
    "rosdep": Command(Query.rosdep, "the system dependencies of the package and its dependencies"),
    "rosdep0": Command(Query.rosdep0, "the system dependencies of the package alone"),
    "vcs": Command(Query.vcs, "the <versioncontrol> tags of the package and its dependencies"),
    "vcs0": Command(Query.vcs0, "the <versioncontrol> tags of the package alone"),
    "export": Command(
        Query.export,
        "an attribute of <export><LANG>, from the package and its dependencies",
        "[--deps-only] --lang=LANG --attrib=ATTRIB [package]",
        joined=True,
    ),
    "cflags-only-I": _flags("exported include folders"),
    "cflags-only-other": _flags("other exported compiler flags"),
    "libs-only-L": _flags("exported library folders"),
    "libs-only-l": _flags("exported libraries"),
    "libs-only-other": _flags("other exported linker flags"),
    "plugins": Command(
        Query.plugins,
        "what the package's direct dependents export under its name",
        "--attrib=ATTRIB [--top=TOP] [package]",
        tolerates=("lang", "deps-only"),
    ),
    "profile": Command(Query.profile, "the folders that take longest to crawl", "[--length=N] [--zombie-only]"),
}
ALIASES = {
    "deps": "depends",
    "deps1": "depends1",
    "deps-manifests": "depends-manifests",
    "deps-msgsrv": "depends-msgsrv",
    "deps-indent": "depends-indent",
    "deps-why": "depends-why",
    "rosdeps": "rosdep",
    "rosdeps0": "rosdep0",
}


def parse(arguments: Iterable[str]) -> dict[str, str]:
    """Options by their full names. The two plain words are the options ``command`` and ``package``."""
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
        raise RospackError(f"surplus argument '{plain[2]}'")
    options: dict[str, str] = {}
    for name, value in (*given, *zip(("command", "package"), plain, strict=False)):
        if name in options:
            raise RospackError(f"--{name} is given twice")
        options[name] = value
    return options


def command_named(word: str) -> str:
    """The main name of a command that may be an alias."""
    name = ALIASES.get(word, word)
    if name not in COMMANDS:
        hint = did_you_mean(word, [*COMMANDS, *ALIASES]) or "rospack help lists the commands"
        raise RospackError(f"unknown command '{word}'", hint=hint)
    return name


def usage(word: str | None = None) -> str:
    """Help on one command, or on all."""
    if word and word != "help":
        name = command_named(word)
        aliases = "".join(f"\nIts alias is {alias}." for alias in ALIASES if ALIASES[alias] == name)
        return (
            f"usage: rospack {name} {COMMANDS[name].syntax}".strip() + f"\n\nPrints {COMMANDS[name].summary}.{aliases}"
        )
    commands = "".join(f"  {name:<19}{command.summary}\n" for name, command in COMMANDS.items())
    return (
        "usage: rospack COMMAND [options] [package]\n\n"
        f"commands, and what they print:\n{commands}\n"
        "rospack help COMMAND gives the options of one. -q silences errors.\n"
        "With no package, the one around the working directory is meant.\n\n"
        "example:\n  rospack depends-why --target=roscpp tf"
    )


def _full_name(prefix: str) -> str:
    names = [name for name in (*_VALUE_OPTIONS, *_SWITCHES) if name.startswith(prefix)]
    if len(names) != 1:
        raise RospackError(f"{'ambiguous' if names else 'unknown'} option '--{prefix}'")
    return names[0]
