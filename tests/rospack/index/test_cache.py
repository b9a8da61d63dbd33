import os
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sample_packages import catkin, rosbuild

from rospack_compat import Index
from rospack_compat.index import cache, cache_file, stamps
from rospack_compat.index.search import Search


def cache_files(kind="index"):
    return list(Path(os.environ["XDG_CACHE_HOME"], "rosxml", kind).iterdir())


@pytest.fixture
def warm(write, rospack, settle, monkeypatch):
    root = write({"1/x/package.xml": catkin("x"), "2/a/package.xml": catkin("a", "b"), "3/b/manifest.xml": rosbuild()})
    monkeypatch.setenv("ROS_PACKAGE_PATH", f"{root}/1:{root}/2:{root}/3")
    settle()
    assert rospack("list-names").out == "a\nb\nx\n"
    return root


def test_a_warm_query_opens_nothing_and_looks_no_further_than_its_answer(warm, rospack, monkeypatch):
    looked_at, stat = [], os.stat
    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", lambda path: looked_at.append(path.removeprefix(f"{warm}/")) or stat(path))
        patch.delattr(os, "scandir")
        patch.delattr("rospack_compat.manifest.read_manifest")
        answer = rospack("find a")
    assert answer.out == "2/a\n"
    assert looked_at == ["1", "1/x/package.xml", "2", "2/a/package.xml", "2/a"]


def test_an_edit_that_keeps_the_size_and_the_time_shows(warm, rospack):
    manifest = warm / "1/x/package.xml"
    before = manifest.stat()
    manifest.write_text(catkin("a"))
    os.utime(manifest, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert rospack("find a").out == "1/x\n"


def test_a_new_manifest_xml_renames_a_package_on_the_way(write, rospack, settle, monkeypatch):
    root = write({"1/a/package.xml": catkin("other"), "2/a/package.xml": catkin("a")})
    monkeypatch.setenv("ROS_PACKAGE_PATH", f"{root}/1:{root}/2")
    settle()
    assert rospack("find a").out == "2/a\n"
    write({"1/a/manifest.xml": rosbuild()})
    assert rospack("find a").out == "1/a\n"


@pytest.mark.parametrize(("link", "target"), [("1/y", ".y"), ("1/y/package.xml", ".y/package.xml")])
def test_a_link_whose_target_appears_shows(warm, write, rospack, settle, link, target):
    (warm / link).parent.mkdir(exist_ok=True)
    (warm / link).symlink_to(warm / target)
    settle()
    assert rospack("find y").status == 1
    write({".y/package.xml": catkin("y")})
    assert rospack("find y").out == "1/y\n"


def test_what_changed_within_the_clocks_tick_is_not_remembered(write, monkeypatch):
    path = str(write({"file": ""}) / "file")
    status, store = os.stat(path), cache.Cache()
    monkeypatch.setattr(time, "time_ns", lambda: status.st_ctime_ns + 1000)
    assert [store.read(path, status, lambda _, text=text: text) for text in ("old", "new")] == ["old", "new"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-9],
        lambda data: data.replace(b"pb\2", b"px\2"),
        lambda data: b"\x80" * 99,
    ],
    ids=["empty", "cut", "altered", "noise"],
)
@pytest.mark.parametrize("kind", ["index", "crawls"])
def test_a_damaged_cache_changes_no_answer(warm, rospack, damage, kind):
    if kind == "index":
        cache_files("crawls")[0].unlink()
    (file,) = cache_files(kind)
    sound = file.read_bytes()
    assert damage(sound) != sound
    file.write_bytes(damage(sound))
    assert rospack("depends a") == (0, "b\n", "")


def test_the_log_of_another_search_path_is_not_believed(warm, rospack, monkeypatch):
    (first,) = cache_files("crawls")
    monkeypatch.setenv("ROS_PACKAGE_PATH", f"{warm}/1")
    rospack("list")
    (second,) = set(cache_files("crawls")) - {first}
    shutil.copy(first, second)
    assert rospack("find a").status == 1


def test_an_unwritable_cache_changes_no_answer(warm, rospack, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(warm / "1/x/package.xml"))
    assert rospack("depends a") == (0, "b\n", "")


def test_concurrent_writers_leave_one_sound_file(warm):
    (file,) = cache_files()

    def ask(_):
        file.unlink(missing_ok=True)
        return list(Index().packages())

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(ask, range(64))) == [["a", "b", "x"]] * 64
    assert cache_files() == [file]
    assert Search.of_environment(os.environ).cache.recall(f"{warm}/2") == "/a"


def test_old_cache_files_are_removed(warm, monkeypatch):
    monkeypatch.setattr(cache_file, "_MOST_FILES", 3)
    for number in range(6):
        Index([warm, f"absent{number}"]).packages()
    assert len(cache_files()) == 3


NAMES = "abc"
FOLDERS = st.sampled_from(["1/a", "1/b", "1/r", "1/r/a", "1/r/c", "2", "2/a", "2/b"])
FILES = st.sampled_from(
    [
        *(("package.xml", catkin(name)) for name in NAMES),
        ("package.xml", catkin("a", body="<export><metapackage/></export>")),
        ("package.xml", "<broken"),
        ("manifest.xml", rosbuild()),
        ("CATKIN_IGNORE", ""),
        ("rospack_nosubdirs", ""),
    ]
)
EDITS = st.tuples(st.sampled_from(["write"] * 4 + ["unlink", "remove", "move", "link"]), FOLDERS, FOLDERS, FILES)


def apply(root, action, folder, other, file):
    folder, other, (name, text) = root / folder, root / other, file
    try:
        if action == "write":
            folder.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)
        elif action == "unlink":
            (folder / name).unlink()
        elif action == "remove":
            shutil.rmtree(folder)
        else:
            (folder.rename if action == "move" else folder.symlink_to)(other)
    except OSError:
        pass  # Not every random edit is possible.


def answers(environ, names):
    with Search.of_environment(environ) as search:
        return [(package := search.find(name)) and package.manifest_path for name in names]


@settings(max_examples=25)
@given(st.lists(st.tuples(st.lists(EDITS, min_size=1, max_size=3), st.permutations(NAMES)), min_size=6, max_size=8))
def test_the_cached_answer_is_always_the_fresh_one(tmp_path_factory, monkeypatch, rounds):
    monkeypatch.setattr(stamps, "_TICK", 11_000_000)
    root = tmp_path_factory.mktemp("edited")
    uncached = {"ROS_PACKAGE_PATH": f"{root}/1:{root}/2"}
    cached = {**uncached, "XDG_CACHE_HOME": f"{root}/cache"}
    for edits, names in rounds:
        for edit in edits:
            apply(root, *edit)
        time.sleep(0.012)
        for count in (1, 3):
            assert answers(cached, names[:count]) == answers(uncached, names[:count])
