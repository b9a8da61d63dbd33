"""The values of ``<export>`` tags, with ``${prefix}`` and shell commands expanded. None of this is cached."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from rospack_compat.errors import RospackError
from rospack_compat.exports.words import split_words
from rospack_compat.index.conditions import Conditions
from rospack_compat.index.package import Package

if TYPE_CHECKING:
    from rospack_compat.manifest import Export

_THIS_OS = {"darwin": "osx", "win32": "win32"}.get(sys.platform, "linux")
# No manifest, and no shell's output, can hold this character.
_FOLDER = "\0"
_PLAIN_PATH = re.compile(r"[\w@%+=:,./-]+")


class ExportValue(NamedTuple):
    """An expanded value. The exporter's folder is kept apart, so that a blank or a quote in it splits nothing."""

    template: str
    folder: str = ""

    def __str__(self) -> str:
        return self.template.replace(_FOLDER, self.folder)

    def words(self, *, unquote: bool = False) -> list[str]:
        return [word.replace(_FOLDER, self.folder) for word in split_words(self.template, unquote=unquote)]


class ExportReader:
    """Reads exports in one environment."""

    def __init__(self, environ: Mapping[str, str], conditions: Conditions) -> None:
        self._environ = environ
        self._conditions = conditions

    def values(self, package: Package, tag: str, attribute: str) -> Iterator[ExportValue]:
        """Yield what ``rospack export`` takes from one package: at most one value from each ``<export>``."""
        blocks: dict[int, list[Export]] = {}
        for export in self._conditions.exports(package, tag):
            blocks.setdefault(export.block, []).append(export)
        for block in blocks.values():
            # rospack takes the tag for this system even if it lacks the attribute.
            best = [export for export in block if export.attributes.get("os") == _THIS_OS] or [
                export for export in block if "os" not in export.attributes and attribute in export.attributes
            ]
            if best and attribute in best[0].attributes:
                yield self._expand(package, best[0], attribute)
        if (tag, attribute) == ("cpp", "cflags"):
            for marker in generated_markers(package):
                yield ExportValue(f"-I{_FOLDER}/cpp/include", os.path.dirname(marker))

    def plugins(self, package: Package, tag: str, attribute: str) -> Iterator[ExportValue]:
        """Yield the attribute of every such tag, whatever its ``os``."""
        for export in self._conditions.exports(package, tag):
            if attribute in export.attributes:
                yield self._expand(package, export, attribute)

    def _expand(self, package: Package, export: Export, attribute: str) -> ExportValue:
        template = export.attributes[attribute].replace("${prefix}", _FOLDER)
        if "$" in template or "`" in template:
            try:
                template = _evaluate(template, package.folder, self._environ)
            except (OSError, RospackError) as error:
                message = f"cannot expand '{attribute}' of <{export.tag}>: {error}"
                raise RospackError(message, package.manifest_path, export.line) from None
        return ExportValue(template, package.folder)


def generated_markers(package: Package) -> list[str]:
    """Return the files that rosbuild leaves once it has generated a package's messages and services."""
    markers = (os.path.join(package.folder, kind, "generated") for kind in ("msg_gen", "srv_gen"))
    return list(filter(os.path.isfile, markers))


def _evaluate(template: str, folder: str, environ: Mapping[str, str]) -> str:
    if _FOLDER not in template or _PLAIN_PATH.fullmatch(folder):
        return _echo(template.replace(_FOLDER, folder), environ)
    from tempfile import TemporaryDirectory

    # No quoting of the folder is right both inside and outside backticks, so the shell gets a plain link to it.
    with TemporaryDirectory(prefix="rospack-") as scratch:
        link = os.path.join(scratch, "prefix")
        os.symlink(os.path.abspath(folder), link)
        return _echo(template.replace(_FOLDER, link), environ).replace(link, _FOLDER)


def _echo(text: str, environ: Mapping[str, str]) -> str:
    """Have the shell read the text in double quotes, then split it and expand its globs."""
    import subprocess

    script = 'value="' + text.replace("\n", " ") + '" && set -- $value && printf %s "$*"'
    shell = subprocess.run(["/bin/sh", "-c", script], env=environ, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
    if shell.returncode:
        raise RospackError(f"the shell exited with {shell.returncode}")
    return os.fsdecode(shell.stdout)
