import os
import signal
import subprocess
import sys

import pytest
from sample_packages import catkin, installed, rosbuild

ROSPACK = [sys.executable, "-m", "rospack_compat"]


@pytest.fixture
def diamond(write):
    return write(
        {
            "top/manifest.xml": rosbuild("left", "right", body='<rosdep name="boost"/>', cflags="-I${prefix}/include"),
            "left/manifest.xml": rosbuild("base", body='<versioncontrol type="git" url="u"/>', lflags="-lleft -lm"),
            "right/manifest.xml": rosbuild("base", body='<export><base plugin="${prefix}/p.xml"/></export>'),
            "base/manifest.xml": rosbuild(cflags="-DBASE -I/x", lflags="-L/y -lbase -lm -pthread"),
            "base/msg_gen/generated": "",
            "roslang/manifest.xml": rosbuild(),
            "rospy/package.xml": catkin("rospy", "roslang", body="<test_depend>nose</test_depend>"),
            "empty/notes.txt": "",
        }
    )


ANSWERS = {
    "find top": "top\n",
    "list-names": "base\nleft\nright\nroslang\nrospy\ntop\n",
    "depends top": "base\nleft\nright\n",
    "deps1 top": "left\nright\n",
    "depends-indent top": "left\n  base\nright\n  base\n",
    "depends-manifests left": "base/manifest.xml\n",
    "depends-msgsrv top": "base/msg_gen/generated\n",
    "deps-why --ta base left": "Dependency chains from left to base:\n* left -> base \n",
    "depends-on base": "left\nright\ntop\n",
    "depends-on1 base": "left\nright\n",
    "langs": "rospy\n",
    "rosdep top": "name: boost\n",
    "rosdep0 rospy": "name: nose\n",
    "vcs top": "type: git\turl: u\n",
    "vcs0 top": "",
    "--lang=cpp export top --attrib lflags": "-lleft -lm -L/y -lbase -lm -pthread\n",
    "cflags-only-I top": "top/include /x base/msg_gen/cpp/include\n",
    "cflags-only-I --deps-only top": "/x base/msg_gen/cpp/include\n",
    "cflags-only-other top": "-DBASE\n",
    "libs-only-L top": "/y\n",
    "libs-only-l top": "left base m\n",
    "libs-only-other top": "-pthread\n",
    "plugins --attrib=plugin base": "right right/p.xml\n",
    "plugins --attrib=plugin --top=left base": "",
    "profile --zombie-only": "empty\n",
}


@pytest.mark.parametrize("line", ANSWERS)
def test_answer(diamond, rospack, line):
    assert rospack(line) == (0, ANSWERS[line], "")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("find tpo", "package 'tpo' not found"),
        ("find rospyy", "did you mean 'rospy'?"),
        ("depend top", "did you mean 'depends'?"),
        ("list top", "list does not take a package"),
        ("find --top=x top", "find does not take --top"),
        ("find a b", "unexpected argument 'b'"),
        ("export --lang=cpp top", "export needs --attrib"),
        ("depends-why top --target", "--target needs a value"),
        ("find --t=x top", "ambiguous option '--t'"),
        ("find -x top", "unknown option '-x'"),
        ("profile --length=many", "--length takes a number"),
    ],
)
def test_mistake(diamond, rospack, line, message):
    status, out, err = rospack(line)
    assert (status, out) == (1, "")
    assert err.startswith("[rospack] Error: ")
    assert message in err


def test_quiet_silences_errors(rospack):
    assert rospack("-q find nothing") == (1, "", "")


@pytest.mark.parametrize("line", ["help", "-h", "--help", "help deps", "depends --help"])
def test_help(rospack, line):
    status, out, _ = rospack(line)
    assert status == 0
    assert out.startswith("usage: rospack") and "depends" in out


def test_profile_marks_folders_without_packages(diamond, rospack):
    assert any(line.endswith(" * empty") for line in rospack("profile").out.splitlines())


def test_rospack_prints_what_it_can_despite_a_missing_dependency(write, rospack):
    write({"a/manifest.xml": rosbuild("b", "gone"), "b/manifest.xml": rosbuild()})
    error = "[rospack] Error: a/manifest.xml:3: package 'a' depends on non-existent package 'gone'\n"
    assert rospack("depends a") == (1, "b\n", error)
    assert rospack("libs-only-l a") == (1, "", error)


