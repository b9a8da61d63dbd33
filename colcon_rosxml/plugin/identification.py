"""The extension that makes a package of a folder with a manifest.xml, if that opts in by having a rosxml.yaml."""

import os
from typing import Any

from colcon_core.dependency_descriptor import DependencyDescriptor
from colcon_core.package_identification import PackageIdentificationExtensionPoint, logger
from colcon_core.plugin_system import satisfies_version

from colcon_rosxml.plugin import CMAKE_FREE_TYPE

_NOT_OURS = ("package.xml", "CATKIN_IGNORE", "AMENT_IGNORE")


class ManifestPackageIdentification(PackageIdentificationExtensionPoint):  # type: ignore[misc]
    """Identify folders with a `manifest.xml` and a `rosxml.yaml`."""

    # Above colcon-ros (150), which ignores such folders, and below colcon.meta (180).
    PRIORITY = 160

    def __init__(self) -> None:
        super().__init__()
        satisfies_version(PackageIdentificationExtensionPoint.EXTENSION_POINT_VERSION, "^1.0")

    def identify(self, desc: Any) -> None:
        def has(name: str) -> bool:
            return os.path.isfile(os.path.join(desc.path, name))

        if desc.type is not None or not (has("manifest.xml") and has("rosxml.yaml")) or any(map(has, _NOT_OURS)):
            return
        folder = os.path.abspath(desc.path)
        manifest = os.path.join(folder, "manifest.xml")
        with open(manifest, "rb") as file:
            if b"<package" not in file.read().replace(b"\0", b""):  # other tools have files of this name
                return
        from rospack_compat.errors import ManifestError
        from rospack_compat.index.cache import Cache
        from rospack_compat.index.package import Package, followed_dependencies

        cache = Cache.open(os.environ, folder)  # spares a build with nothing to do the XML parser
        package = Package(folder, manifest, cache)
        cache.save()
        try:
            names = set(followed_dependencies(package, lambda *_: True)) - {"", package.name}
        except ManifestError as error:
            logger.warning(str(error))
            return
        desc.type, desc.name = CMAKE_FREE_TYPE, desc.name or package.name
        for category in ("build", "run"):
            desc.dependencies[category].update(map(DependencyDescriptor, names))
