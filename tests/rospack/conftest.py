import time
from typing import NamedTuple

import pytest

from rospack_compat.command import run


class Answer(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def rospack(tmp_path, monkeypatch, capfd):
    """Ask in this process, with tmp_path as the search path. Its name is cut from the paths in the answer."""
    monkeypatch.setenv("ROS_PACKAGE_PATH", str(tmp_path))

    def ask(line):
        status = run(line.split())
        return Answer(status, *(text.replace(f"{tmp_path}/", "") for text in capfd.readouterr()))

    return ask


@pytest.fixture
def settle():
    """Wait until the cache trusts the timestamps of what was just written."""
    return lambda: time.sleep(0.06)
