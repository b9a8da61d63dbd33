import os

import pytest

from colcon_rosxml.core.atomic import write_atomically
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
