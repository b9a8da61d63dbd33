import resource
import subprocess
import sys

import pytest
from templates import robot

from colcon_rosxml import RosxmlError, xacro
from colcon_rosxml.xacro.run import stack

LOOP = """<xacro:macro name="m" params="i"><a/><xacro:if value="${{i}}"><xacro:m i="${{i - 1}}"/></xacro:if>
    </xacro:macro><xacro:m i="{}"/>"""


def run_within(megabytes, *words):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 2**20, megabytes * 2**20))

    command = [sys.executable, "-m", "colcon_rosxml", *map(str, words)]
    return subprocess.run(command, preexec_fn=limit, capture_output=True, text=True)


def test_the_deepest_recursion_fits_in_a_gigabyte(write):
    result = run_within(1024, "xacro", write({"r.xacro": robot(LOOP.format(9999))}) / "r.xacro")
    assert (result.stdout.count("<a/>"), result.stderr) == (10_000, "")


def test_endless_recursion_is_refused_within_a_gigabyte(write):
    result = run_within(1024, "xacro", write({"r.xacro": robot(LOOP.format(-1))}) / "r.xacro")
    assert "nested deeper than the limit" in result.stderr.splitlines()[0]


@pytest.mark.parametrize("verb", ["xacro", "check"])
@pytest.mark.parametrize("megabytes", [110, 180])
def test_a_file_too_large_for_the_memory_is_refused(write, verb, megabytes):
    text = '<robot name="r"><link name="a">' + '<visual><origin xyz="0 0 0"/></visual>\n' * 250_000 + "</link></robot>"
    result = run_within(megabytes, verb, write({"r.urdf": text}) / "r.urdf")
    assert "r.urdf:1: error: there is not enough memory for this file" in result.stdout + result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize("calls_use_the_c_stack", [True, False])
def test_pythons_limit_is_as_before_afterwards(monkeypatch, calls_use_the_c_stack):
    monkeypatch.setattr(stack, "_CALLS_USE_THE_C_STACK", calls_use_the_c_stack or stack._CALLS_USE_THE_C_STACK)
    before = sys.getrecursionlimit()
    assert xacro.expand(text=robot(LOOP.format(999))).xml.count("<a/>") == 1000
    with pytest.raises(RosxmlError, match="division by zero"):
        xacro.expand(text=robot(LOOP.format(999).replace("<a/>", "${1 / i}")))
    assert sys.getrecursionlimit() == before


def test_a_thread_that_cannot_start_is_an_error_with_a_line(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(stack, "_CALLS_USE_THE_C_STACK", True)
    monkeypatch.setattr(stack.threading.Thread, "start", refuse)
    with pytest.raises(RosxmlError, match=r"<text>:1: error: .* no thread left"):
        xacro.expand(text=robot(LOOP.format(999)))
