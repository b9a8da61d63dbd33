"""The files that the build keeps for itself.

Each has two lines of JSON: a version with a checksum, then the content. So a damaged file reads as none at all,
and a reader need not doubt the shape of what it gets.
"""

import contextlib
import hashlib
import json
import os
from typing import Any

from colcon_rosxml.core.atomic import write_atomically
from colcon_rosxml.core.inputs import bytes_of

VERSION = 3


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
    """Store the content. A file that holds this already is not written again."""
    body = json.dumps(content).encode() + b"\n"
    data = _header(VERSION, digest_of(body)) + b"\n" + body
    if data != bytes_of(path):
        write_atomically(path, data)


def remove(path: str) -> None:
    """Remove a list from the install space, with the two folders of ours around it if they are empty then."""
    with contextlib.suppress(OSError):
        os.unlink(path)
        os.rmdir(folder := os.path.dirname(path))
        os.rmdir(os.path.dirname(folder))


def _header(version: int, checksum: str) -> bytes:
    return f'{{"version": {version}, "checksum": "{checksum}"}}'.encode()
