import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colcon_rosxml.compare.robots import robot_differences
from colcon_rosxml.compare.values import Equality


def joint(inner):
    return f'<joint name="j" type="revolute"><parent link="a"/><child link="b"/>{inner}</joint>'


def link(inner):
    return f'<link name="a">{inner}</link>'


def box(size):
    return f'<visual><geometry><box size="{size}"/></geometry></visual>'


def inertia(ixx, ixy=0):
    return link(f'<inertial><inertia ixx="{ixx}" iyy="{ixx}" izz="{ixx}" ixy="{ixy}" ixz="0" iyz="0"/></inertial>')


def control(*joints):
    return '<ros2_control name="c">' + "".join(f'<joint name="{name}"/>' for name in joints) + "</ros2_control>"


def told(differences):
    return [
        f"{each.status} {each.label}" + "".join(f"; {what}: {old} > {new}" for what, old, new, _ in each.changes)
        for each in differences
    ]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('<link name="a"/><link name="b"/>', '<link name="b"> <!-- b --> </link>\n<link name="a"/>'),
        (joint('<origin xyz="0.3 1 -0"/>'), joint('<origin xyz=" ${0.1 + 0.2}  1.0e0 6e-17"/>')),
        (joint('<origin rpy="3.14159265359 0 0"/>'), joint('<origin rpy="${-pi} 0 0"/>')),
        (joint('<origin rpy="${pi} ${pi} 0"/>'), joint('<origin rpy="0 0 ${pi}"/>')),
        (joint(""), joint('<axis xyz="1 0 0"/><origin xyz="0 0 0" rpy="0 0 0"/>')),
        (joint('<mimic joint="k"/>'), joint('<mimic joint="k" multiplier="1.0" offset="0"/>')),
        (link(box("1 1 1") + box("2 2 2")), link(box("2.0 2 2") + box("1 1 1"))),
        (inertia(1), inertia(1, 1e-17)),
        ("<gazebo><a>[1, 2.50]</a><b/></gazebo>", "<gazebo><b/><a>\n[1,2.5] </a></gazebo>"),
        ("<gazebo><a>x &lt; y</a></gazebo>", "<gazebo><a><![CDATA[x < y]]></a></gazebo>"),
        ("<gazebo><a>1</a></gazebo><gazebo><a>2</a></gazebo>", "<gazebo><a>2</a></gazebo><gazebo><a>1</a></gazebo>"),
        (
            '<gazebo><plugin name="p"/><plugin name="q"/></gazebo>',
            '<gazebo><plugin name="q"/><plugin name="p"/></gazebo>',
        ),
        ('<link name="a" xmlns:g="g"/>', '<link name="a"/>'),
    ],
)
def test_spelling_does_not_count(robot, old, new):
    assert robot_differences(robot(old), robot(new)) == robot_differences(robot(new), robot(old)) == []


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('<link name="1"/>', '<link name="01"/>', ["added link 01", "removed link 1"]),
        ('<link name="a"/>', '<link name="a"/>' * 2, ["added link a"]),
        (
            joint('<limit upper="1"/>'),
            joint('<limit upper="1.000001"/>'),
            ["changed joint j; limit upper: 1 > 1.000001"],
        ),
        (joint(""), joint('<origin xyz="0 0 1"/>'), ["changed joint j; origin xyz: 0 0 0 > 0 0 1"]),
        (joint('<mimic joint="k"/>'), joint(""), ['changed joint j; mimic: <mimic joint="k"/> > None']),
        (joint('<axis xyz="0 0 1"/>'), joint('<axis xyz="0,0,1"/>'), ["changed joint j; axis xyz: 0 0 1 > 0,0,1"]),
        (inertia(1e-12), inertia(1e-12, 1e-13), ["changed link a; inertial inertia ixy: 0 > 1e-13"]),
        (
            link(box("1 1 1") + box("2 2 2")),
            link(box("2 2 2") + box("1 1 3")),
            ["changed link a; visual #2 geometry box size: 1 1 1 > 1 1 3"],
        ),
        (control("a", "b"), control("b", "a"), ["changed ros2_control c; joint order: a, b > b, a"]),
        (
            "<gazebo><id>123456789012</id></gazebo>",
            "<gazebo><id>123456789013</id></gazebo>",
            ["changed gazebo; id: 123456789012 > 123456789013"],
        ),
        (
            '<gazebo><plugin name="p"><a><![CDATA[x]]></a></plugin></gazebo>',
            '<gazebo><plugin name="p"><a><![CDATA[y]]></a></plugin></gazebo>',
            ["changed gazebo plugin p; plugin p a: x > y"],
        ),
        ("<g><p>1</p><p>2</p></g>", "<g><p>2</p><p>1</p></g>", ["changed g; p #1: 1 > 2; p #2: 2 > 1"]),
    ],
)
def test_meaning_counts(robot, old, new, expected):
    assert told(robot_differences(robot(old), robot(new))) == expected


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("20863E880000", "30972E991234"),
        ("1.0e+400", "2.0e+400"),
        ("1e99999999999999999999", "2e99999999999999999999"),
        ("1e-400", "0"),
        ("1.0e-323", "1.1e-323"),
        ("1e-13", "0"),
        ("1e-20", "9e-20"),
        ("00E123", "00E456"),
        ("12345678901E2", "12345678902E2"),
        ("007", "7"),
        ("123456789012.0", "123456789013"),
        ("1700000000.1", "1700000000.2"),
        ("12345678901234567890.0", "12345678901234567891.0"),
        ("9" * 200, "9" * 199 + "8"),
        ("9" * 5000, "9" * 4999 + "8"),
    ],
)
def test_long_huge_and_tiny_numbers_count(robot, old, new):
    robots = [robot(f'<ros2_control><param name="p" a="{it}">{it}</param></ros2_control>') for it in (old, new)]
    for first, second in (robots, robots[::-1]):
        assert len(robot_differences(first, second)[0].changes) == 2


