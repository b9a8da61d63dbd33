"""The real colcon on random workspaces, with and without the plugin: only our outputs may differ."""

import os
import random
import shutil
import stat
import subprocess
import sys

import pytest
from workspaces import include, manifest, part, robot

WITHOUT = {"COLCON_EXTENSION_BLOCKLIST": "colcon_core.package_selection.rosxml"}
CMAKE = "cmake_minimum_required(VERSION 3.10)\nproject({0} NONE)\ninstall(FILES package.xml DESTINATION share/{0})\n"
SETUP = """\
import glob, os, setuptools
files = sorted(filter(os.path.exists, glob.glob("data/*")))
setuptools.setup(name="{0}", version="1.2.3", packages=[], data_files=[("share/{0}/data", files)])
"""
KINDS = {
    "listed": ("cmake", {"CMakeLists.txt": CMAKE + "install(DIRECTORY data DESTINATION share/{0})"}),
    "copied": ("cmake", {"CMakeLists.txt": CMAKE + "file(COPY data DESTINATION ${{CMAKE_INSTALL_PREFIX}}/share/{0})"}),
    "python": ("ament_python", {"setup.py": SETUP}),
}
NAMES = ("a.urdf.xacro", "b.urdf.xacro", "a.urdf", "p.xacro", "c.yaml")
LONG_AGO = 1_500_000_000


class Twins:
    """Two workspaces to which the same things happen."""

    def __init__(self, folder, seed):
        self.random, self.roots, self.clock = random.Random(seed), (folder / "with", folder / "sans"), LONG_AGO
        for name, (build_type, files) in KINDS.items():
            for file, text in {"package.xml": manifest(name, build_type), **files}.items():
                self.write(f"src/{name}/{file}", text.format(name), LONG_AGO)
            for file in NAMES[:1] + tuple(self.random.sample(NAMES[1:], 3)):
                self.write(f"src/{name}/data/{file}", self.content(file), LONG_AGO)

    def content(self, name):
        number, other = self.random.randrange(10**6), self.random.choice([*KINDS])
        if not name.endswith("urdf.xacro"):
            return {"c.yaml": f"name: n{number}", "p.xacro": part()}.get(name, robot(link=number))
        body = self.random.choice(["", include("p.xacro"), include(f"$(find {other})/data/p.xacro"), "<unclosed>"])
        return robot(body, self.random.choice([number, number, "${xacro.load_yaml('c.yaml').name}"]))

    def write(self, name, text, time):
        for path in (root / name for root in self.roots):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.unlink(missing_ok=True)
            path.write_text(text)
            os.utime(path, (time, time))

    def accident(self):
        package, name = self.random.choice([*KINDS]), self.random.choice(NAMES)
        source, share = f"src/{package}/data", f"install/{package}/share/{package}/data"
        self.clock += 10
        match self.random.choice(["edit", "older", "older", "saved", "saved", "delete", "pipe", "no build folder"]):
            case "edit":
                self.write(f"{source}/{name}", self.content(name), self.clock)
            case "older":
                self.write(f"{source}/{name}", self.content(name), LONG_AGO - 10)
            case "saved":
                self.write(f"{share}/c.yaml", self.content("c.yaml"), 2 * LONG_AGO)
            case "delete":
                for root in self.roots if name != NAMES[0] else ():
                    (root / source / name).unlink(missing_ok=True)
            case "pipe":
                for root in self.roots:
                    os.mkfifo(pipe := root / share / f"{self.clock}.yaml")
                    os.utime(pipe, (LONG_AGO, LONG_AGO))
            case "no build folder":
                for root in self.roots:
                    shutil.rmtree(root / "build" / package, ignore_errors=True)

    def build(self, *flags):
        """The two exit codes."""
        command = [sys.executable, "-m", "colcon", "build", "--continue-on-error", *flags]
        environments = ({**os.environ, "COLCON_HOME": os.devnull, **more} for more in ({}, WITHOUT))
        pairs = zip(self.roots, environments, strict=True)
        return [it.wait(120) for it in [subprocess.Popen(command, cwd=root, env=env) for root, env in pairs]]


def state_of(root, folder):
    """The mode and content of each file, and the time of those that have one of our fixed times."""
    state = {}
    for path in (it for it in (root / folder).rglob("*") if not it.is_dir()):
        status = path.lstat()
        data = os.fsencode(path.readlink()) if path.is_symlink() else path.read_bytes() if path.is_file() else b""
        time = None if LONG_AGO * 1.1 < status.st_mtime < LONG_AGO * 1.9 else status.st_mtime
        state[str(path.relative_to(root))] = stat.filemode(status.st_mode), data.replace(bytes(root), b""), time
    return state


@pytest.mark.parametrize("seed, flags", [(1, []), (2, []), (3, ["--symlink-install"])])
def test_only_our_outputs_differ(tmp_path, require, seed, flags):
    require("cmake", package="cmake")
    twins, outputs = Twins(tmp_path, seed), set()
    ours, theirs = twins.roots
    for _ in range(3):
        sources = state_of(ours, "src")
        with_plugin, without = twins.build(*flags)
        assert with_plugin == without
        assert state_of(ours, "src") == sources == state_of(theirs, "src")
        installed, expected = state_of(ours, "install"), state_of(theirs, "install")
        made = {name for name, (_, data, _) in installed.items() if b"Generated by rosxml" in data}
        rest = {name: it for name, it in installed.items() if name not in made and "/colcon-rosxml/" not in name}
        assert rest == {name: it for name, it in expected.items() if name not in made}
        # An output may take the place of a copy whose source has gone, and of nothing else.
        assert not [it for it in made & expected.keys() if (ours / "src" / it.split("/", 3)[3]).exists()]
        outputs |= made
        for _ in range(5):
            twins.accident()
    assert outputs
