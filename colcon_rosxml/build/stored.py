"""The files that the build keeps for itself, in colcon's build folder.

Each has two lines of JSON: a version with a checksum, then the content. So a damaged file reads as none at all,
and a reader need not doubt the shape of what it gets.
"""

import hashlib
import json
from typing import Any

from colcon_rosxml.core.atomic import write_atomically

VERSION = 1


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def load(path: str) -> Any:
    """None if the file is absent, damaged or of another version."""
    header, _, body = _read(path).partition(b"\n")
    return json.loads(body) if header == _header(body) else None


def save(path: str, content: object) -> None:
    """A file that holds this already is not written again."""
    body = json.dumps(content).encode() + b"\n"
    data = _header(body) + b"\n" + body
    if data != _read(path):
        write_atomically(path, data)


def _header(body: bytes) -> bytes:
    return json.dumps({"version": VERSION, "checksum": digest_of(body)}).encode()


def _read(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError:
        return b""
