"""Writing that leaves the old file or the new one, and never a part of either."""

import contextlib
import os

from colcon_rosxml.core.diagnostics import Place, RosxmlError

TEMPORARY_SUFFIX = ".rosxml-tmp"


def write_atomically(path: str, data: bytes, mode: int | None = None) -> None:
    """Put a new file at ``path``. A link that is there is replaced, not written through."""
    folder = os.path.dirname(path)
    temporary = os.path.join(folder, f".{os.urandom(6).hex()}{TEMPORARY_SUFFIX}")
    try:
        os.makedirs(folder or os.curdir, exist_ok=True)
        with open(temporary, "xb") as file:
            file.write(data)
            if mode is not None:
                os.fchmod(file.fileno(), mode & 0o7777)
        os.replace(temporary, path)
    except OSError as error:
        raise RosxmlError(f"cannot write the file: {error.strerror}", Place(path)) from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(temporary)
