import pytest
from workspaces import XMLNS, define, include, part, robot

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.targets.listing import Target, automatic_output, templates_among
from colcon_rosxml.targets.verdict import judge_document, judge_failure
from colcon_rosxml.xacro.expansion import Settings, expand
from colcon_rosxml.xacro.library import Library

WHEEL = '<xacro:macro name="wheel"><gazebo/></xacro:macro>'


def joint(parent, child):
    return f'<joint name="{parent}{child}" type="fixed"><parent link="{parent}"/><child link="{child}"/></joint>'


def links(names):
    return "".join(f'<link name="{name}"/>' for name in names)


@pytest.fixture
def verdict(write):
    def verdict(text, name="a.urdf.xacro", others=None):
        files = {name: text, **(others or {})}
        folder = write(files)
        target, inputs = Target(name, automatic_output(name)), Inputs.near(str(folder / name))
        try:
            return judge_document(target, expand(str(folder / name), inputs, Library(), Settings())).kind
        except RosxmlError as error:
            return judge_failure(target, error, inputs, str(folder), templates_among(files)).kind

    return verdict


@pytest.mark.parametrize(
    ("body", "kind"),
    [
        (links("a"), "good"),
        (links("abc") + joint("b", "a") + joint("b", "c"), "good"),
        (links("aab") + joint("a", "b"), "good"),
        (WHEEL + "<!-- no more -->", "fragment"),
        ("<gazebo/>", "fragment"),
        (links("ab"), "fragment"),
        (links("a") + joint("arm", "a"), "fragment"),
        (links("abc") + joint("b", "c") + joint("c", "b"), "fragment"),
        (links("a") + "<joint/>", "fragment"),
    ],
)
def test_a_robot_is_one_connected_tree(verdict, body, kind):
    assert verdict(f'<robot name="r" {XMLNS}>{body}</robot>') == kind


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("a.srdf.xacro", part('<group name="arm"/>'), "good"),
        ("a.srdf.xacro", part(WHEEL), "fragment"),
        ("a.xacro", part('<group name="arm"/>'), "fragment"),
        ("a.sdf.xacro", "<sdf><model/></sdf>", "good"),
        ("a.xacro", "<sdf><model/></sdf>", "fragment"),
        ("a.launch.xacro", "<launch/>", "fragment"),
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
    ],
)
def test_a_setting_is_needed(verdict, body):
    assert verdict(robot(body), others={"config/ur5e/a.yaml": ""}) == "needs-setting"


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
def test_a_file_that_only_works_when_included_is_a_fragment(verdict, text, others):
    assert verdict(text, others=others) == "fragment"


@pytest.mark.parametrize(
    ("text", "others"),
    [
        (robot(link="${unheard_of}"), {}),
        (robot(WHEEL + "<xacro:whele/>"), {}),
        (part(define("length", 1) + '<link name="${lenght}"/>'), {}),
        (robot(define("length", 1), "${lenght}"), {"main.xacro": INCLUDER}),
        (robot("<xacro:wheel/>"), {"wheel.xacro": part(WHEEL)}),
        (robot(link="${prefix}"), {"1.xacro": OTHER_ROBOT}),
        (robot(link="${prefix}"), {"main.xacro": robot(f"<!-- {include('a.urdf.xacro')} -->")}),
        (robot(include("absent.xacro")), {}),
        (robot(include("$(find absent)/a.xacro")), {}),
        (robot("${1 / 0}"), {}),
        (part("<unclosed>"), {}),
    ],
)
def test_a_mistake_is_broken(verdict, text, others):
    assert verdict(text, others=others) == "broken"
