"""Never silent, and never nagging."""

import json

from workspaces import include, part, robot

HEAVY = '<inertial><mass value="1"/><inertia ixx="1" iyy="1" izz="9" ixy="0" ixz="0" iyz="0"/></inertial>'
JOINT = '<joint name="{1}" type="fixed"><parent link="{0}"/><child link="{1}_link"/></joint>'
BODY = f'<link name="${{n}}_link">{HEAVY}</link>' + JOINT.format("base", "${n}")
WHIP = f'<xacro:macro name="whip" params="n">{BODY}</xacro:macro>'
WHIPS = robot(include("$(find vendor)/whip.xacro") + '<xacro:whip n="x"/><xacro:whip n="y"/>')


def with_whips(ws):
    ws.add("vendor", {"whip.xacro": part(WHIP), "r.urdf.xacro": WHIPS})
    return ws.add("bot", {"r.urdf.xacro": WHIPS}, ["vendor"])


def test_one_line_gives_one_warning_and_only_while_it_is_new(ws):
    [warning] = with_whips(ws).build().shown
    assert warning.startswith("src/vendor/whip.xacro:2: warning: ")
    assert "put 'silence: [impossible-inertia]' in src/vendor/rosxml.yaml" in warning
    assert ws.closing_line == "rosxml: 2 files current; 1 warning above"
    assert ws.build().shown == []
    assert ws.closing_line == "rosxml: 2 files current; 1 warning as before (rosxml status)"
    ws.edit("vendor", {"whip.xacro": part("\n" + WHIP)})
    assert ws.build().shown == []
    assert not ws.build(strict=True).ok


def test_the_owners_silence_covers_its_dependents(ws):
    with_whips(ws).edit("vendor", {"rosxml.yaml": "silence: [impossible-inertia]"})
    assert ws.build(strict=True).ok and ws.closing_line == "rosxml: 2 files current"


def test_a_misspelt_link_is_named_and_fails_a_strict_build(ws):
    ws.add("bot", {"r.urdf.xacro": robot('<link name="mast_link"/>' + JOINT.format("bsae", "mast"))})
    heard = ws.build()
    assert heard.ok and "'bsae'" in heard.shown[0]
    assert ws.status()["bot/r.urdf"][0] == "broken" and not ws.build(strict=True).ok


def test_a_robot_that_becomes_a_part_does_not_go_without_a_word(ws):
    ws.add("bot", {"r.urdf.xacro": robot()}).build()
    ws.edit("bot", {"r.urdf.xacro": part('<link name="base"/>')})
    assert "bot/r.urdf is no longer generated" in ws.build().shown[0]
    assert ws.closing_line == "rosxml: removed bot/r.urdf"


def test_a_partial_build_counts_what_it_leaves_stale(ws):
    with_whips(ws).build()
    ws.edit("vendor", {"whip.xacro": part('<xacro:macro name="whip" params="n"/>')})
    ws.build("vendor")
    assert ws.closing_line.startswith("rosxml: 1 file current; 1 stale")


def test_no_line_where_there_is_nothing_of_ours(ws):
    ws.add("bot", {"readme.txt": ""}).build()
    assert ws.closing_line is None


def test_status_lists_every_robot(ws, rosxml):
    files = {
        "good.urdf.xacro": robot(),
        "choose.urdf.xacro": robot(link="$(arg model)"),
        "disguised.urdf": robot('<xacro:property name="n" value="l"/>', "${n}"),
        "plain.urdf": '<robot name="r"><link name="l"/></robot>',
        "torn.urdf.xacro": robot("${1 / 0}"),
    }
    ws.add("bot", files).build()
    status = json.loads(rosxml("status", "--format", "json").stdout)
    assert {row["file"]: (row["state"], row["needs"]) for row in status["files"]} == {
        "good.urdf": ("fresh", None),
        "choose.urdf.xacro": ("needs-argument", "model"),
        "disguised.urdf": ("misnamed", None),
        "plain.urdf": ("shipped", None),
        "torn.urdf": ("failed", None),
    }
    assert [finding["name"] for finding in status["findings"]] == ["broken-file"]
    assert "1 robot needs arguments; 1 robot is a template named .urdf (rosxml init bot); 1 broken" in ws.closing_line


def test_find_that_only_gives_text_needs_no_dependency_and_no_hint_closes_a_cycle(ws):
    ws.add("bot", {"r.urdf.xacro": robot("<path>$(find up)/control.yaml</path>")})
    ws.add("up", {"control.yaml": "", "p.xacro": part()}, ["bot"])
    assert ws.build().shown == []
    ws.edit("bot", {"r.urdf.xacro": robot(include("$(find up)/p.xacro"))})
    [warning] = ws.build().shown
    assert "would close a cycle" in warning and "add <" not in warning


def test_a_colcon_meta_that_colcon_accepts_is_used_or_reported(ws):
    ws.add("bot", {"r.urdf.xacro": robot()})
    ours = {"rosxml": {"targets": [{"template": "r.urdf.xacro", "output": "v.urdf"}]}}
    (ws.root / "colcon.meta").write_text(json.dumps({"names": {"b": {"cmake-args": ["😀"]}, "bot": ours}}))
    assert ws.build(strict=True).ok and "bot/v.urdf" in ws.generated()
    (ws.root / "colcon.meta").write_text('{"names": {"bot": {"rosxml": ')
    assert "colcon.meta:" in ws.build().shown[0]
