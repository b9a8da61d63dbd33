import os
import subprocess
import sys

import pytest


@pytest.fixture
def colcon(tmp_path):
    """Run the real colcon in tmp_path. Returns what it printed, on both streams."""

    def run(*words, env=None, code=0):
        result = subprocess.run(
            [sys.executable, "-m", "colcon", *words],
            env={**os.environ, "COLCON_HOME": str(tmp_path / "home"), **(env or {})},
            cwd=tmp_path,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        assert result.returncode == code and "Traceback" not in result.stdout, result.stdout
        return result.stdout

    return run


@pytest.fixture
def sourced(tmp_path):
    """The output of a shell command, with the workspace sourced."""

    def run(command, shell="sh"):
        script = f". install/setup.{shell} && {command}"
        return subprocess.run([shell, "-c", script], cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True).stdout

    return run
