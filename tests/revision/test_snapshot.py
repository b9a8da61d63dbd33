import shutil
from contextlib import closing

import pytest

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Disk
from colcon_rosxml.revision.git import Repository
from colcon_rosxml.revision.snapshot import Snapshot

FILES = ["a/x.xacro", "a/y é.xacro", "a/.hidden", "a/x~", "a/b/z.yaml", "a/[c]/n\nl", "a/off/COLCON_IGNORE", "a/run"]
LINKS = {"a/file": "x.xacro", "d": "a/b", "a/b/up": "..", "a/loop": "loop", "a/dead": "none", "a/out": "../../outside"}
PATHS = [
    *FILES,
    *LINKS,
    "",
    "a",
    "d/z.yaml",
    "d/../x.xacro",
    "d/up/b",
    "a/out/o",
    "a/x.xacro/y",
    "new",
    "a/./b//z.yaml",
]
PATTERNS = ["*", "a/*.xacro", "a/.*", "*/*.yaml", "a/*/", "*/z.yaml", "a/[[]c]/*", "d/*/?.xacro", "a/out/*", "none/*"]


def answers(disk, root):
    def data(path):
        try:
            return (content := disk.content(path)) and content.data
        except RosxmlError:
            return None

    return (
        {name: (disk.kind_of(f"{root}/{name}"), data(f"{root}/{name}")) for name in PATHS},
        {pattern: disk.glob(f"{root}/{pattern}") for pattern in PATTERNS},
        disk.source_files(f"{root}/a"),
    )


@pytest.mark.parametrize("way_in", ["repository", "link"])
def test_a_snapshot_answers_as_the_disk_did(write, commit, way_in):
    top = write({"outside/o": "o", **{f"repository/{name}": name for name in FILES}})
    folder, root = top / "repository", top / way_in
    (top / "link").symlink_to(folder)
    (folder / "a/run").chmod(0o755)
    for name, target in LINKS.items():
        (folder / name).symlink_to(target)
    revision, then = commit("repository"), answers(Disk(), root)
    assert answers(Snapshot(), root) == then

    shutil.rmtree(folder / "a")
    (folder / "d").unlink()
    write({"repository/new": "", "repository/a/x.xacro": "changed", "repository/d/z.yaml": "changed"})
    with closing(Snapshot()) as snapshot:
        snapshot.turn_back(Repository(str(folder)), revision)
        assert answers(snapshot, root) == then != answers(Disk(), root)
