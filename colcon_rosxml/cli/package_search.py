"""The package index, as the verbs that take package names use it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from rospack_compat.errors import RospackError
from rospack_compat.index.search import Search


def sourced_or_nearby() -> Search:
    """The search path, then the workspace around the working directory."""
    return Search.of_environment(os.environ, fallback=Search.around(os.environ, os.curdir))


@contextmanager
def searching(search: Search) -> Iterator[Search]:
    """Save the search's cache afterwards, and report its errors as diagnostics."""
    try:
        with search:
            yield search
    except RospackError as error:
        raise as_rosxml_error(error) from None


def as_rosxml_error(error: RospackError) -> RosxmlError:
    return RosxmlError(error.message, Place(error.file, error.line) if error.file else None, hint=error.hint)
