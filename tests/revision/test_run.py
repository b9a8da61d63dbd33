import hashlib
import json
import os
import shutil

import pytest
from sample_packages import catkin

from colcon_rosxml.compare.loading import LoadRequest
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.revision.run import compare_with_revision

XACRO = 'xmlns:xacro="http://www.ros.org/wiki/xacro"'
ARM = f"""<robot {XACRO}><xacro:macro name="arm"><link name="arm"/>
<joint name="j" type="fixed"><parent link="base"/><child link="arm"/>
<origin xyz="0 0 ${{xacro.load_yaml('$(find parts)/config/arm.yaml')['z']}}"/></joint></xacro:macro></robot>"""
ROBOT = f"""<robot name="r" {XACRO}><xacro:include filename="$(find parts)/urdf/arm.xacro"/>
<link name="base"><visual><geometry><mesh filename="file://$(find bot)/base.stl"/></geometry></visual></link>
<xacro:arm/></robot>"""
PLAIN = '<robot name="p"><link name="%s"/></robot>'
NEEDY = ROBOT.replace('name="r"', 'name="$(arg model)"')
TEMPLATE, YAML = "src/bot/urdf/r.urdf.xacro", "src/parts/config/arm.yaml"


@pytest.fixture
def top(write, monkeypatch):
    manifests = {f"src/{name}/package.xml": catkin(name) for name in ("bot", "parts")}
    folder = write({**manifests, TEMPLATE: ROBOT, "src/parts/urdf/arm.xacro": ARM, YAML: "z: 1"})
    monkeypatch.chdir(folder)
    return folder


def against(*paths, revision="HEAD", **args):
    return compare_with_revision(revision, paths or ["."], LoadRequest("", args), LoadRequest("", args), 0)


def told(report):
    return {it.subject.target.output: it.status for it in report.compared}


def said(report):
    return "\n".join(f"{it.severity}: {it.place or ''} {it.message}" for it in report.messages)


def test_a_change_in_another_package_is_shown_and_nothing_is_touched(top, commit, write, rosxml):
    revision = commit()
    same = rosxml("diff", "--against", "HEAD")
    assert (same.returncode, same.stdout, same.stderr) == (0, "robots and targets since HEAD: 1 the same\n", "")

    write({YAML: "z: 1.5"})
    stamps = {path: path.stat().st_mtime_ns for path in top.rglob("*")}
    changed = rosxml("diff", "--against", "HEAD", "src/bot", env={"GIT_DIR": "/as/in/another/hook"})
    assert changed.returncode == 1
    assert changed.stdout.splitlines() == [
        f"{TEMPLATE}: changed",
        "  changed joint j",
        "    origin xyz: 0 0 1 -> 0 0 1.5  (src/parts/urdf/arm.xacro:3, from r.urdf.xacro:3)",
        "  1 link moved at the zero pose, seen from base:",
        "    500 mm: arm",
        "",
        "robots and targets since HEAD: 1 changed",
    ]
    data = json.loads(rosxml("diff", "--against", "HEAD", "--format", "json").stdout)
    assert data["repositories"] == [{"folder": str(top), "commit": revision}]
    [target] = data["targets"]
    assert (data["status"], target["package"], target["moved"][0]["metres"]) == ("changed", "bot", 0.5)
    assert stamps == {path: path.stat().st_mtime_ns for path in top.rglob("*")}


def test_a_refactoring_changes_nothing(top, commit, write):
    commit()
    (top / "src/bot").rename(top / "src/moved")
    (top / "src/moved/urdf/r.urdf.xacro").rename(top / "src/moved/urdf/r.xacro")
    (top / "src/parts").rename(top / "src/limbs")
    files = {"src/limbs/urdf/arm.xacro": ARM, "src/moved/urdf/r.xacro": ROBOT, "src/limbs/package.xml": catkin("parts")}
    write({name: text.replace("parts", "limbs") for name, text in files.items()})
    assert told(against()) == told(against("src/moved")) == told(against("src/bot")) == {"urdf/r.urdf": "same"}


