import json
import os
import pty
import signal
import subprocess
import sys

import pytest
from templates import inside, robot

COMMAND = [sys.executable, "-m", "colcon_rosxml", "xacro"]
INCLUDES = """<xacro:include filename="spare parts/fin#1.xacro"/><xacro:include filename="addons/*.xacro"/>
<xacro:include filename="local/site.xacro" optional="true"/><a>${xacro.load_yaml('$$.yaml')}</a>"""


@pytest.fixture
def xacro(write, rosxml):
    def run(body, *words, files=None, **options):
        write({"main.xacro": robot(body), **(files or {})})
        return rosxml("xacro", "main.xacro", *words, **options)

    return run


@pytest.fixture
def parts():
    return {"spare parts/fin#1.xacro": robot("<fin/>"), "addons/horn.xacro": robot("<horn/>"), "$$.yaml": "1"}


def test_arguments_and_options_stand_anywhere(write, rosxml):
    write({"main.xacro": robot("<a>$(arg x)|$(arg y)</a><!-- c -->")})
    result = rosxml("xacro", "x:= 1 ", "--inorder", "main.xacro", "--no-comments", "y:=a:=b", "_private:=1")
    assert (inside(result.stdout), result.stderr, result.returncode) == ("<a>1|a:=b</a>", "", 0)


def test_standard_input(rosxml):
    assert inside(rosxml("xacro", "-", input=robot("<a>${1 + 1}</a>")).stdout) == "<a>2</a>"


def test_a_failure_exits_2_and_keeps_the_old_output(xacro, tmp_path):
    assert xacro("<a/>", "-o", "new/out.urdf").returncode == 0
    result = xacro("${gone}", "-o", "new/out.urdf")
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.startswith("main.xacro:1: error: the property 'gone' is not defined")
    assert [inside(path.read_text()) for path in (tmp_path / "new").iterdir()] == ["<a/>"]


def test_an_input_is_never_overwritten(xacro, tmp_path):
    assert "is an input" in xacro("<a/>", "-o", "./main.xacro").stderr
    assert (tmp_path / "main.xacro").read_text() == robot("<a/>")


def test_a_device_is_written_to_and_not_replaced(xacro):
    assert inside(xacro("<a/>", "-o", "/dev/stdout").stdout) == "<a/>"


@pytest.mark.parametrize("words", [[], ["a", "b"], ["gone.xacro"], ["."], ["main.xacro", "--depfile", "d"]])
def test_a_wrong_command_line_exits_2(write, rosxml, words):
    write({"main.xacro": robot("")})
    assert rosxml("xacro", *words).returncode == 2


def test_warnings_go_to_stderr_unless_quiet(xacro):
    body = """<xacro:property name="pi" value="3"/>${xacro.message('hello')}"""
    assert "main.xacro:1: warning: redefining global symbol: pi" in xacro(body).stderr
    assert xacro(body, "-q").stderr == "hello\n"


def test_deps(xacro, parts):
    assert xacro(INCLUDES, "--deps", files=parts).stdout == "spare parts/fin#1.xacro addons/horn.xacro $$.yaml"


def test_make_understands_the_depfile(xacro, parts, tmp_path, require):
    make = require("make", package="make")
    makefile = {"Makefile": "out/my\\ robot.urdf:\n\ttrue\ninclude out/robot.d\n", "local/keep": ""}
    xacro(INCLUDES, "-o", "out/my robot.urdf", "--depfile", "out/robot.d", files=parts | makefile)
    for changed in [None, *parts, "main.xacro", "addons", "local"]:
        for path in tmp_path.rglob("*"):
            os.utime(path, (0, 3000 if path == tmp_path / str(changed) else 2000 if "out" in path.parts[-2:] else 1000))
        assert subprocess.run([make, "-q"], cwd=tmp_path).returncode == (changed is not None), changed


def test_root_dir(write, rosxml, tmp_path):
    main = robot('<xacro:include filename="p*.xacro"/><b>$(cwd)</b>')
    write({"root/sub/main.xacro": main, "root/sub/part.xacro": robot("<a/>")})
    assert inside(rosxml("xacro", "--root-dir", "root", "sub/main.xacro").stdout) == f"<a/><b>{tmp_path}/root</b>"
    assert rosxml("xacro", "--root-dir", "root", "sub/main.xacro", "--deps").stdout == "sub/part.xacro"


