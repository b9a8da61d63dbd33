import os

import pytest
from sample_packages import installed

from rospack_compat.exports.collect import flags_of
from rospack_compat.graph.traversal import Traversal
from rospack_compat.index.search import Search


@pytest.fixture
def install(write, require, monkeypatch, tmp_path):
    """Install a package with this CMake config file into "overlay" or "underlay", which are sourced."""
    require("cmake", package="cmake")
    require("c++", package="g++")
    monkeypatch.setenv("AMENT_PREFIX_PATH", f"{tmp_path}/overlay:{tmp_path}/underlay")

    def install(name, config, prefix="underlay"):
        write({**installed(prefix, name), f"{prefix}/share/{name}/cmake/{name}Config.cmake": config})

    return install


@pytest.fixture
def flags():
    """The flags of packages, asked for in this process."""

    def flags(*names):
        with Search.of_environment(os.environ) as search:
            return flags_of([search.require(name) for name in names], Traversal(search))

    return flags