def test_robots_come_and_go(top, commit, write):
    write({"src/old/package.xml": catkin("old"), "src/old/a.urdf": '<robot name="a"><link name="a"/></robot>'})
    commit()
    shutil.rmtree(top / "src/old")
    write({"loose/b.urdf": '<robot name="b"><link name="b"/></robot>'})
    assert told(against()) == {"a.urdf": "removed", "b.urdf": "added", "urdf/r.urdf": "same"}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (TEMPLATE, ROBOT.replace("$(find bot)", "/home/someone/bot")),
        (TEMPLATE, ROBOT.replace('name="r" ', "")),
        ("src/bot/rosxml.yaml", "package_uris: true"),
    ],
)
def test_a_fixed_path_a_lost_name_and_an_option_are_changes(top, commit, write, name, text):
    commit()
    write({name: text})
    assert told(against()) == {"urdf/r.urdf": "changed"}


def test_a_robot_that_cannot_be_expanded_is_trouble(top, commit, write, rosxml):
    write({TEMPLATE: NEEDY})
    commit()
    result = rosxml("diff", "--against", "HEAD")
    assert result.returncode == 2
    assert f"{TEMPLATE}: not compared" in result.stdout
    assert result.stderr.count("error:") == 1
    assert "arguments as name:=value" in result.stderr
    assert against(model="a").status == "same"

    write({TEMPLATE: ROBOT})
    result = rosxml("diff", "--against", "HEAD")
    assert result.returncode == 2
    assert result.stderr.startswith(f"HEAD:{TEMPLATE}:1: error:")
    assert "<robot" not in result.stderr


def test_the_variants_of_a_robot_are_found(top, commit, write):
    height = """<link name="${xacro.load_yaml('$(find bot)/config/$(arg model).yaml')['name']}"/>"""
    write({TEMPLATE: f'<robot name="r" {XACRO}>{height}</robot>'})
    write({f"src/bot/config/{model}.yaml": "name: base" for model in "abc"})
    commit()
    write({"src/bot/config/b.yaml": "name: foot", "src/bot/config/c.yaml": "nmae: base"})
    statuses = {it.subject.target.args[0][1]: it.status for it in against().compared}
    assert statuses == {"a": "same", "b": "changed", "c": "broken"}


def test_each_side_has_its_own_targets(top, commit, write):
    settings = "targets: [{template: urdf/r.urdf.xacro, output: '{model}.urdf', args: {model: [%s]}}]"
    write({TEMPLATE: NEEDY, "src/bot/rosxml.yaml": settings % "a, b"})
    commit()
    write({"src/bot/rosxml.yaml": settings % "b, c", YAML: "z: 2"})
    assert told(against()) == {"a.urdf": "removed", "b.urdf": "changed", "c.urdf": "added"}
    write({"src/bot/rosxml.yaml": "target: []"})
    assert "error: src/bot/rosxml.yaml:1" in said(against())


def test_a_launch_file_is_compared_if_it_is_named(top, commit, write):
    launch = '<launch><node pkg="p" exec="e" name="n"><param from="$(find-pkg-share bot)/%s.yaml"/></node></launch>'
    write({"src/bot/a.launch.xml": launch % "a", "src/bot/a.yaml": "n: {ros__parameters: {x: 1}}"})
    commit()
    write({"src/bot/a.launch.xml": launch % "b", "src/bot/b.yaml": "n: {ros__parameters: {x: 2}}"})
    assert "read by nothing that was compared: src/bot/a.launch.xml" in said(against())
    [compared] = against("src/bot/a.launch.xml").compared
    assert compared.outcome.comparison.differences[0].changes[0][:3] == ("parameter x", "1", "2")


