import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colcon_rosxml.compare.files import Side, compare_files
from colcon_rosxml.compare.loading import Loader, LoadRequest
from colcon_rosxml.compare.text_writer import one_line_each
from colcon_rosxml.core.inputs import Inputs

FILE = '<param from="$(dirname)/p.yaml"/>'


def outcome_of(folder, old, new):
    sides = []
    for name, files in [("old", old), ("new", new)]:
        (folder / name).mkdir(exist_ok=True)
        body, others = (files, {}) if isinstance(files, str) else files
        for file, text in {"a.launch": f"<launch>{body}</launch>", **others}.items():
            (folder / name / file).write_text(text)
        path = str(folder / name / "a.launch")
        sides.append(Side(Loader(lambda path=path: Inputs.near(path)), LoadRequest(path), [("p", str(folder / name))]))
    return compare_files(*sides)


def told(folder, old, new):
    outcome = outcome_of(folder, old, new)
    assert outcome.status != "broken", outcome
    return list(one_line_each(outcome.comparison.differences))


def node(inner="", more="", name="n"):
    return f'<node pkg="p" exec="e" name="{name}" {more}>{inner}</node>'


def ros1(inner=""):
    return f'<node pkg="p" type="e" name="n">{inner}</node>'


def param(value, name="x"):
    return f'<param name="{name}" value="{value}"/>'


def from_file(text):
    return node(FILE), {"p.yaml": text}


def robot(mass):
    text = f'<robot name="r"><link name="a"><inertial><mass value="{mass}"/></inertial></link></robot>'
    return ros1() + '<param name="d" command="xacro $(dirname)/r.xacro"/>', {"r.xacro": text}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (node(), ('<include file="$(dirname)/b.xml"/>', {"b.xml": f"<launch>{node()}</launch>"})),
        (node(more='namespace="a"'), f'<group><push_ros_namespace namespace="a"/>{node()}</group>'),
        (node(param("0.5")), from_file("/**: {ros__parameters: {x: 5e-1}}")),
        (node(param(1) + param(2)), node(param(2))),
        (node(param(1, "a.b")), from_file("n: {ros__parameters: {a: {b: 1}}}")),
        (ros1() + param(1) + param(2), ros1() + "<rosparam>x: 2</rosparam>"),
        (robot("1"), robot("1.0")),
        (from_file("n: {ros__parameters: {x: nan}}"), from_file("n: {ros__parameters: {x: NaN}}")),
        tuple(f'<node pkg="tf2_ros" exec="static_transform_publisher" args="--x {x}"/>' for x in (0, 6.1e-17)),
    ],
)
def test_how_the_files_are_arranged_does_not_count(tmp_path, old, new):
    assert told(tmp_path, old, new) == []


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (node(), node(name="m"), ["added node /m", "removed node /n"]),
        (node(param(1)), node(param(1.0)), ["node /n: parameter x: 1 -> 1.0"]),
        (node(param(1) + param(2)), node(param(2) + param(1)), ["node /n: parameter x: 2 -> 1"]),
        (node(param("1.0e-20")), node(param(0.0)), ["node /n: parameter x: 1e-20 -> 0"]),
        (
            *(from_file(f"n: {{ros__parameters: {{x: {x}}}}}") for x in ("12E400", "34E500")),
            ["node /n: parameter x: 12E400 -> 34E500"],
        ),
        (
            *(from_file(f"n: {{ros__parameters: {{x: {x}}}}}") for x in ("1e-400", "0.0")),
            ['node /n: parameter x: "1e-400" -> 0'],
        ),
        (node(), node('<remap from="a" to="b"/>'), ["node /n: remap a: added b"]),
        (node(more='args="-a -b"'), node(more='args="-b -a"'), ["node /n: arguments: -a -b -> -b -a"]),
        (node(), f'<timer period="2">{node()}</timer>', ["node /n: waits for: added timer period 2"]),
        (node(), '<set_env name="A" value="1"/>' + node(), ["node /n: env A: added 1"]),
        (
            from_file("inner: {ros__parameters: {x: 1}}"),
            from_file("inner: {ros__parameters: {x: '1'}}"),
            ['node /n: parameter x of /inner: 1 -> "1"'],
        ),
        (ros1(param("1.10")), ros1(param("1.2")), ["parameter /n/x: value: 1.1 -> 1.2"]),
        (robot(1), robot(2), ["parameter /d: value, link a, inertial mass value: 1 -> 2"]),
    ],
)
def test_what_starts_counts(tmp_path, old, new, expected):
    assert told(tmp_path, old, new) == expected


