"""Splits a line of flags into words, and sorts the words by what they are.

The patterns are compiled on first use, because most queries need only some of them.
"""

import re
from collections.abc import Iterable, Iterator

from rospack_compat.exports.flags import Flags, WordGroup

_QUOTED = r"""\\(.)|"((?:\\.|[^"\\])*)"|'([^']*)'"""
_WORD = rf"(?:{_QUOTED}|[^ \t\r\n])+"
# Parts of options that act on the libraries after them, or that pass a library on.
_POSITIONAL = (
    *("whole-archive", "as-needed", "start-group", "end-group", "push-state", "pop-state"),
    *("-Bstatic", "-Bdynamic", "-(", "-)", "-Xlinker", ",-l"),
)


def split_words(text: str, *, unquote: bool = False) -> list[str]:
    """Split at blanks outside quotes. Unlike in shlex, a quote that is never closed is just a character."""
    words = [word[0] for word in re.finditer(_WORD, text, re.DOTALL)]
    if unquote:
        words = [re.sub(_QUOTED, _unquoted, word, flags=re.DOTALL) for word in words]
    return [word for word in words if word]


def classify(words: Iterable[str], switches: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    """Pair each flag's switch with its value, attached or not. Any other word is paired with an empty switch."""
    remaining = iter(words)
    for word in remaining:
        if word[:2] in switches:
            if value := word[2:] or next(remaining, ""):
                yield word[:2], value
        elif "-l" in switches and word.startswith("/") and word.endswith(".a"):
            yield "-l", word
        else:
            yield "", word
            # -Xlinker and similar options pass the next word on, whatever it looks like.
            if word.startswith("-X") and (passed := next(remaining, "")):
                yield "", passed


def flags_from_words(compiler_words: Iterable[str], linker_words: Iterable[str]) -> Flags:
    """Sort the words that one package exports."""
    compiling = list(classify(compiler_words, ("-I", "-D")))
    linking = list(classify(linker_words, ("-L",)))
    link_options, libraries = _split_libraries(_having("", linking))
    return Flags(
        include_folders=_having("-I", compiling),
        definitions=_having("-D", compiling),
        compile_options=_as_one_group(_having("", compiling)),
        link_folders=_having("-L", linking),
        link_options=link_options,
        libraries=libraries,
    )


def options_and_libraries(linker_words: Iterable[str]) -> tuple[list[str], list[str]]:
    """Return the linker's options, and its libraries, each as ``-lname`` or as a path."""
    options: list[str] = []
    libraries: list[str] = []
    for switch, text in classify(linker_words, ("-l",)):
        if switch or (text.startswith("/") and _is_library(text)):
            libraries.append(text if text.startswith("/") else switch + text)
        else:
            options.append(text)
    return options, libraries


def is_positional(option: str) -> bool:
    """Tell whether it matters where a linker option stands among the libraries."""
    return option.endswith(".a") or any(part in option for part in _POSITIONAL)


def _split_libraries(words: list[str]) -> tuple[list[WordGroup], list[WordGroup]]:
    """Return linker options, and libraries. Where their order has a meaning, all words stay together as a library."""
    options, libraries = options_and_libraries(words)
    if len(set(libraries)) < len(libraries) or any(map(is_positional, options)):
        return [], _as_one_group(words)
    return _as_one_group(options), [(library,) for library in libraries]


def _is_library(path: str) -> bool:
    """A version may follow ``.so``, and on Debian it may hold letters."""
    return path.endswith((".o", ".so", ".dylib")) or ".so." in path.rpartition("/")[2]


def _unquoted(piece: re.Match[str]) -> str:
    escaped, double, single = piece.groups()
    return escaped or single or re.sub(r"""\\([\\"$`])""", r"\1", double or "")


def _having(switch: str, flags: list[tuple[str, str]]) -> list[str]:
    return [text for kind, text in flags if kind == switch]


def _as_one_group(words: list[str]) -> list[WordGroup]:
    """Only the compiler knows which options take the next word as their value, so all stay together."""
    return [tuple(words)] if words else []
