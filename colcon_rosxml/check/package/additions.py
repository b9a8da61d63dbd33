"""Lines that a manifest lacks: as the hint of a finding, and put into the file by ``rosxml check --fix``."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import Diagnostic

_HINT = r"""(?s)add (<(\w+)(?:>| package=")([\w-]+)(?:</\2>|"/>)) to (?:<export> in )?(.+)"""


class Addition(NamedTuple):
    manifest: str
    tag: str
    name: str

    @property
    def element(self) -> str:
        if self.manifest.endswith("manifest.xml"):
            return f'<{self.tag} package="{self.name}"/>'
        return f"<{self.tag}>{self.name}</{self.tag}>"

    @property
    def is_export(self) -> bool:
        return self.tag == "build_type"

    @property
    def hint(self) -> str:
        """Only a finding with exactly this hint is fixed, so a rule that is not sure words its hint otherwise."""
        return f"add {self.element} to {'<export> in ' * self.is_export}{self.manifest}"


def additions_in(findings: Iterable[Diagnostic]) -> list[Addition]:
    hints = (re.fullmatch(_HINT, it.hint or "") for it in findings if it.severity != "note")
    return list(dict.fromkeys(Addition(found[4], found[2], found[3]) for found in hints if found))
