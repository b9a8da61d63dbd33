"""Finds the modules that the user's code imports: our stand-ins for ROS, and those of the workspace."""

import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

from colcon_rosxml.core.diagnostics import RosxmlError, UnknownPackageError, did_you_mean
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.errors import CannotFollowError
from colcon_rosxml.launch.ros2.python import api, blame

_SITE_FOLDERS = ("lib/python3*/site-packages", "lib/python3*/dist-packages", "local/lib/python3*/dist-packages")
_NOT_THE_USERS = frozenset((*sys.stdlib_module_names, "colcon_rosxml", "rospack_compat", "lxml", "yaml", "org"))


class Finder:
    """``adapters`` has a function for some modules, which is called once that module is imported."""

    def __init__(self, inputs: Inputs, adapters: Mapping[str, Callable[[ModuleType], None]]) -> None:
        self._inputs, self._adapters = inputs, adapters

    def install(self) -> None:
        sys.dont_write_bytecode = True
        for name in list(sys.modules):
            if api.is_stand_in(name):
                del sys.modules[name]
            elif name in self._adapters:
                self._adapters[name](sys.modules[name])
        sys.meta_path.insert(0, self)

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if api.is_stand_in(name):
            return api.spec_of(name)
        if name in self._adapters:
            return self._adapted(PathFinder.find_spec(name, path))
        if name.partition(".")[0] in _NOT_THE_USERS:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin and spec.origin.startswith(blame.INSTALLED):
            return spec
        if path is None:
            spec = self._top_level(name, spec)
        if spec and spec.origin:
            self._inputs.read_optional(os.path.abspath(spec.origin))
        elif not spec:
            for folder in path or (it for it in sys.path if not f"{it}/".startswith(blame.INSTALLED)):
                self._inputs.kind_of(os.path.join(folder, f"{name.rpartition('.')[2]}.py"))
        return spec

    def _top_level(self, name: str, found: ModuleSpec | None) -> ModuleSpec | None:
        """A package's sources come first. A workspace that is not sourced comes last."""
        search_path = list(filter(None, (self._inputs.getenv("PYTHONPATH") or "").split(os.pathsep)))
        folder = self._inputs.locate_package(name)
        if folder and not folder.endswith(f"/share/{name}") and (spec := _regular(name, [folder, f"{folder}/src"])):
            return spec
        if found and found.origin:
            return found
        return _regular(name, search_path) or _regular(name, list(self._folders_of_packages())) or found

    def _folders_of_packages(self) -> Iterator[str]:
        """Yields where the packages that were asked for so far, the latest first, may have their modules."""
        from glob import escape

        for name, folder in reversed(list(self._inputs.packages.items())):
            if folder and folder.endswith(f"/share/{name}"):
                prefix = escape(folder.removesuffix(f"/share/{name}"))
                for site in (site for pattern in _SITE_FOLDERS for site in self._inputs.glob(f"{prefix}/{pattern}")):
                    yield site
                    for link in self._inputs.glob(f"{escape(site)}/*.egg-link"):  # left by --symlink-install
                        yield os.fsdecode(self._inputs.read(link)).partition("\n")[0]
            elif folder:
                yield from (folder, f"{folder}/src")

    def _adapted(self, spec: ModuleSpec | None) -> ModuleSpec | None:
        if spec and spec.loader:
            execute, adapt = spec.loader.exec_module, self._adapters[spec.name]

            def execute_and_adapt(module: ModuleType) -> None:
                execute(module)
                adapt(module)

            vars(spec.loader)["exec_module"] = execute_and_adapt
        return spec


def import_error(exception: BaseException) -> RosxmlError | None:
    """Returns the error for a module that is not there, or for a name that one of our stand-ins lacks."""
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


def _regular(name: str, folders: list[str]) -> ModuleSpec | None:
    """Finds a module with code. Any folder of the right name would pass for a namespace package."""
    spec = PathFinder.find_spec(name, folders)
    return spec if spec and spec.origin else None