def test_a_section_counts_once_for_its_node_or_else_for_the_process_that_may_hold_it(tmp_path):
    for other, expected in [(FILE, "node /m: parameter x: 1 -> 2"), ("", "node /n: parameter x of /m: 1 -> 2")]:
        old, new = (
            (node(FILE) + node(other, name="m"), {"p.yaml": f"m: {{ros__parameters: {{x: {x}}}}}"}) for x in "12"
        )
        assert told(tmp_path, old, new) == [expected]


def test_of_a_long_value_only_the_change_is_shown(tmp_path):
    old, new = (node(param("a" * 200 + word + "z" * 200)) for word in "XY")
    assert told(tmp_path, old, new) == [
        "node /n: parameter x: ...{0}X{1}... -> ...{0}Y{1}...".format("a" * 20, "z" * 20)
    ]


def test_a_file_that_is_not_followed_counts_by_its_text(tmp_path):
    old, new = ((node() + '<include file="$(dirname)/b.launch.py"/>', {"b.launch.py": text}) for text in "ab")
    assert outcome_of(tmp_path, old, new).status == "changed"
    same = outcome_of(tmp_path, old, old)
    assert (same.status, same.gaps[0].hint) == ("same", "--python runs it")


@pytest.mark.parametrize(
    ("body", "what"),
    [
        (node(FILE), "p.yaml"),
        (node(param("$(command 'cat r.urdf')")), "$(command 'cat r.urdf')"),
        (ros1('<param name="d" command="cat r.urdf"/>'), "command cat r.urdf"),
    ],
)
def test_what_is_known_only_by_name_gets_a_warning(tmp_path, body, what):
    [gap] = outcome_of(tmp_path, body, body).gaps
    assert what in gap.message


def test_a_generated_parameter_file_counts_by_its_content(tmp_path):
    launch = """
import tempfile
from launch import LaunchDescription
from launch_ros.actions import Node

def generate_launch_description():
    for _ in range(%d):
        with tempfile.NamedTemporaryFile("w", delete=False) as file:
            file.write("n: {ros__parameters: {x: %d}}")
    node = Node(package="p", executable="e", name="n", parameters=[file.name], arguments=[file.name])
    return LaunchDescription([node])
"""
    sides = []
    for number in (1, 2):
        (path := tmp_path / f"{number}.launch.py").write_text(launch % (number, number))
        sides.append(Side(Loader(lambda: Inputs.near(str(tmp_path))), LoadRequest(str(path))))
    assert list(one_line_each(compare_files(*sides).comparison.differences)) == ["node /n: parameter x: 1 -> 2"]


@pytest.mark.parametrize("broken", [robot("${x}"), from_file("a: [1"), from_file("a: &a {b: *a}")])
def test_what_cannot_be_read_is_never_the_same(tmp_path, broken):
    assert outcome_of(tmp_path, broken, broken).status == "broken"


@settings(max_examples=25)
@given(st.lists(st.dictionaries(st.sampled_from("xyz"), st.integers(0, 9), min_size=1), min_size=1), st.randoms())
def test_order_never_counts_and_a_value_always_does(tmp_path_factory, nodes, random):
    def text(nodes, spelling):
        def shuffled(things):
            return "".join(random.sample(things, len(things)))

        return shuffled([node(shuffled([param(spelling % v, k) for k, v in it.items()])) for it in nodes])

    folder = tmp_path_factory.mktemp("plans")
    assert told(folder, text(nodes, "%d.5"), text(nodes, "%d.500")) == []
    changed = [{**nodes[0], min(nodes[0]): 10}, *nodes[1:]]
    assert len(told(folder, text(nodes, "%d.5"), text(changed, "%d.5"))) == 1
