"""The real colcon, on packages that need no CMake."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from workspaces import include, manifest, part, robot

EXAMPLE = Path(__file__).parents[2] / "examples/workspace/src"
WITHOUT_THE_STEP = {"COLCON_EXTENSION_BLOCKLIST": "colcon_core.package_selection.rosxml"}
# Notes each process that is started, and whether lxml was ever imported.
SPY = """\
import atexit, sys
sys.addaudithook(lambda event, details: event == "subprocess.Popen" and print("SPY: process", details[1]))
atexit.register(lambda: "lxml" in sys.modules and print("SPY: lxml"))
"""
# The first worker says who it is, and waits for ever. A second one would generate the robot.
HANG = """\
import os, signal, sys
if "colcon_rosxml.step.worker" in " ".join(sys.orig_argv) and os.path.exists("hanging"):
    with open("hanging", "w") as file:
        file.write(str(os.getpid()))
        os.unlink("hanging")
    signal.pause()
"""
NOT_POSIX = """\
import builtins, os
def importing(name, names=None, *more, real=builtins.__import__, **named):
    if name in ("fcntl", "resource") and (names or {}).get("__name__", "").startswith(("colcon_rosxml", "rospack")):
        raise ModuleNotFoundError(name)
    return real(name, names, *more, **named)
