import pytest
from workspaces import XMLNS, define, include, manifest, part, robot

from colcon_rosxml.check.sources import Request, SourceCheck

WHEEL = '<xacro:macro name="wheel"><gazebo/></xacro:macro>'


def joint(parent, child):
    return f'<joint name="{parent}{child}" type="fixed"><parent link="{parent}"/><child link="{child}"/></joint>'


def links(names):
    return "".join(f'<link name="{name}"/>' for name in names)


@pytest.fixture
def verdict(write):
    def verdict(text, name="a.urdf.xacro", others=None):
        folder = write({"package.xml": manifest("bot"), name: text, **(others or {})})
        return SourceCheck(str(folder)).examine(str(folder / name), Request(is_named=True)).verdict.kind

    return verdict


@pytest.mark.parametrize(
    ("body", "kind"),
    [
        (links("a"), "whole"),
        (links("abc") + joint("b", "a") + joint("b", "c"), "whole"),
        (links("aab") + joint("a", "b"), "broken"),
        (WHEEL + "<!-- no more -->", "part"),
        ("<gazebo/>", "part"),
        (links("ab"), "broken"),
        (links("a") + joint("arm", "a"), "part"),
        (links("abc") + joint("b", "c") + joint("c", "b"), "broken"),
        (links("a") + "<joint/>", "broken"),
        (links(["deck", "mast"]) + joint("dekc", "mast"), "broken"),
        (links(["chassis", "mast"]) + joint("base_link", "mast"), "broken"),
        (links(["deck", "mast"]) + joint("deck", "mats"), "broken"),
    ],
)
def test_a_robot_is_one_connected_tree(verdict, body, kind):
    assert verdict(f'<robot name="r" {XMLNS}>{body}</robot>') == kind


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("a.srdf.xacro", '<robot name="r"><group name="arm"/></robot>', "whole"),
        ("a.srdf.xacro", part('<group name="arm"/>'), "part"),
        ("a.urdf.xacro", part(links("a")), "part"),
        ("a.srdf.xacro", part(WHEEL), "part"),
        ("a.xacro", part('<group name="arm"/>'), "part"),
        ("a.sdf.xacro", "<sdf><model/></sdf>", "whole"),
        ("a.xacro", "<sdf><model/></sdf>", "part"),
        ("a.launch.xacro", "<launch/>", "part"),
        ("a.launch.xacro", "<launch><node name='${nmae}'/></launch>", "broken"),
    ],
)
def test_other_kinds_of_file(verdict, name, text, kind):
    assert verdict(text, name) == kind


@pytest.mark.parametrize(
    "body",
    [
        "$(arg model)",
        "$(env NEVER_SET)",
        '<xacro:arg name="model" default="ur5x"/>' + "${xacro.load_yaml('config/$(arg model)/a.yaml')}",
        '<xacro:arg name="file" default=""/>' + "${xacro.load_yaml('$(arg file)')}",
        '<xacro:arg name="size" default=""/>' + "${xacro.load_yaml('config/ur5e/a_$(arg size).yaml')}",
        '<xacro:arg name="file" default="/path/to/a.yaml"/>' + "${xacro.load_yaml('$(arg file)')}",
        '<xacro:arg name="maker" default=""/>' + include("$(find $(arg maker)_description)/a.xacro"),
        '<xacro:arg name="maker" default="none"/>' + include("$(find $(arg maker)_description)/a.xacro"),
        '<xacro:arg name="key" default=""/>' + "${dict(a=1)['$(arg key)']}",
        '<xacro:arg name="m" default=""/>'
        + f"""<xacro:if value="${{'$(arg m)' == 'a'}}">{WHEEL}</xacro:if><xacro:wheel/>""",
        """<xacro:arg name="m" default=""/><xacro:if value="${'$(arg m)' == ''}">\n${xacro.fatal('m')}</xacro:if>""",
    ],
)
def test_a_setting_is_needed(verdict, body):
    assert verdict(robot(body), others={"config/ur5e/a.yaml": ""}) in ("needs-argument", "needs-variable")


def test_a_file_that_is_missing_for_a_real_default_is_broken(verdict):
    body = '<xacro:arg name="model" default="ur5e"/>' + "${xacro.load_yaml('config/$(arg model)/b.yaml')}"
    assert verdict(robot(body), others={"config/ur5e/a.yaml": ""}) == "broken"


