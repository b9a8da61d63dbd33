"""Explains a module that is not there, or a name that one of our stand-ins lacks."""

import sys
from types import ModuleType

from colcon_rosxml.core.diagnostics import RosxmlError, UnknownPackageError, did_you_mean
from colcon_rosxml.launch.errors import CannotFollowError
from colcon_rosxml.launch.ros2.python import api


def import_error(exception: BaseException) -> RosxmlError | None:
    """Returns ``None`` for an exception of any other kind."""
    if isinstance(exception, AttributeError) and isinstance(exception.obj, ModuleType):
        module, name = exception.obj.__name__, exception.name or ""
    elif isinstance(exception, ModuleNotFoundError) and exception.name:
        module, _, name = exception.name.rpartition(".")
        if not module:
            error = UnknownPackageError(name, hint="source the workspace that has it, or install it")
            error.message = f"the Python module '{name}' is not found"
            return error
    elif isinstance(exception, ImportError) and exception.name and str(exception).startswith("cannot import name"):
        module, name = exception.name, str(exception).split("'")[1]
    else:
        return None
    if not api.is_stand_in(module):
        return None
    if hint := api.where_to_find(name) or did_you_mean(name, getattr(sys.modules.get(module), "__all__", ())):
        return RosxmlError(f"{module} has no '{name}'", hint=hint)
    return CannotFollowError(f"the code uses {module}.{name}, which rosxml does not have")
