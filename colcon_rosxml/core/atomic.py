"""Writing that leaves the old file or the new one, and never a part of either."""

import contextlib
import os
from collections.abc import Iterator

from colcon_rosxml.core.diagnostics import Place, RosxmlError

TEMPORARY_SUFFIX = ".rosxml-tmp"


def write_atomically(path: str, data: bytes) -> None:
    """Put a new file at ``path``. A link that is there is replaced, not written through."""
    try:
        os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
        with _temporary(path, data) as temporary:
            os.replace(temporary, path)
    except OSError as error:
        raise _cannot_write(path, error) from None


def rewrite(path: str, data: bytes) -> None:
    """Give a user's file new content. It keeps its owner, group, mode and links."""
    try:
        with open(real := os.path.realpath(path), "r+b", buffering=0) as file:
            if os.fstat(file.fileno()).st_nlink == 1 and _replaced_by_twin(real, data):
                return
            # No new file can stand for this one, so it gets a single write, which a full disk may cut short.
            old = file.read()
            file.seek(0)
            if file.write(data) < len(data):
                file.truncate(len(old))
                file.seek(0)
                file.write(old)
                raise OSError(0, "there is no room for it")
            file.truncate()
    except OSError as error:
        raise _cannot_write(path, error) from None


def _replaced_by_twin(path: str, data: bytes) -> bool:
    """Replace a file by one that differs only in its content, and return whether that could be done."""
    import shutil

    with contextlib.suppress(OSError), _temporary(path, data) as temporary:
        old, new = os.stat(path), os.stat(temporary)
        if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
            os.chown(temporary, old.st_uid, old.st_gid)
        shutil.copystat(path, temporary)  # access lists too
        os.utime(temporary)
        os.replace(temporary, path)
        return True
    return False


@contextlib.contextmanager
def _temporary(beside: str, data: bytes) -> Iterator[str]:
    path = os.path.join(os.path.dirname(beside), f".{os.urandom(6).hex()}{TEMPORARY_SUFFIX}")
    try:
        with open(path, "xb") as file:
            file.write(data)
        yield path
    finally:
        with contextlib.suppress(OSError):
            os.unlink(path)


def _cannot_write(path: str, error: OSError) -> RosxmlError:
    return RosxmlError(f"cannot write the file: {error.strerror}", Place(path))