builtins.__import__ = importing
del os.fork
"""


@pytest.fixture
def two(write):
    files = {"package.xml": manifest("bot"), "a.urdf.xacro": robot()}
    return write(
        {"src/user/package.xml": manifest("user", depends=["bot"])} | {f"src/bot/{n}": files[n] for n in files}
    )


def test_the_example_builds_without_a_warning_and_then_does_nothing(tmp_path, write, colcon, sourced, require, rosxml):
    shutil.copytree(EXAMPLE, tmp_path / "src")
    spied = {"PYTHONPATH": str(write({"spy/sitecustomize.py": SPY}) / "spy")}
    output = colcon("build", "--rosxml-strict", env=spied)
    assert "stderr" not in output and "SPY: process" in output and "SPY: lxml" not in output
    share = tmp_path / "install/rover_description/share/rover_description"
    robots = sorted(share.glob("urdf/*.urdf"))
    assert [path.read_text().count("<link ") for path in robots] == [5, 5, 7, 5, 7]
    for path in robots:
        subprocess.run([require("check_urdf", package="liburdfdom-tools"), path], check=True, capture_output=True)
    assert (share / "launch/fleet_on_sand.launch.xml").read_text().count('name="robot_description"') == 3
    prefixes = f"{tmp_path}/install/rover_description:{tmp_path}/install/rover_parts"
    assert sourced("echo $AMENT_PREFIX_PATH $CMAKE_PREFIX_PATH", shell="bash") == f"{prefixes} {prefixes}\n"
    assert "SPY" not in colcon("build", env=spied)
    status = rosxml("status")
    assert status.returncode == 0 and status.stdout.count(": fresh\n") == 7


def test_other_verbs_see_no_change(two, colcon):
    assert colcon("list") == "bot\tsrc/bot\t(ros.rosxml)\nuser\tsrc/user\t(ros.rosxml)\n"
    assert colcon("info", "bot") == colcon("info", "bot", env=WITHOUT_THE_STEP)
    colcon("build")
    output = colcon("test")
    assert "2 packages finished" in output and "WARNING" not in output


def test_a_failure_is_the_packages_own_and_stops_its_dependents(two, write, colcon):
    write({"src/bot/a.urdf.xacro": robot("${1 / 0}")})
    assert "src/bot/a.urdf.xacro:2: warning: " in colcon("build")
    output = colcon("build", "--rosxml-strict", code=1)
    assert "Failed   <<< bot" in output and "Starting >>> user" not in output
    assert "a.urdf.xacro:2: error: " in (two / "log/latest_build/bot/stderr.log").read_text()
    assert "error" not in colcon("build", "--rosxml-strict", "--rosxml-skip")


def test_flags_and_configuration_in_colcon_meta(two, write, colcon):
    colcon("build")
    target = "{template: a.urdf.xacro, output: 'v{n}.urdf', args: {n: 1.10}}"
    write({"my.meta": f"names: {{bot: {{rosxml-force: true, rosxml: {{targets: [{target}]}}}}}}"})
    colcon("build", "--metas", "my.meta")
    log = (two / "log/latest_build/bot/stdout.log").read_text()
    assert log == "v1.10.urdf: forced\na.urdf: forced (same result)\n"


def test_without_our_task_packages_are_built_as_before(two, colcon):
    output = colcon("build", env={"COLCON_EXTENSION_BLOCKLIST": "colcon_core.task.build.rosxml.step"})
    assert "2 packages finished" in output and not list(two.rglob("*.urdf"))


def test_a_package_of_an_unknown_type_is_still_colcons_to_report(write, colcon):
    write({"src/odd/package.xml": manifest("odd", "unheard_of")})
    assert "No task extension to 'build' a 'ros.unheard_of' package" in colcon("build")


def test_a_manifest_xml_folder_builds_only_if_it_opts_in(write, colcon, sourced):
    folder = write(
        {
            "src/old/manifest.xml": '<package><depend package="parts"/><depend package="roscpp"/></package>',
            "src/old/rosxml.yaml": "",
            "src/old/a.urdf.xacro": robot(include("$(find parts)/part.xacro")),
            "src/parts/package.xml": manifest("parts"),
            "src/parts/part.xacro": part(),
            "src/unasked/manifest.xml": "<package/>",
            **{f"src/ignored/{name}": "<package/>" for name in ("manifest.xml", "rosxml.yaml", "CATKIN_IGNORE")},
            **{f"src/android/{name}": "<manifest/>" for name in ("manifest.xml", "rosxml.yaml")},
        }
    )
    assert "2 packages finished" in colcon("build", "--rosxml-strict")
    assert (folder / "install/old/share/old/a.urdf").exists()
    assert sourced("echo $ROS_PACKAGE_PATH") == f"{folder}/install/old/share:{folder}/install/parts/share\n"


def test_accents_in_a_c_locale(two, write, colcon):
    write({"src/bot/é.urdf.xacro": robot(link="é"), "src/bot/broken é.urdf.xacro": robot("${é}")})
    output = colcon("build", env={"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"})
    assert "warning: the property" in output
    assert '<link name="é"/>' in (two / "install/bot/share/bot/é.urdf").read_text("utf-8")


def test_without_the_modules_of_posix_the_build_is_left_alone(two, write, colcon, rosxml):
    site = write({"site/sitecustomize.py": NOT_POSIX}) / "site"
    output = colcon("build", env={"PYTHONPATH": str(site)})
    assert output.count("rosxml: ") == 1 and "2 packages finished" in output and not list(two.rglob("*.urdf"))
    write({f"src/bot/{number}.urdf.xacro": robot("${1 / 0}") for number in range(40)})
    assert rosxml("check", "src", env={"PYTHONPATH": site}).stdout.count(": error: ") == 40


@pytest.mark.parametrize("executor", ["sequential", "parallel"])
def test_ctrl_c_ends_a_worker_that_hangs(two, write, rosxml, executor):
    os.mkfifo(two / "hanging")
    site = write({"site/sitecustomize.py": HANG}) / "site"
    build = subprocess.Popen(
        [sys.executable, "-m", "colcon", "build", "--executor", executor],
        cwd=two,
        env={**os.environ, "PYTHONPATH": str(site)},
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    worker = int((two / "hanging").read_text())
    build.send_signal(signal.SIGINT)
    assert "Aborted  <<< bot" in build.communicate()[0] and not list(two.rglob("*.urdf"))
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)
    assert "bot/a.urdf: stale" in rosxml("status").stdout
