"""The list of the files in a share folder that the step has written. It removes no others.

The banner is no proof, since ``rosxml xacro`` writes it too and users copy our files. The record is not enough, since
people delete the build folder. So a list lies in the install space, and shares the fate of the files that it names.
A line is added before its file is written: after a kill the list may name too much, but never too little.
"""

import contextlib
import json
import os
from collections.abc import Iterable

from colcon_rosxml.core.atomic import write_atomically
from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.core.inputs import bytes_of
from colcon_rosxml.step.record import Entry
from colcon_rosxml.workspace.installed import stored
from colcon_rosxml.workspace.installed.contents import ShareContents, banner_of
from colcon_rosxml.workspace.installed.stamps import Fingerprint, Fingerprints
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.targets.listing import TEMPLATE_SUFFIX, automatic_output

_HEADER = b'{"version": 1}\n'


class OutputList:
    def __init__(self, package: WorkspacePackage, contents: ShareContents, entries: Iterable[Entry]) -> None:
        self._share = package.share
        self._path = package.installed_list("outputs")
        self._digests: dict[str, set[str]] = {}
        self._stored = bytes_of(self._path)
        for line in self._stored.splitlines()[1:]:
            with contextlib.suppress(ValueError, TypeError):
                name, digest = json.loads(line)
                self._digests.setdefault(name, set()).add(digest)
        for entry in entries:
            if entry.written:
                self._digests.setdefault(entry.output, set()).add(entry.written.digest)
        if not self._digests:
            self._digests = {name: {self._digest(name)} for name in contents.others if self._is_of_version_1(name)}

    @property
    def names(self) -> Iterable[str]:
        """The names that we have written. Somebody may have changed such a file since."""
        return self._digests.keys()

    def is_ours(self, name: str) -> bool:
        """Whether a file still holds what we wrote."""
        path = os.path.join(self._share, name)
        return name in self._digests and not os.path.islink(path) and self._digest(name) in self._digests[name]

    def may_replace(self, name: str, template: str) -> bool:
        """Whether a file is our output for this template, even if it was altered."""
        made_from = "" if name in self._digests else banner_of(os.path.join(self._share, name))
        return name in self._digests or made_from.startswith((f"{template}. ", f"{template} ", f"{template},"))

    def add(self, name: str, digest: str) -> None:
        self._digests.setdefault(name, set()).add(digest)
        try:
            os.makedirs(os.path.dirname(self._path), exist_ok=True)
            with open(self._path, "ab") as file:
                file.write((b"\n" if file.tell() else _HEADER) + _line(name, digest))
        except OSError as error:
            raise RosxmlError(f"cannot write the file: {error.strerror}", Place(self._path)) from None
        self._stored = b"outdated"

    def fingerprint_of(self, name: str) -> Fingerprint | None:
        """The fingerprint of a file, if it is ours."""
        return Fingerprint(self._digest(name)) if self.is_ours(name) else None

    def save(self, entries: Iterable[Entry]) -> None:
        """Leave only the present outputs in the list."""
        lines = b"".join(_line(entry.output, entry.written.digest) for entry in entries if entry.written)
        if lines and _HEADER + lines != self._stored:
            write_atomically(self._path, _HEADER + lines)
        elif self._stored and not lines:
            stored.remove(self._path)

    def _digest(self, name: str) -> str:
        return Fingerprints().of_path(os.path.join(self._share, name), Fingerprint("")).digest

    def _is_of_version_1(self, name: str) -> bool:
        """Whether version 1, which kept no list, wrote a file. It lies beside the template that its banner names."""
        template, _, rest = banner_of(os.path.join(self._share, name)).partition(". Edit that file")
        is_beside = rest and template.endswith(TEMPLATE_SUFFIX) and automatic_output(template) == name
        return bool(is_beside) and os.path.lexists(os.path.join(self._share, template))


def _line(name: str, digest: str) -> bytes:
    return json.dumps([name, digest]).encode() + b"\n"