def test_python_launch_files_read_the_revision(top, commit, write):
    launch = """
from ament_index_python import get_package_share_directory
from launch import LaunchDescription
from launch.actions import ExecuteProcess
from parts import PROGRAM

def generate_launch_description():
    word = open(get_package_share_directory("parts") + "/config/arm.yaml").read()
    return LaunchDescription([ExecuteProcess(cmd=[PROGRAM, word, "a"])])
"""
    path, module = "src/bot/a.launch.py", "src/parts/parts/__init__.py"
    write({path: launch, module: "PROGRAM = 'echo'"})
    commit()
    assert against(path).status == "same"
    write({YAML: "z: 2", path: launch.replace('"a"', '"b"')})
    [change] = against(path).compared[0].outcome.comparison.differences[0].changes
    assert (change.old, change.new) == ("echo 'z: 1' a", "echo 'z: 2' b")
    write({YAML: "z: 1", path: launch, module: "PROGRAM = 'true'"})
    assert [it.label for it in against(path).compared[0].outcome.comparison.differences] == [
        "executable true",
        "executable echo",
    ]


def test_only_repositories_at_or_under_the_paths_are_turned_back(top, commit, write):
    commit("src/bot")
    revision = commit("src/parts")
    write({YAML: "z: 2"})
    assert against().status == "changed"
    assert told(against(revision=commit("src/bot"))) == {"urdf/r.urdf": "broken"}
    alone = against("src/bot")
    assert (alone.status, said(alone)) == ("same", "note:  read as it is now on both sides: src/parts")
    by_commit = against(revision=revision)
    assert by_commit.status == "changed"
    assert "warning: src/bot this repository has no revision" in said(by_commit)


def test_a_submodule_is_read_at_the_commit_that_the_revision_names(top, commit, git, write):
    commit("src/parts")
    git("init")
    git("submodule", "add", "./src/parts", "src/parts")
    commit()
    write({YAML: "z: 2"})
    commit("src/parts")
    assert against().status == against("src/bot").status == "changed"


def test_what_git_ignores_is_read_on_both_sides(top, commit, write):
    write({".gitignore": "arm.yaml"})
    commit()
    assert (against().status, said(against())) == ("same", f"note:  read as it is now on both sides: {YAML}")


def test_a_robot_that_git_ignores_is_not_called_the_same(top, commit, write):
    write({".gitignore": "made.urdf", "src/bot/made.urdf": PLAIN % "a"})
    commit()
    assert (told(against()), against().status) == ({"urdf/r.urdf": "same"}, "same")
    assert "as it is now on both sides: src/bot/made.urdf" in said(against())
    assert told(against("src/bot/made.urdf")) == {"made.urdf": "broken"}


def test_a_linked_package_is_turned_back_or_not_compared(top, commit, write):
    write({"far/b/package.xml": catkin("b"), "far/b/b.urdf": PLAIN % "a"})
    (top / "src/b").symlink_to("../far/b")
    commit("src")
    assert told(against("src")) == {"b.urdf": "broken", "urdf/r.urdf": "same"}
    commit("far")
    assert against("src").status == "same"
    write({"far/b/b.urdf": PLAIN % "b"})
    assert told(against("src")) == {"b.urdf": "changed", "urdf/r.urdf": "same"}
    shutil.rmtree(top / "far")
    assert "note: src/b there is nothing to read here" in said(against("src"))


def test_a_submodule_that_is_not_at_its_recorded_commit_is_not_passed_over(top, commit, git, write):
    write({"far/b.urdf": PLAIN % "a"})
    first, without = commit("far"), commit("src")
    git("submodule", "add", top / "far", "b", folder="src")
    added = commit("src")
    write({"src/b/b.urdf": PLAIN % "b"})
    commit("src/b")
    commit("src")
    assert against("src", revision=added).status == "changed"
    git("checkout", first, folder="src/b")
    assert "error: src/b this submodule has changed" in said(against("src", revision=added))

    git("submodule", "deinit", "--force", "b", folder="src")
    assert [against("src", revision=it).status for it in (without, added, "HEAD")] == ["broken", "broken", "same"]
    assert said(against("src")).startswith("note: src/b this submodule is not checked out")
    assert against("src/bot", revision=added).status == "same"
    git("rm", "b", folder="src")
    assert "error: src/b this submodule is gone" in said(against("src"))


