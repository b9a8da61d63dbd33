import os
import subprocess
import sysconfig
from pathlib import Path

import pytest
from sample_packages import rosbuild

COMPLETIONS = Path(__file__).parents[2] / "share/bash-completion/completions"
SCRIPT = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
"_$1" "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}" """


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("rospack list-", "list-names list-duplicates"),
        ("rospack -q deps r", "robot"),
        ("rospack find $", r"\$\(date\)"),
        ("rospack list ", ""),
        ("rospack export --", "--deps-only --lang --attrib --quiet"),
        ("rosxml gr", "graph"),
        ("rosxml graph r", "robot rover.urdf robot/"),
        ("rosxml graph robot/", ""),
        ("rosxml graph --no", "--no-fold"),
        ("rosxml graph --kind t", "test"),
        ("rosxml flags r", "robot"),
        ("rosxml di", "diff"),
        ("rosxml diff --format ", "text json"),
        ("rosxml diff --against H", "HEAD"),
        ("rosxml check --fi", "--fix"),
        ("rosxml check --explain broken-f", "broken-file"),
        ("rosxml graph --r", "--reverse"),
        ("rosxml graph --workspace r", ""),
        ("rosxml flags --format ", "shell cmake json pkg-config"),
        ("rosxml flags --format = j", "json"),
        ("rosxml xacro r", ""),
    ],
)
def test_completion(write, require, line, expected):
    root = write({"robot/manifest.xml": rosbuild(), "$(date)/manifest.xml": rosbuild(), "rover.urdf": ""})
    words = line.split(" ")
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    command = [require("bash", package="bash"), "-c", SCRIPT, COMPLETIONS / words[0], *words]
    env = {**os.environ, "PATH": path, "ROS_PACKAGE_PATH": str(root)}
    assert subprocess.check_output(command, cwd=root, env=env, text=True) == expected + "\n"
