import os
import subprocess

import pytest


@pytest.fixture
def git(tmp_path, require, monkeypatch):
    """Run git in a folder under tmp_path, without the developer's settings."""
    program = require("git", package="git")
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    settings = ["user.name=Test", "user.email=test@example.org", "protocol.file.allow=always"]

    def git(*words, folder="."):
        command = [program, *(word for it in settings for word in ("-c", it)), *map(str, words)]
        return subprocess.run(command, cwd=tmp_path / folder, check=True, capture_output=True, text=True).stdout.strip()

    return git


@pytest.fixture
def commit(git):
    """Commit all of a folder, which becomes a repository if it is none. Gives the commit."""

    def commit(folder="."):
        git("init", folder=folder)
        git("add", "--all", folder=folder)
        git("commit", "--allow-empty", "-m", "A state", folder=folder)
        return git("rev-parse", "HEAD", folder=folder)

    return commit
