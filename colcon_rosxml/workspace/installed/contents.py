"""The files of a share folder, sorted by who put them there.

colcon never uninstalls: the copy of a deleted file stays. A clean build would not have it, so we must not see it.
It is not ours to remove, though. A leftover is what has dropped off the install's list. Being unlisted is not enough,
since a package's own rules write files that no list has.
"""

import contextlib
import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from colcon_rosxml.core.inputs import bytes_of
from colcon_rosxml.workspace.installed import stored
from colcon_rosxml.workspace.installed.stamps import Fingerprint, Fingerprints
from colcon_rosxml.workspace.package import WorkspacePackage

OF_THE_BUILD_TOOLS = ("cmake/", "environment/", "hook/", "catkin_env_hook/", "local_setup.", "package.")
_NEVER_READ = (".stl", ".dae", ".obj", ".mtl", ".glb", ".gltf", ".ply", ".png", ".jpg", ".jpeg", ".pgm", ".pcd", ".pyc")


class ShareContents(NamedTuple):
    """The files of a share folder, by their names within it."""

    installed: frozenset[str] = frozenset()
    """What the package's last install listed."""
    scripted: frozenset[str] = frozenset()
    """What a build of the package wrote without listing it, as with ``file(COPY)`` or a rule of its own."""
    leftovers: Mapping[str, Fingerprint] = {}
    """What the package installed before, and no longer does. A file with other content in its place is none."""
    strays: Mapping[str, Fingerprint] = {}
    """What was there before we knew the package, or after a build was killed. Like leftovers these are hidden. But we
    do not know who wrote them, so we never replace them."""
    copies: Mapping[str, str] = {}
    """The source of each file that was installed as a true copy, relative to the package."""
    outdated: frozenset[str] = frozenset()
    """The copies that the install left alone, though they differ from their sources by now."""
    others: frozenset[str] = frozenset()
    """Generated files, and what somebody else has put there."""
    temporaries: frozenset[str] = frozenset()
    """What a killed run of ours has left."""

    def save(self, package: WorkspacePackage) -> None:
        """Store the contents. The file's modification time is that of the last build with the plugin."""
        fields = self._asdict().items()
        content = {key: sorted(it) if isinstance(it, frozenset) else dict(sorted(it.items())) for key, it in fields}
        stored.save(package.stored_file("inventory"), content)
        os.utime(package.stored_file("inventory"))
        # A rule does not run again just because the build folder was deleted, so this must outlive that folder.
        if names := sorted(name for name in self.scripted if not is_of_the_build_tools(name)):
            stored.save(package.installed_list("scripted"), names)
        else:
            stored.remove(package.installed_list("scripted"))

    def hides(self, name: str, path: str) -> bool:
        """Whether a file is a leftover or a stray."""
        then = self.leftovers.get(name) or self.strays.get(name)
        return then is not None and identity_of(path, then).digest == then.digest


def load_contents(package: WorkspacePackage) -> ShareContents | None:
    """The contents after the last build with the plugin, if there was one."""
    content, version = stored.load_with_version(package.stored_file("inventory"))
    if not content:
        return None
    fields: dict[str, Any] = {key: frozenset(it) if isinstance(it, list) else it for key, it in content.items()}
    for key in fields.keys() & {"leftovers", "strays"}:
        hidden = fields[key].items()
        fields[key] = {name: Fingerprint(*it) for name, it in hidden} if version > 2 else _by_content(package, hidden)
    return ShareContents(**fields)


def identity_of(path: str, earlier: Fingerprint | None = None) -> Fingerprint:
    """What we know a hidden file by: its content, or the target of a link, or the size of a mesh."""
    with contextlib.suppress(OSError):
        if os.path.islink(path):
            return Fingerprint(f"link {os.readlink(path)}")
        if path.lower().endswith(_NEVER_READ):
            return Fingerprint(f"size {os.path.getsize(path)}")
    return Fingerprints().of_path(path, earlier or Fingerprint(""))


def is_of_the_build_tools(name: str) -> bool:
    return name.startswith(OF_THE_BUILD_TOOLS)


def may_be_read(name: str) -> bool:
    """Whether a template or a launch file may read a file. Meshes are many and large, and are never read."""
    return not is_of_the_build_tools(name) and not name.lower().endswith(_NEVER_READ)


def banner_of(path: str) -> str:
    """What follows "by rosxml from" in a generated file. It begins with the template's name."""
    declaration, _, rest = bytes_of(path, 1024).partition(b"\n<!-- ")
    _, _, banner = rest.partition(b"\n")[0].partition(b" by rosxml from ")
    return os.fsdecode(banner) if declaration.startswith(b"<?xml") and b"\n" not in declaration else ""


def _by_content(package: WorkspacePackage, hidden: Any) -> dict[str, Fingerprint]:
    """The hidden files of versions 1 and 2, which knew them by their modification times."""
    known = {}
    for name, time in hidden:
        with contextlib.suppress(OSError):
            if os.lstat(path := os.path.join(package.share, name)).st_mtime_ns == time:
                known[name] = identity_of(path)
    return known