@pytest.mark.parametrize(
    ("name", "text", "status"),
    [
        ("model.xml", PLAIN, "changed"),
        ("model.sdf", "<sdf><model name='%s'/></sdf>", "changed"),
        ("nameless.xacro", "<robot><link name='%s'/></robot>", "changed"),
        ("macros.xacro", f"<robot {XACRO}><xacro:macro name='%s'/></robot>", "broken"),
        ("fails.xacro", f"<robot {XACRO}><link name='${{%s}}'/></robot>", "broken"),
        ("controllers.yaml", "x: %s", "broken"),
        ("base.stl", "%s", "broken"),
    ],
)
def test_a_changed_file_is_compared_or_named_in_a_message(top, commit, write, name, text, status):
    path = f"src/bot/{name}"
    write({path: text % "a"})
    commit()
    assert (said(against()), against(TEMPLATE, path).status) == ("", "same")
    write({path: text % "b", "src/bot/main.cpp": ""})
    assert said(against()).endswith(f"read by nothing that was compared: {path}")
    assert against(TEMPLATE, path).status == status


def test_a_changed_file_that_a_launch_file_or_plugin_names_gets_a_note(top, commit, write):
    write({"src/bot/a.launch.xml": '<launch><executable cmd="serve $(dirname)/map.pgm -v"/></launch>'})
    write(
        {"src/bot/b.urdf": '<robot name="b"><link name="a"/><gazebo><p>package://bot/my gains.ini</p></gazebo></robot>'}
    )
    commit()
    write({f"src/bot/{name}": "" for name in ("map.pgm", "my gains.ini", "notes.txt")})
    assert said(against(".", "src/bot/a.launch.xml")).endswith("compared: src/bot/map.pgm, src/bot/my gains.ini")


def test_a_named_file_that_a_robot_reads_is_covered(top, commit, write):
    commit()
    write({YAML: "z: 1.0"})
    assert (against(TEMPLATE, YAML).status, said(against(TEMPLATE, YAML))) == ("same", "")


def test_a_file_in_git_lfs_is_known_only_if_it_has_not_changed(top, commit, write):
    digest = hashlib.sha256(b"z: 1").hexdigest()
    write({YAML: f"version https://git-lfs.github.com/spec/v1\noid sha256:{digest}\nsize 4\n"})
    commit()
    assert against().status == "broken"
    write({YAML: "z: 1"})
    assert against().status == "same"
    write({YAML: "z: 2"})
    assert "Git LFS" in against().compared[0].outcome.old_error.message


def test_a_folder_that_cannot_be_listed_is_trouble(top, commit, write, monkeypatch):
    def listdir(folder, real=os.listdir):
        if str(folder).endswith("closed"):
            raise PermissionError(13, "Permission denied")
        return real(folder)

    commit()
    write({"src/bot/closed/a.urdf": PLAIN % "a"})
    monkeypatch.setattr(os, "listdir", listdir)  # chmod does not stop root
    assert said(against()) == "error: src/bot/closed cannot read this folder: Permission denied"


def test_a_second_package_of_one_name_is_not_passed_over(top, commit):
    shutil.copytree(top / "src/parts", top / "backup")
    commit()
    assert "$(find parts) gives backup, and not src/parts" in said(against())


def test_bad_requests(top, commit):
    with pytest.raises(RosxmlError, match="there is no git repository"):
        against()
    commit()
    for revision in ("mian", "--all", "", "HEAD:src", "HEAD..HEAD", "0" * 40):
        with pytest.raises(RosxmlError, match="there is no revision"):
            against(revision=revision)
    with pytest.raises(RosxmlError, match="no such file or folder"):
        against("scr")
    assert against("src/parts").status == "broken"