def test_includes_writes_out_the_includes_alone(xacro):
    body = '<xacro:arg name="f" default="p"/><xacro:if value="${x}"><xacro:include filename="$(arg f)"/></xacro:if>'
    result = xacro(body, "--includes", files={"p": robot('<a b="${y}"/>')})
    assert inside(result.stdout) == '<xacro:arg default="p" name="f"/><xacro:if value="${x}"><a b="${y}"/></xacro:if>'
    assert "xmlns:xacro" in result.stdout


def test_xacro_ns_turns_unprefixed_tags_off(xacro):
    body = '<a>${p}</a><xacro:property name="p" value="1"/><property name="p" value="2"/>'
    assert inside(xacro(body, "--legacy").stdout) == "<a>2</a>"
    assert inside(xacro(body, "--legacy", "--xacro-ns").stdout) == '<a>1</a><property name="p" value="2"/>'


def test_an_old_file_is_told_of_legacy(xacro):
    assert "--legacy" in xacro('<property name="p" value="2"/>${p}').stderr


@pytest.mark.parametrize(("words", "expected"), [([], "<a>1</a>"), (["--legacy"], "<a>2</a>")])
def test_check_order(xacro, words, expected):
    body = '<xacro:property name="p" value="1"/><a>${p}</a>\n<xacro:property name="p" value="2"/>'
    result = xacro(body, "--check-order", *words)
    assert (inside(result.stdout), result.stderr.splitlines()[-1]) == (expected, "p redefined in main.xacro:2")
    assert xacro(body.replace("${p}", ""), "--check-order", *words).stderr == ""


def test_tracing(xacro):
    body = '<xacro:property name="p" value="${1}"/><xacro:macro name="m" params="q">\n${q}</xacro:macro>'
    body += '<xacro:m q="${p}"/>'
    top = ["set p: ${1} (main.xacro:1)", "use p: 1 (main.xacro:2)"]
    assert xacro(body, "-v").stderr == ""
    assert xacro(body, "-vv").stderr.splitlines() == top
    assert xacro(body, "-vvv").stderr.splitlines() == [*top, " set q: 1 (main.xacro:2)", " use q: 1 (main.xacro:1)"]


def test_list_args(xacro):
    body = '<a b="$(arg needed)"/>\n<xacro:include filename="p"/>'
    files = {"p": robot('<xacro:if value="0">\n<xacro:arg name="size" default="${2}"/></xacro:if>$(arg size)')}
    assert xacro(body, "--list-args", files=files).stdout.splitlines() == [
        "size:=${2}         p:2",
        "needed (required)  main.xacro:1",
    ]
    assert json.loads(xacro(body, "--list-args", "--format", "json", files=files).stdout) == [
        {"name": "size", "default": "${2}", "file": "p", "line": 2},
        {"name": "needed", "default": None, "file": "main.xacro", "line": 1},
    ]


def test_the_locale_plays_no_part(write, rosxml):
    write({"é --.xacro": robot('<xacro:include filename="ü.xacro"/>'), "ü.xacro": robot("<a>ß $(arg x)</a>")})
    result = rosxml("xacro", "é --.xacro", "x:=ø", env={"LC_ALL": "C", "PYTHONIOENCODING": "ascii"})
    assert inside(result.stdout) == "<a>ß ø</a>"
    assert result.stdout.count("--") == 2


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal(no_color, coloured):
    reader, terminal = pty.openpty()
    subprocess.run([*COMMAND, "gone.xacro"], stderr=terminal, env={**os.environ, "NO_COLOR": no_color})
    assert (b"\x1b[" in os.read(reader, 1000)) == coloured
    os.close(reader), os.close(terminal)


def test_a_closed_pipe_ends_quietly(write):
    path = write({"main.xacro": robot("<a/>" * 100_000)}) / "main.xacro"
    with subprocess.Popen([*COMMAND, path], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_ctrl_c_ends_quietly(write):
    body = """${xacro.message('started')}<xacro:include filename="/dev/stdin"/>"""
    path = write({"main.xacro": robot(body)}) / "main.xacro"
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    # A shell makes its background jobs ignore the signal, and we would pass that on.
    with subprocess.Popen([*COMMAND, path], **pipes, preexec_fn=lambda: signal.signal(2, signal.SIG_DFL)) as process:
        assert process.stderr.readline() == b"started\n"
        process.send_signal(signal.SIGINT)
        assert (process.communicate(timeout=60)[1], process.returncode) == (b"", 130)
