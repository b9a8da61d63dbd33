import errno
import os
import shutil
import threading
from unittest.mock import Mock

import pytest
from workspaces import robot

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.step.preparation import make_way

pytestmark = pytest.mark.parametrize("copied", [None, "."], ids=["cmake-free", "copied"])
VARIANTS = "targets: [{{template: a.urdf.xacro, output: 'v/{{n}}.urdf', args: {{n: {}}}}}]"


@pytest.mark.parametrize("symlink", [False, True])
def test_the_last_templates_output_goes_with_it(ws, copied, symlink):
    ws.add("bot", {"urdf/a.urdf.xacro": robot()}, copied=copied).build(symlink=symlink)
    ws.edit("bot", {"urdf/a.urdf.xacro": None})
    assert ws.build(symlink=symlink).log == ["urdf/a.urdf: removed, its template or variant has gone"]
    assert ws.build(symlink=symlink).log == [] and not ws.generated()
    assert os.path.lexists(ws.share("bot") / "urdf/a.urdf.xacro") == bool(copied)
    ws.edit("bot", {"urdf/a.urdf.xacro": robot()})
    assert ws.build(symlink=symlink).log == ["urdf/a.urdf: not generated before"]


def test_a_build_type_that_lists_nothing(ws, copied):
    ws.lists_installs = False
    files = {"data/urdf/a.urdf.xacro": robot(), "data/urdf/b.urdf.xacro": robot(), "data/urdf/b.urdf": "checked in"}
    folder = "urdf" if copied else "data/urdf"
    assert ws.add("bot", files, copied=copied and "data").build().log == [f"{folder}/a.urdf: not generated before"]
    ws.edit("bot", {"data/urdf/a.urdf.xacro": None, "data/urdf/b.urdf": None})
    ws.build()
    assert list(ws.generated()) == [f"bot/{folder}/b.urdf"]


def test_only_what_we_wrote_is_removed(ws, copied):
    ws.add("bot", {"a.urdf.xacro": robot(), "rosxml.yaml": VARIANTS.format([1, 2, 3])}, copied=copied).build()
    variants = ws.share("bot") / "v"
    shutil.copy(variants / "1.urdf", variants / "mine.urdf")
    (variants / "3.urdf").write_text("mine now")
    ws.edit("bot", {"rosxml.yaml": VARIANTS.format([1])})
    assert ws.build().log == ["v/2.urdf: removed, its template or variant has gone"]
    assert sorted(os.listdir(variants)) == ["1.urdf", "3.urdf", "mine.urdf"]


def test_what_somebody_else_has_put_there_is_left_alone(ws, copied):
    ws.add("bot", {}, copied=copied).build()
    for name, text in {"backup.urdf.xacro": robot(), "b.urdf": "by hand"}.items():
        (ws.share("bot") / name).write_text(text)
    os.mkfifo(ws.share("bot") / "c.urdf")
    ws.edit("bot", {"b.urdf.xacro": robot(), "c.urdf.xacro": robot()})
    ok, log, _, shown = ws.build()
    assert ok and not log and ["[output-in-the-way]" in it for it in shown] == [True, True]
    assert (ws.share("bot") / "b.urdf").read_text() == "by hand" and (ws.share("bot") / "c.urdf").is_fifo()


@pytest.mark.parametrize("kinds", ["record", "*"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: b"\xff[]",
        lambda data: data.replace(b"urdf", b"srdf"),
        lambda data: data.replace(b'"version": 3', b'"version": 4'),
    ],
)
def test_a_damaged_record_means_a_rebuild(ws, copied, damage, kinds):
    ws.add("bot", {"a.urdf.xacro": robot(), "gone.urdf.xacro": robot()}, copied=copied).build()
    for path in ws.root.glob(f"build/bot/colcon_rosxml_{kinds}.jsonl"):
        path.write_bytes(damage(path.read_bytes()))
    (ws.share("bot") / "a.urdf").write_text("")
    ws.edit("bot", {"gone.urdf.xacro": None})
    log = ["gone.urdf: removed, its template or variant has gone", "a.urdf: not generated before"]
    assert ws.build() == (True, log, [], [])


def test_nothing_is_written_through_a_link_to_a_source_folder(ws, copied):
    ws.add("bot", {}, copied=copied).build()
    (ws.root / "elsewhere").mkdir()
    (ws.share("bot") / "urdf").symlink_to(ws.root / "elsewhere")
    ws.edit("bot", {"a.xacro": robot(), "rosxml.yaml": "targets: [{template: a.xacro, output: urdf/a.urdf}]"})
    ok, _, _, [error] = ws.build()
    assert not ok and "its folder is a link" in error
    assert os.listdir(ws.root / "elsewhere") == []


class Killed(BaseException):
    pass


@pytest.mark.parametrize("failure", [Killed(), OSError(errno.ENOSPC, "No space left on device")])
@pytest.mark.parametrize("survived", range(9))
def test_a_kill_or_a_full_disk_at_any_write_leaves_nothing_stale(ws, copied, monkeypatch, failure, survived):
    first = {"a.urdf.xacro": robot(link="one"), "rosxml.yaml": VARIANTS.format([1])}
    ws.add("bot", first, copied=copied).build()
    expected, left, replace = ws.generated(), [survived], os.replace

    def failing(source, destination):
        left[0] -= 1
        if left[0] < 0:
            raise failure
        replace(source, destination)

    ws.edit("bot", {"a.urdf.xacro": robot(link="two"), "rosxml.yaml": VARIANTS.format([2, 3])})
    with monkeypatch.context() as patched:
        patched.setattr(os, "replace", failing)
        try:
            ws.build()
        except (Killed, RosxmlError):
            (ws.share("bot") / ".0123.rosxml-tmp").write_text("<robot")
    assert all(text.endswith("</robot>\n") for text in ws.generated().values())
    ws.edit("bot", first)
    assert ws.build().ok and ws.generated() == expected
    assert not list(ws.root.rglob("*.rosxml-tmp"))


