import os
import subprocess

import pytest

from colcon_rosxml.xacro.write import depfile

CHARACTERS = [*":;='\"%|()*?[]\\#$&~ ", ": ", "é"]


def set_times(newest, *others):
    for path in others:
        os.utime(path, (0, 1000))
    os.utime(newest, (0, 2000))


@pytest.mark.parametrize("character", CHARACTERS)
def test_make_follows_any_path_and_goes_on_when_it_is_deleted(write, require, character):
    name = f"my parts{character}1/a{character}b"
    folder = write({name: "", "out": "", "Makefile": "out:\n\ttrue\ninclude out.d\n"})
    write({"out.d": depfile.for_make("out", [str(folder / name)])})

    def is_stale():
        status = subprocess.run([require("make", package="make"), "-q"], cwd=folder).returncode
        assert status in (0, 1)
        return bool(status)

    set_times(folder / "out", folder / name)
    assert not is_stale()
    set_times(folder / name, folder / "out")
    assert is_stale()
    (folder / name).unlink()
    assert is_stale()


@pytest.mark.parametrize("character", CHARACTERS)
def test_ninja_follows_any_path_or_we_say_that_it_cannot(write, require, character):
    name = f"a{character}b"
    folder = write({name: "", "build.ninja": "rule r\n command = touch out\n depfile = out.d\nbuild out: r\n"})
    paths = [str(folder / name)]
    write({"out.d": depfile.for_ninja("out", paths)})

    def builds():
        ninja = require("ninja", package="ninja-build")
        return "touch" in subprocess.run([ninja], cwd=folder, check=True, capture_output=True, text=True).stdout

    assert builds()
    assert depfile.unreadable_for_ninja(paths) or not builds()
    os.utime(folder / name, (0, 2**32 - 1))
    assert builds()
