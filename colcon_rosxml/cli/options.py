"""What the verbs' command lines share."""

import argparse
import sys
from collections.abc import Iterable


class _Formatter(argparse.RawDescriptionHelpFormatter):
    """Has a fixed width: argparse would import shutil to ask the terminal, on every run."""

    def __init__(self, prog: str) -> None:
        super().__init__(prog, max_help_position=30, width=100)


def verb_parser(verb: str, description: str, *examples: str) -> argparse.ArgumentParser:
    """Start the parser of a verb. Its help ends with the examples."""
    epilog = "example:\n" + "\n".join(f"  {example}" for example in examples)
    return argparse.ArgumentParser(f"rosxml {verb}", description=description, epilog=epilog, formatter_class=_Formatter)


def split_mappings(arguments: Iterable[str]) -> tuple[list[str], dict[str, str]]:
    """Separate the ``name:=value`` words of a command line from the others."""
    others: list[str] = []
    mappings: dict[str, str] = {}
    for argument in arguments:
        name, separator, value = argument.partition(":=")
        if separator:
            mappings[name] = value
        else:
            others.append(argument)
    return others, mappings


def print_result(text: str) -> None:
    """Write to stdout as UTF-8 whatever the locale, keeping the bytes of file names that are not."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode("utf-8", "surrogateescape"))