INCLUDER = robot(define("prefix", "p") + WHEEL + include("$(dirname)/a.urdf.xacro"))
OTHER_ROBOT = robot(define("prefix", "p") + include("elsewhere.xacro"))


@pytest.mark.parametrize(
    ("text", "others"),
    [
        (part('<link name="${prefix}"/>'), {}),
        (part('<link name="${radius}"/>'), {}),
        (part("<xacro:wheel/>"), {}),
        (part(include("$(find absent)/a.xacro") + WHEEL), {}),
        (robot(link="${prefix}"), {"main.xacro": INCLUDER}),
        (robot("<xacro:wheel/>"), {"main.xacro": INCLUDER}),
        (robot(define("prefix2", 1), "${prefix}"), {"main.xacro": INCLUDER}),
        (robot(link="${prefix}"), {"main.xacro": robot(include("${model}.urdf.xacro"))}),
        (robot(WHEEL, "${prefix}"), {"1.xacro": OTHER_ROBOT}),
        (robot(link="${prefix}"), {f"{n}.xacro": OTHER_ROBOT for n in range(3)}),
    ],
)
def test_a_file_that_only_works_when_included_is_a_part(verdict, text, others):
    assert verdict(text, others=others) == "part"


@pytest.mark.parametrize(
    ("text", "others"),
    [
        (robot(link="${unheard_of}"), {}),
        (robot(WHEEL + "<xacro:whele/>"), {}),
        (robot(define("length", 1), "${lenght}"), {"main.xacro": INCLUDER}),
        (robot("<xacro:wheel/>"), {"wheel.xacro": part(WHEEL)}),
        (robot(link="${prefix}"), {"1.xacro": OTHER_ROBOT}),
        (robot(link="${prefix}"), {"main.xacro": robot(f"<!-- {include('a.urdf.xacro')} -->")}),
        (robot(include("absent.xacro")), {}),
        (robot(include("$(find bto)/a.xacro")), {}),
        (robot("${1 / 0}"), {}),
        (part("<unclosed>"), {}),
    ],
)
def test_a_mistake_is_broken(verdict, text, others):
    assert verdict(text, others=others) == "broken"


@pytest.mark.parametrize(
    "body",
    [
        '<xacro:arg name="prefix" default=""/><gazebo>$(arg prefix)</gazebo>' + include("absent.xacro"),
        '<xacro:arg name="prefix" default=""/><gazebo>$(arg prefix)${lenght}</gazebo>',
        '<xacro:arg name="extras" default="empty.urdf"/>' + include("$(arg extras)"),
        '<xacro:arg name="file" default="$(find bot)/gone.yaml"/>' + "${xacro.load_yaml('$(arg file)')}",
        '<xacro:arg name="model" default="ur5e"/>' + "${xacro.load_yaml('confg/$(arg model)/a.yaml')}",
    ],
)
def test_a_default_does_not_excuse_a_mistake(verdict, body):
    assert verdict(robot(body), others={"config/ur5e/a.yaml": ""}) == "broken"


LOADS = {"launch/a.launch.py": 'def generate_launch_description():\n    Command(["xacro ", share / "a.urdf.xacro"])'}
PASSES = {"a.launch": '<launch><param name="d" command="xacro b.xacro extras:=$(find bot)/a.urdf.xacro"/></launch>'}


@pytest.mark.parametrize(("others", "kind"), [(LOADS, "broken"), (PASSES, "part"), ({}, "part")])
def test_what_a_launch_file_loads_is_meant_to_be_whole(verdict, others, kind):
    assert verdict(f'<robot name="r">{links("a")}{joint("world", "a")}</robot>', others=others) == kind


@pytest.mark.parametrize(("parent", "kind"), [("dekc", "broken"), ("arm", "part")])
def test_a_typing_mistake_shows_in_an_included_robot_too(verdict, parent, kind):
    text = f'<robot name="r">{links(["deck", "mast"])}{joint(parent, "mast")}</robot>'
    assert verdict(text, others={"sim.xacro": robot(include("a.urdf.xacro"))}) == kind


@pytest.mark.parametrize("filename", ["$(find other)/a.urdf.xacro", "old/a.urdf.xacro"])
def test_a_namesake_elsewhere_is_not_included(verdict, filename):
    others = {"main.xacro": part(include(filename)), "old/a.urdf.xacro": part()}
    assert verdict(f'<robot name="r">{links("ab")}</robot>', others=others) == "broken"
