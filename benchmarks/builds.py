"""What our step adds to colcon build, and what the CMake-free build type saves."""

import shutil
from importlib.metadata import distribution
from pathlib import Path

from benchmarks import generated
from benchmarks.timing import Bench, Contender, available, script

_AMENT_CMAKE = """cmake_minimum_required(VERSION 3.8)
project({name})
find_package(ament_cmake REQUIRED)
install(DIRECTORY urdf DESTINATION share/${{PROJECT_NAME}})
ament_package()
"""


def compare(bench: Bench) -> None:
    if not available("/usr/share/ament_cmake"):
        return
    cmake, free = _workspace(bench, 20, "ament_cmake"), _workspace(bench, 20, "rosxml")
    cold = [_build("ament_cmake", cmake, clean=True), _build("CMake-free", free, clean=True)]
    bench._replace(rounds=min(bench.rounds, 3)).race("20 packages, from nothing", cold, warm_up=False)

    points = distribution("colcon-rosxml").entry_points
    blocked = ":".join(f"{point.group}.{point.name}" for point in points if point.group.startswith("colcon"))
    without = _build("colcon without the plugin", cmake)._replace(env={"COLCON_EXTENSION_BLOCKLIST": blocked})
    bench.race("20 ament_cmake packages, nothing changed", [without, _build("with it", cmake)], turns=4)


def growth(bench: Bench) -> None:
    """Our share is the difference to a build of the same packages with the step turned off."""
    sequential = ("--executor", "sequential")  # colcon's parallel executor takes quadratic time
    for count in (200, 2_000):
        workspace = _workspace(bench, count, "rosxml")
        for title, clean in (("from nothing", True), ("nothing changed", False)):
            off = _build("--rosxml-skip", workspace, clean, *sequential, "--rosxml-skip")
            contenders = [off, _build("in full", workspace, clean, *sequential)]
            quick = bench._replace(rounds=min(bench.rounds, 600 // count))
            skipped, full = quick.race(f"{count:,} CMake-free packages, {title}", contenders, warm_up=False)
            print(f"  our share: {(full.seconds - skipped.seconds) / count * 1000:.1f} ms a package")


def _workspace(bench: Bench, count: int, build_type: str) -> Path:
    files = {}
    for name in (f"robot_{number}" for number in range(count)):
        files[f"src/{name}/package.xml"] = generated.manifest(name, build_type=build_type)
        files[f"src/{name}/urdf/robot.urdf.xacro"] = generated.robot(10)
        if build_type == "ament_cmake":
            files[f"src/{name}/CMakeLists.txt"] = _AMENT_CMAKE.format(name=name)
    return generated.write(bench.scratch / f"{count}-{build_type}", files)


def _build(name: str, workspace: Path, clean: bool = False, *flags: str) -> Contender:
    def prepare() -> None:
        for folder in ("build", "install", "log") if clean else ("log",):
            shutil.rmtree(workspace / folder, ignore_errors=True)

    command = [script("colcon"), "build", *flags, "--cmake-args", "-DPython3_EXECUTABLE=/usr/bin/python3"]
    return Contender(name, command, cwd=workspace, prepare=prepare)
