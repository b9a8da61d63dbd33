import queue
import signal
import subprocess
import sys
import threading

import pytest
from workspaces import QuickWorkspace, define, include, part, robot


@pytest.mark.parametrize(("copied", "symlink"), [(".", True), (".", False), (None, False)])
def test_each_save_regenerates_what_it_affects(tmp_path, copied, symlink):
    ws = QuickWorkspace(tmp_path).add("parts", {"part.xacro": part(define("name", "one"))}, copied=copied)
    files = {"a.urdf.xacro": robot(include("$(find parts)/part.xacro"), "${name}"), "b.urdf.xacro": robot()}
    ws.add("bot", files, ["parts"], copied=copied).build(symlink=symlink)
    command = [sys.executable, "-m", "colcon_rosxml", "watch"]
    lines, seen = queue.Queue(), []

    def save(text, expected):
        """As editors do, so that no empty file is ever seen."""
        if text:
            (tmp_path / "saved").write_text(text)
            (tmp_path / "saved").replace(ws.source("parts") / "part.xacro")
        while not seen or expected not in seen[-1]:
            seen.append(lines.get(timeout=30))

    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as watch:
        reader = threading.Thread(target=lambda: [*map(lines.put, watch.stdout)])
        reader.start()
        try:
            save(None, "watching 2 package(s)")
            save(part(define("name", "two")), "bot/a.urdf: parts/part.xacro changed")
            assert '"two"' in ws.generated()["bot/a.urdf"]
            save(part("${1 / 0}"), "bot/a.urdf: removed")
            save(part(define("name", "three")), "bot/a.urdf: parts/part.xacro changed")
            assert '"three"' in ws.generated()["bot/a.urdf"]
        finally:
            watch.send_signal(signal.SIGINT)
            reader.join()
    assert watch.returncode == 130 and lines.empty()
    assert any(line.startswith("src/parts/part.xacro:2: warning") for line in seen)
    assert not any("b.urdf" in line for line in seen)


def test_without_the_extra(rosxml, write):
    folder = write({"watchfiles.py": "raise ImportError"})
    assert "pip install watchfiles" in rosxml("watch", env={"PYTHONPATH": folder}).stderr


def test_a_branch_switch_and_a_linked_file(tmp_path):
    (linked := tmp_path / "elsewhere.xacro").write_text(robot(link="one"))
    ws = QuickWorkspace(tmp_path / "ws").add("bot", {})
    (ws.source("bot") / "a.urdf.xacro").symlink_to(linked)
    ws.build()
    command = [sys.executable, "-m", "colcon_rosxml", "watch"]
    with subprocess.Popen(command, cwd=ws.root, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as watch:
        timer = threading.Timer(60, watch.kill)
        timer.start()

        def hear(words):
            assert any(words in line for line in watch.stdout)

        try:
            hear("watching")
            ws.source("bot").rename(tmp_path / "away")
            hear("the package has gone")
            (tmp_path / "away/b.urdf.xacro").write_text(robot())
            (tmp_path / "away").rename(ws.source("bot"))
            hear("bot/b.urdf: not generated before")
            (tmp_path / "saved").write_text(robot(link="two"))
            (tmp_path / "saved").replace(linked)
            hear("bot/a.urdf: ")
            assert '"two"' in ws.generated()["bot/a.urdf"]
        finally:
            timer.cancel()
            watch.send_signal(signal.SIGINT)
