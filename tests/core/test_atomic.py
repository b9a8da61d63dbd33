import os
import subprocess
import sys

import pytest

from colcon_rosxml.core.atomic import rewrite, write_atomically
from colcon_rosxml.core.diagnostics import RosxmlError


def test_a_link_is_replaced_and_not_written_through(write):
    folder = write({"source": "mine"})
    (folder / "link").symlink_to("source")
    write_atomically(str(folder / "link"), b"generated")
    assert [(folder / name).read_text() for name in ("source", "link")] == ["mine", "generated"]


def test_a_failure_leaves_nothing_behind(write):
    folder = write({"taken/file": ""})
    with pytest.raises(RosxmlError, match="cannot write"):
        write_atomically(str(folder / "taken"), b"x")
    assert os.listdir(folder) == ["taken"]


@pytest.mark.parametrize("is_linked", [False, True])
def test_a_rewritten_file_keeps_its_owner_mode_and_links(write, is_linked):
    path = write({"file": "a longer text"}) / "file"
    other = path.with_name("other")
    other.hardlink_to(path) if is_linked else other.symlink_to("file")
    path.chmod(0o604)
    if os.geteuid() == 0:
        os.chown(path, 1234, 4321)
    os.utime(path, (1, 1))
    before = path.stat()
    rewrite(str(other), b"new")
    after = path.stat()
    assert (path.read_text(), other.read_text(), after.st_mtime > 1) == ("new", "new", True)
    assert (after.st_uid, after.st_gid, after.st_mode) == (before.st_uid, before.st_gid, before.st_mode)
    assert sorted(os.listdir(path.parent)) == ["file", "other"]


def test_a_file_for_which_there_is_no_room_stays_as_it_was(write):
    folder = write({"file": "old"})
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (5, 5))"
    code = f"from colcon_rosxml.core.atomic import rewrite; {limit}; rewrite('file', b'far too long')"
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True)
    assert "there is no room" in done.stderr
    assert [path.read_text() for path in folder.iterdir()] == ["old"]
