import os

import pytest


def installed(ws):
    return sorted(str(path.relative_to(ws.share("bot"))) for path in ws.share("bot").rglob("*") if not path.is_dir())


@pytest.mark.parametrize("symlink", [False, True])
def test_the_share_folder_follows_the_sources(ws, symlink):
    litter = dict.fromkeys([".git/config", "a.yaml~", "__pycache__/a.pyc", "build/COLCON_IGNORE", "build/a"], "")
    ws.add("bot", {"meshes/a.stl": "a", "config": "a file", **litter}).build(symlink=symlink)
    assert installed(ws) == ["config", "meshes/a.stl", "package.xml"]
    assert (ws.share("bot") / "meshes/a.stl").is_symlink() == symlink
    ws.edit("bot", {"meshes/a.stl": None, "config": None, "config/b.yaml": "b"})
    ws.build(symlink=not symlink)
    assert installed(ws) == ["config/b.yaml", "package.xml"] and not (ws.share("bot") / "meshes").exists()
    assert (ws.share("bot") / "package.xml").is_symlink() != symlink


def test_a_copy_keeps_its_mode_and_is_made_once(ws):
    ws.add("bot", {"run.sh": ""}).build()
    (ws.source("bot") / "run.sh").chmod(0o755)
    ws.build()
    copy = ws.share("bot") / "run.sh"
    before = copy.stat()
    ws.build()
    assert os.access(copy, os.X_OK) and copy.stat().st_ino == before.st_ino


def test_links_in_the_sources_are_followed_but_not_in_a_loop(ws, write):
    write({"meshes/a.stl": "a"})
    ws.add("bot", {})
    for name, target in {"meshes": ws.root / "meshes", "loop": "..", "dangling": "absent"}.items():
        (ws.source("bot") / name).symlink_to(target)
    ws.build()
    assert installed(ws) == ["meshes/a.stl", "package.xml"]


def test_a_copy_has_the_time_of_its_source_and_a_link_is_made_once(ws):
    ws.add("bot", {"a.stl": "a"})
    copy = ws.share("bot") / "a.stl"
    for time in (1000, 2000):
        os.utime(ws.source("bot") / "a.stl", (time, time))
        ws.build()
        assert copy.stat().st_mtime == time
    ws.build(symlink=True)
    before = copy.lstat()
    ws.build(symlink=True)
    assert copy.lstat().st_ino == before.st_ino