def test_rospack_prints_a_joined_line_even_on_failure(rospack):
    assert rospack("depends-manifests nothing")[:2] == (1, "\n")


def test_rospack_follows_run_then_exec_then_depend_tags(write, rospack):
    tags = "<depend>c</depend><build_depend>d</build_depend><exec_depend>b</exec_depend><run_depend>a</run_depend>"
    write({"p/package.xml": catkin("p", body=tags), **{f"{name}/manifest.xml": rosbuild() for name in "abcd"}})
    assert rospack("depends1 p").out == "a\nb\nc\n"


def test_rospack_knows_no_metapackages(write, rospack):
    write({"m/package.xml": catkin("m", body="<export><metapackage/></export>"), "m/in/manifest.xml": rosbuild()})
    assert rospack("list") == (0, "", "")


def test_ament_prefixes_follow_the_package_path(write, rospack, monkeypatch, tmp_path):
    write({"src/a/package.xml": catkin("a", "b"), **installed("one", "a"), **installed("one", "b", "c", "libfoo")})
    write({**installed("two", "b"), "two/share/ament_index/resource_index/packages/c": ""})
    monkeypatch.setenv("ROS_PACKAGE_PATH", f"{tmp_path}/src:{tmp_path}/two/share")
    monkeypatch.setenv("AMENT_PREFIX_PATH", f"{tmp_path}/one:{tmp_path}/two")
    assert rospack("list-duplicates").out == "a\n- src/a\n- one/share/a\nb\n- two/share/b\n- one/share/b\n"
    monkeypatch.setenv("ROS_PACKAGE_PATH", f"{tmp_path}/src")
    assert rospack("list").out == "a src/a\nb one/share/b\nc two/share/c\n"
    assert rospack("depends a") == (0, "c\nb\n", "")
    assert rospack("rosdep a") == (0, "name: libfoo\n", "")


def test_the_enclosing_workspace_counts_only_with_nothing_sourced(write, rospack, monkeypatch, tmp_path):
    write({"ws/src/a/package.xml": catkin("a"), "ws/src/r/b/package.xml": catkin("b")})
    monkeypatch.chdir(tmp_path / "ws/src/a")
    monkeypatch.delenv("ROS_PACKAGE_PATH")
    assert rospack("find b").out == "ws/src/r/b\n"
    monkeypatch.setenv("AMENT_PREFIX_PATH", "/nowhere")
    assert rospack("find b").status == 1


@pytest.mark.parametrize("line", ["find top", "depends rospy", "depends-on base"])
def test_a_warm_query_imports_nothing_heavy(diamond, write, settle, line):
    write({"rospy/package.xml": catkin("rospy", body='<depend condition="$A == 1">top</depend>')})
    settle()
    script = "import sys; from rospack_compat.command import run; run(sys.argv[1:]); print(*sys.modules)"
    env = {**os.environ, "ROS_PACKAGE_PATH": str(diamond), "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-S", "-c", script, *line.split()]
    cold, warm = (set(subprocess.check_output(command, env=env, text=True).split()) for _ in range(2))
    assert "lxml" in cold
    assert warm.isdisjoint({"re", "typing", "collections", "lxml", "catkin_pkg", "networkx"})


def test_accents_survive_a_c_locale(write, tmp_path):
    write({"robôs café/p/package.xml": catkin("p")})
    env = {**os.environ, "ROS_PACKAGE_PATH": str(tmp_path), "LC_ALL": "C", "PYTHONUTF8": "0"}
    assert subprocess.check_output([*ROSPACK, "find", "p"], env=env) == f"{tmp_path}/robôs café/p\n".encode()


@pytest.mark.parametrize(("stop", "status"), [("close", 141), ("interrupt", 130)])
def test_endless_output_is_stopped_quietly(write, tmp_path, stop, status):
    write({f"p{n}/manifest.xml": rosbuild(*(f"p{below}" for below in range(n))) for n in range(40)})
    with subprocess.Popen(
        [*ROSPACK, "depends-indent", "p39"],
        env={**os.environ, "ROS_PACKAGE_PATH": str(tmp_path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline() == b"p0\n"
        if stop == "close":
            process.stdout.close()
        else:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        assert (process.stderr.read(), process.wait()) == (b"", status)


def test_depends_why_gives_every_chain(diamond, rospack):
    chains = rospack("depends-why --target=base top").out.splitlines()[1:]
    assert chains == ["* top -> left -> base ", "* top -> right -> base "]
