"""Sorts compiler and linker flags, for ``rospack cflags-only-I`` and its four siblings."""

import os
import subprocess
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from rospack_compat.errors import RospackError
from rospack_compat.exports.tags import Exports, Value
from rospack_compat.graph.traversal import Traversal, depth_first
from rospack_compat.index.crawl import split_search_path
from rospack_compat.index.package import Package

_SWITCHES = {"cflags": ("-I",), "lflags": ("-L", "-l")}


def only(command: str, package: Package, traversal: Traversal, *, deps_only: bool) -> list[str]:
    """The words that one of the five commands prints."""
    group, _, wanted = command.split("-")
    attribute = "cflags" if group == "cflags" else "lflags"
    switch = "" if wanted == "other" else f"-{wanted}"
    environ = traversal.search.environ
    exports = Exports(environ, traversal.conditions)

    def kept(values: Iterable[Value]) -> list[str]:
        flags = classify([word for value in values for word in value.words()], _SWITCHES[attribute])
        return [text for kind, text in flags if kind == switch]

    def exported(exporter: Package) -> Iterable[Value]:
        if exporter.is_rosbuild:
            return exports.values(exporter, "cpp", attribute)
        return [pkg_config(f"--{command}", exporter.name, environ)]

    # A .pc file already holds the flags of its package's dependencies.
    exporters = depth_first([package], lambda user: traversal.direct(user) if user.is_rosbuild else ())[0]
    found = [(exporter, word) for exporter in exporters[deps_only:] for word in kept(exported(exporter))]
    if switch in ("-I", "-L"):
        declared = dict.fromkeys(word for exporter, word in found if exporter.is_rosbuild)
        configured = dict.fromkeys(word for exporter, word in found if not exporter.is_rosbuild)
        return [*declared, *in_overlay_order(configured, environ)]
    words = [word for _, word in found]
    return list(dict.fromkeys(reversed(words)))[::-1] if switch == "-l" else words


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
            # -Xlinker and its like pass the next word on, whatever it looks like.
            if word.startswith("-X") and (passed := next(remaining, "")):
                yield "", passed


def pkg_config(option: str, name: str, environ: Mapping[str, str]) -> Value:
    try:
        done = subprocess.run(["pkg-config", option, "--", name], env=environ, capture_output=True)
    except OSError as error:
        raise RospackError(f"cannot run pkg-config for package '{name}': {error.strerror}") from None
    if done.returncode:
        reason = os.fsdecode(done.stderr).strip().rpartition("\n")[2]
        raise RospackError(f"pkg-config {option} {name} failed: {reason}", hint="is the package built and sourced?")
    return Value(os.fsdecode(done.stdout))


def in_overlay_order(folders: Iterable[str], environ: Mapping[str, str]) -> list[str]:
    """Folders in an overlay come before those in its underlays, and folders in no catkin space come last."""
    spaces = []
    for prefix in split_search_path(environ.get("CMAKE_PREFIX_PATH")):
        with suppress(OSError), open(os.path.join(prefix, ".catkin"), "rb") as marker:
            spaces += [prefix, *filter(None, os.fsdecode(marker.read()).strip().split(";"))]
    stems = [os.path.join(space, "") for space in spaces]

    def rank(folder: str) -> int:
        return next((place for place, stem in enumerate(stems) if f"{folder}/".startswith(stem)), len(stems))

    return sorted(folders, key=rank)
