"""The files that the build keeps for itself, in colcon's build folder.

Each has two lines of JSON: a version with a checksum, then the content. So a damaged file reads as none at all,
and a reader need not doubt the shape of what it gets.
"""

import hashlib
import json
from typing import Any

from colcon_rosxml.core.atomic import write_atomically
from colcon_rosxml.core.inputs import bytes_of

VERSION = 2


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def load(path: str) -> Any:
    """The content, or None if the file is absent, damaged or of a later version."""
    return load_with_version(path)[0]


def load_with_version(path: str) -> tuple[Any, int]:
    header, _, body = bytes_of(path).partition(b"\n")
    checksum = digest_of(body)
    version = next((it for it in range(VERSION, 0, -1) if header == _header(it, checksum)), 0)
    return json.loads(body) if version else None, version


def save(path: str, content: object) -> None:
    """A file that holds this already is not written again."""
    body = json.dumps(content).encode() + b"\n"
    data = _header(VERSION, digest_of(body)) + b"\n" + body
    if data != bytes_of(path):
        write_atomically(path, data)


def _header(version: int, checksum: str) -> bytes:
    return f'{{"version": {version}, "checksum": "{checksum}"}}'.encode()
