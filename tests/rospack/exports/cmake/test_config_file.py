import os

import pytest
from sample_packages import installed

from rospack_compat.exports.cmake.config_file import find_config_file
from rospack_compat.index.search import Search


@pytest.mark.parametrize(
    ("cmake", "ament", "expected"),
    [
        ("", "a b", "a b"),
        ("plain a ros1", "a b", "plain a ros1 b"),
        ("b ros1", "a b c", "a b ros1 c"),
        ("b a", "a b", "a b"),
    ],
)
def test_an_overlay_stays_before_its_underlays(write, cmake, ament, expected):
    root = write({**installed("a", "p"), "a/share/p/cmake/pConfig.cmake": ""})
    lists = {"CMAKE_PREFIX_PATH": cmake, "AMENT_PREFIX_PATH": ament}
    environ = {name: ":".join(f"{root}/{word}" for word in words.split()) for name, words in lists.items()}
    config = find_config_file(Search.of_environment(environ).require("p"), environ)
    assert [os.path.basename(prefix) for prefix in config.prefixes] == expected.split()
