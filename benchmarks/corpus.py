"""Reading a folder of real robots and launch files. docs/performance.md describes its layout."""

import json
import re
from pathlib import Path
from typing import NamedTuple

from benchmarks.generated import manifest, write
from rospack_compat import Index


class Case(NamedTuple):
    path: Path
    args: dict[str, str]
    workspace: Path

    @property
    def words(self) -> list[str]:
        return [str(self.path), *(f"{name}:={value}" for name, value in self.args.items())]


def cases(folder: Path, listing: str) -> list[Case]:
    """Those that need no flag. The first folder of a case's path is its workspace."""
    rows = [row for row in json.loads((folder / listing).read_text()) if not row.get("flags")]
    return [Case(folder / row["file"], row.get("args", {}), folder / row["file"].split("/")[0]) for row in rows]


def packages(workspace: Path, spare: Path) -> dict[str, Path]:
    """A package that the workspace only mentions gets an empty folder in ``spare``."""
    found = {name: Path(package.folder) for name, package in Index([workspace]).packages().items()}
    texts = (path.read_bytes() for path in workspace.rglob("*") if path.is_file())
    mentioned = {name.decode() for text in texts for name in re.findall(rb"\$\(\s*find\s+([\w-]+)", text)}
    return found | {name: write(spare / name, {"package.xml": manifest(name)}) for name in mentioned - set(found)}