@pytest.mark.parametrize(
    ("block", "is_pose"),
    [
        (joint('<origin xyz="0 0 {}"/>'), True),
        (joint('<limit lower="{}"/>'), True),
        ("<gazebo><sensor><pose>0 0 0 {} 0 0</pose></sensor></gazebo>", True),
        (joint('<limit effort="{}"/>'), False),
        (link('<inertial><mass value="{}"/></inertial>'), False),
        ("<gazebo><covariance>0 0 {}</covariance></gazebo>", False),
    ],
)
def test_only_a_pose_has_noise_at_zero(robot, block, is_pose):
    assert bool(robot_differences(robot(block.format("${cos(pi / 2)}")), robot(block.format(0)))) != is_pose


def test_angles_that_a_double_cannot_tell_apart_are_not_one_rotation(robot):
    assert robot_differences(*(robot(joint(f'<origin rpy="0 0 {10**20 + it}"/>')) for it in (0, 1)))


@given(st.integers(0, 10**40), st.integers(1, 9), st.sampled_from(["{}", "{}.0", "{}e0"]))
def test_whole_numbers_have_no_noise(number, step, spelling):
    assert Equality().same_text(f"{number}.00", spelling.format(number))
    assert not Equality().same_text(f"{number + step}.00", spelling.format(number))


def test_the_name_of_the_robot_counts(robot):
    assert told(robot_differences(robot("", "a"), robot("", "b"))) == ["changed robot b; name: a > b"]


def test_a_change_knows_its_line_and_its_call(robot):
    macro = '\n<xacro:macro name="m" params="x">\n<joint name="j">\n<limit upper="${x}"/></joint></xacro:macro>\n'
    [difference] = robot_differences(robot(macro + '<xacro:m x="1"/>'), robot(macro + '<xacro:m x="2"/>'))
    assert (difference.source.place.line, difference.changes[0].source.place.line) == (3, 4)
    assert [step.place.line for step in difference.source.chain] == [5]


def test_a_tolerance_covers_numbers_and_rotations(robot):
    old, new = (
        robot(joint('<origin xyz="1 0 0" rpy="3.1416 0 0"/>')),
        robot(joint('<origin xyz="1.00001 0 0" rpy="${-pi} 0 0"/>')),
    )
    assert len(robot_differences(old, new)[0].changes) == 2
    assert robot_differences(old, new, Equality(tolerance=1e-4)) == []


@pytest.mark.parametrize(
    ("other", "same_form", "any_form"),
    [
        ("file:///home/a b/install/arm/share/arm/meshes/arm/a.stl", True, True),
        ("file:///home/a/src/Arm-Repo/meshes/arm/a.stl", True, True),
        ("package://arm/meshes/arm/a.stl", False, True),
        ("/opt/share/arm/meshes/arm/a.stl", False, True),
        ("file:///opt/share/leg/meshes/arm/a.stl", False, False),
        ("package://leg/meshes/arm/a.stl", False, False),
        ("file:///ws/Arm-Repo/old/arm/meshes/arm/a.stl", False, False),
        ("file:///opt/share/arm/meshes/arm/b.stl", False, False),
    ],
)
def test_where_a_package_lies_does_not_count(robot, other, same_form, any_form):
    ours = "file:///ws/Arm-Repo/meshes/arm/a.stl"
    old, new = (robot(link(f'<mesh filename="{path}"/>') + f"<gazebo><p>{path}</p></gazebo>") for path in (ours, other))
    assert len(robot_differences(old, new)) == 2
    for is_any, is_same in [(False, same_form), (True, any_form)]:
        equality = Equality(
            packages=[("arm", "/ws/Arm-Repo"), ("absent", None)], other_machines=True, any_path_form=is_any
        )
        assert (
            len(robot_differences(old, new, equality))
            == len(robot_differences(new, old, equality))
            == 2 * (not is_same)
        )


@settings(max_examples=40)
@given(st.lists(st.integers(1, 500), min_size=1, max_size=80), st.randoms(use_true_random=False))
def test_shuffling_and_noise_hide_nothing_and_add_nothing(robot, values, random):
    def blocks(numbers):
        return robot("".join(f'<gazebo reference="a"><mu>{number}</mu></gazebo>' for number in numbers))

    noisy = [f"{value / 7:.12e}" for value in values]
    random.shuffle(noisy)
    old = blocks(value / 7 for value in values)
    assert robot_differences(old, blocks(noisy)) == []
    [difference] = robot_differences(old, blocks(["-1", *noisy[1:]]))
    assert [change.new for change in difference.changes] == ["-1"]
