"""``$(find package)/path``: catkin spreads a package over several folders, so the path has a say."""

import os

from colcon_rosxml.core.inputs import Inputs


def find(inputs: Inputs, package: str, path: str) -> str:
    """A program in the package's libexec or own folder, else a file in a share or source folder."""
    if not path:
        return inputs.find_package(package)
    folder = inputs.locate_package(package)
    workspaces = _workspaces(inputs, package, folder)
    libexecs = (os.path.join(prefix, name, package) for prefix in workspaces for name in ("lib", "libexec"))
    if libexec := next(filter(inputs.kind_of, libexecs), None):
        program = os.path.join(libexec, os.path.basename(path))
        if inputs.kind_of(program) == "executable":
            return program
    if workspaces and not (folder and inputs.kind_of(os.path.join(folder, path)) == "executable"):
        for prefix, sources in workspaces.items():
            homes = [os.path.join(prefix, "share", package)]
            if folder and any(f"{folder}/".startswith(os.path.join(source, "")) for source in sources):
                homes.append(folder)
            if found := next(filter(inputs.kind_of, (os.path.join(home, path) for home in homes)), None):
                return found
    return os.path.join(inputs.find_package(package), path)


def _workspaces(inputs: Inputs, package: str, folder: str | None) -> dict[str, list[str]]:
    """The sourced catkin prefixes with their source folders, then the prefix that the package is installed in."""
    workspaces = {}
    for prefix in filter(None, (inputs.getenv("CMAKE_PREFIX_PATH") or "").split(os.pathsep)):
        marker = inputs.read_optional(os.path.join(prefix, ".catkin"))
        if marker is not None:
            workspaces[prefix] = list(filter(None, os.fsdecode(marker).split(";")))
    if folder and folder.endswith(f"/share/{package}"):
        workspaces.setdefault(folder.removesuffix(f"/share/{package}"), [])
    return workspaces
