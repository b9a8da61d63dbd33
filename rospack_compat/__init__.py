"""An index of ROS packages, and the rospack command. Names are imported on first use, to keep start-up short."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from rospack_compat.api import Index
    from rospack_compat.errors import ManifestError, PackageNotFoundError, RospackError
    from rospack_compat.index.package import Package
    from rospack_compat.manifest import Dependency, Export, Manifest, read_manifest
else:

    def __getattr__(name: str) -> object:
        if name in __all__:
            from rospack_compat import api, errors, manifest

            return {**vars(errors), **vars(api), **vars(manifest)}[name]
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")


__all__ = [
    "Dependency",
    "Export",
    "Index",
    "Manifest",
    "ManifestError",
    "Package",
    "PackageNotFoundError",
    "RospackError",
    "read_manifest",
]
