import os
import subprocess
import sysconfig
import time
from pathlib import Path

import pytest

CMAKE_DIR = Path(__file__).parents[2] / "share/rosxml/cmake"


class Project:
    """A CMake project in "my ws/src/app", whose neighbours are found with nothing sourced."""

    def __init__(self, write, generator):
        self.root = write({}) / "my ws"
        self.build_folder = self.root / "build"
        self._write = write
        self._generator = generator

    def write(self, files):
        # Make and Ninja must see a later time than that of what they last built.
        time.sleep(0.02)
        self._write({f"my ws/src/{name}": text for name, text in files.items()})

    def configure(self, body, languages="NONE", succeeds=True):
        head = f"cmake_minimum_required(VERSION 3.10)\nproject(app {languages})\nfind_package(rosxml REQUIRED)\n"
        self.write({"app/CMakeLists.txt": head + body})
        options = ["-G", self._generator, f"-Drosxml_DIR={CMAKE_DIR}", f"-DCMAKE_INSTALL_PREFIX={self.root}/install"]
        return self.run("cmake", "-S", self.root / "src/app", "-B", self.build_folder, *options, succeeds=succeeds)

    def build(self, target="all", succeeds=True):
        return self.run("cmake", "--build", self.build_folder, "--target", target, succeeds=succeeds)

    def run(self, *command, succeeds=True):
        env = {**os.environ, "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
        done = subprocess.run(command, env=env, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert (done.returncode == 0) == succeeds, done.stdout
        return done.stdout


@pytest.fixture(params=[("Unix Makefiles", "make", "make"), ("Ninja", "ninja", "ninja-build")], ids=["make", "ninja"])
def project(request, write, require):
    generator, program, package = request.param
    require("cmake", package="cmake")
    require(program, package=package)
    return Project(write, generator)