def test_a_lock_that_is_never_given_up_does_not_stop_the_build(ws, copied, monkeypatch):
    monkeypatch.setattr("colcon_rosxml.workspace.package._LOCK_SECONDS", 0.01)
    with ws.add("bot", {"a.urdf.xacro": robot()}, copied=copied).packages["bot"].locked():
        ws.build()
    assert list(ws.generated()) == ["bot/a.urdf"]


def test_a_second_build_waits_for_the_first(ws, copied):
    ws.add("bot", {"a.urdf.xacro": robot()}, copied=copied)
    second = threading.Thread(target=ws.build)
    with ws.packages["bot"].locked():
        second.start()
        second.join(0.3)
        assert second.is_alive() and not ws.generated()
    second.join()
    assert list(ws.generated()) == ["bot/a.urdf"]


def test_a_file_that_the_package_begins_to_ship_takes_the_place_of_our_output(ws, copied):
    ws.add("bot", {"a.urdf.xacro": robot()}, copied=copied).build()
    ws.edit("bot", {"a.urdf": robot(link="calibrated")})
    os.utime(ws.source("bot") / "a.urdf", (1000, 1000))
    assert ws.build().remarks == ["a.urdf: left alone, the package installs a file of this name"]
    assert (ws.share("bot") / "a.urdf").read_text() == robot(link="calibrated")


def test_only_our_own_output_makes_way_for_an_install(ws, copied):
    ws.add("bot", {f"{name}.urdf.xacro": robot() for name in "abc"}, copied=copied).build()
    (ws.share("bot") / "b.urdf").write_text("calibrated")
    make_way(ws.packages["bot"], ["a.urdf", "b.urdf", "a.urdf.xacro"])
    assert sorted(path.name for path in ws.share("bot").glob("*.urdf")) == ["b.urdf", "c.urdf"]
    assert (ws.share("bot") / "a.urdf.xacro").exists()


def test_an_output_that_cannot_be_written_again_stays_and_is_stale(ws, copied, monkeypatch):
    ws.add("bot", {"a.urdf.xacro": robot(link="old")}, copied=copied).build()
    ws.edit("bot", {"a.urdf.xacro": robot(link="new")})
    with monkeypatch.context() as patched:
        patched.setattr("colcon_rosxml.step.share.write_atomically", Mock(side_effect=RosxmlError("no room")))
        ok, log, _, [warning] = ws.build()
    assert ok and not log and warning.startswith("src/bot/a.urdf.xacro:1: warning: no room")
    assert ws.status() == {"bot/a.urdf": ("stale", "no room")} and '"old"' in ws.generated()["bot/a.urdf"]
    assert ws.build().log == ["a.urdf: the last try did not finish"]


def test_a_file_in_the_way_is_named_with_what_to_do(ws, copied):
    ws.add("bot", {}, copied=copied).build()
    (ws.share("bot") / "a.urdf").write_text("by hand")
    ws.edit("bot", {"a.urdf.xacro": robot()})
    [warning] = ws.build().shown
    assert warning.startswith("src/bot/a.urdf.xacro:1: warning: a.urdf is not generated")
    assert "not generated: a.urdf" in warning and warning.endswith("hint: delete install/bot/share/bot/a.urdf")
    assert ws.status() == {"bot/a.urdf": ("stale", "a file that we did not write is in the way")}


def test_our_output_is_known_by_its_banner_when_both_lists_are_lost(ws, copied):
    ws.add("bot", {"a.xacro": robot(), "rosxml.yaml": "targets: [{template: a.xacro, output: v.urdf}]"}, copied=copied)
    ws.build()
    shutil.rmtree(ws.root / "build")
    shutil.rmtree(ws.share("bot").parent / "colcon-rosxml")
    ws.edit("bot", {"a.xacro": robot(link="new")})
    assert ws.build().ok and '"new"' in ws.generated()["bot/v.urdf"]


@pytest.mark.parametrize("earlier", [{}, {"b.urdf.xacro": robot()}])
def test_an_output_is_on_the_list_before_the_record_has_it(ws, copied, monkeypatch, earlier):
    ws.add("bot", earlier, copied=copied).build()
    ws.edit("bot", {"a.urdf.xacro": robot()})
    with monkeypatch.context() as patched, pytest.raises(Killed):
        patched.setattr("colcon_rosxml.step.update.save_record", Mock(side_effect=Killed))
        ws.build()
    shutil.rmtree(ws.root / "build")
    ws.edit("bot", dict.fromkeys(["a.urdf.xacro", *earlier]))
    for name in () if copied else ["a.urdf.xacro", *earlier]:
        (ws.share("bot") / name).unlink()
    assert len(ws.build().log) == 1 + len(earlier) and not ws.generated()
    assert not (ws.share("bot").parent / "colcon-rosxml").exists()


def test_an_output_that_goes_because_its_template_is_a_part_now_is_explained(ws, copied):
    ws.add("bot", {"a.urdf.xacro": robot()}, copied=copied).build()
    ws.edit("bot", {"a.urdf.xacro": robot().replace(' name="bot"', "")})
    assert ws.build().shown == ["note: bot/a.urdf is no longer generated\n  a.urdf.xacro: its <robot> has no name"]
