"""What is found in a launch file without resolving or running it."""

import pytest
from findings import cmake, launch, python_launch

SHARE = "get_package_share_directory('boat')"


@pytest.mark.parametrize(
    ("body", "is_missing"),
    [
        ('<include if="false" file="$(find-pkg-share boat)/gone.launch.xml"/>', True),
        ('<include file="$(find-pkg-share boat)/gone.launch.xml"/>', True),
        ('<include if="false" file="$(dirname)/gone.launch.xml"/>', True),
        ('<!-- <include file="$(find-pkg-share boat)/gone.launch.xml"/> -->', False),
        ('<include if="false" file="$(find-pkg-share boat)/gone.launch.xml$(var a)"/>', False),
        ('<include if="false" file="$(find-pkg-share driver)/gone.launch.xml"/>', False),
        ('<arg name="save_to" default="$(find-pkg-share boat)/gone.yaml"/>', False),
    ],
)
def test_a_literal_path(sources, body, is_missing):
    assert sources({"boat/a.launch.xml": launch(body)}) == ["boat/a.launch.xml:2 missing-file"] * is_missing
    assert not any(finding.notes for finding in sources.all)


def test_a_file_for_a_node_is_one_finding_however_many_name_it(sources):
    text = launch('<node pkg="driver" exec="e" output="screen" args="-d $(find-pkg-share boat)/gone.rviz"/>')
    files = {"boat/a.launch.xml": text, "boat/b.launch.xml": text, "boat/views/gone.rviz": ""}
    assert sources(files) == ["boat/a.launch.xml:2 missing-resource"]
    assert "did you mean 'views/gone.rviz'?" in sources.said


@pytest.mark.parametrize(
    "files", [{".gitignore": "gone.*\n"}, {"CMakeLists.txt": cmake("configure_file(gone.yaml.in gone.yaml)")}]
)
def test_a_file_that_something_makes(sources, files):
    files = {"a.launch.xml": launch('<let name="a" value="$(find-pkg-share boat)/gone.yaml"/>'), **files}
    assert sources({f"boat/{name}": text for name, text in files.items()}) == []


@pytest.mark.parametrize(
    ("code", "is_missing"),
    [
        (f"use(os.path.join({SHARE}, 'a', 'gone.yaml'))", True),
        (f"share = {SHARE}; use(f'{{share}}/gone.yaml')", True),
        (f"use([{SHARE}, '/gone.launch.py'])", True),
        ("use([ThisLaunchFileDir(), '/gone.launch.py'])", True),
        ("use(str(get_package_share_path('boat') / 'gone.urdf'))", True),
        ("use(PathJoinSubstitution([FindPackageShare('boat'), 'gone.yaml']))", True),
        (f"use(os.path.join({SHARE}, 'there.urdf') + '.in')", False),
        (f"use(os.path.join({SHARE}, model, 'gone.yaml'))", False),
        (f"unused = os.path.join({SHARE}, 'gone.yaml')", False),
        (f"path = {SHARE} + '/gone.yaml'; os.path.exists(path) and use(path)", False),
        (f"open({SHARE} + '/gone.yaml', 'w')", False),
    ],
)
def test_a_literal_path_in_python(sources, code, is_missing):
    assert sources({"boat/a.launch.py": python_launch(code)}) == ["boat/a.launch.py:2 missing-file"] * is_missing


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("a = = 1", "error: not valid Python"),
        ("a = Nod", "the name 'Nod' is not defined, so launch stops when it gets here; did you mean 'Node'?"),
        ("Node(node_executable='e')", "has not known 'node_executable'"),
        ("Node(arguments=['a', 0.5])", "write '0.5'"),
        ("x.DeclareLaunchArgument('a', default_value=True)", "write 'True'"),
        ("x.IncludeLaunchDescription(x, launch_arguments={'a': 'b'})", "add .items()"),
        ("x.IncludeLaunchDescription(x, launch_arguments={'a': 1}.items())", "write '1'"),
        ("x.DeclareLaunchArgument('speed'); x.LaunchConfiguration('sped')", "did you mean 'speed'?"),
        ("def never_called(): return yaml", ""),
        ("[len(a) for a in __file__]", ""),
        ("a = b = a + a; x(a)", ""),
    ],
)
def test_python_that_cannot_run(sources, code, said):
    text = f"from launch import Node, x\n{code}\ndef generate_launch_description(): pass\n"
    assert sources({"boat/a.launch.py": text}) == ["boat/a.launch.py:2 broken-file"] * bool(said)
    assert said in sources.said


def test_the_function_that_launch_calls_is_misspelt(sources):
    text = "from launch import LaunchDescription\ndef generate_launch_descripton(): return LaunchDescription()\n"
    assert sources({"boat/a.launch.py": text}) == ["boat/a.launch.py:1 broken-file"]


def test_a_long_chain_of_names(sources):
    chain = "".join(f"a{number + 1} = a{number} + a{number}\n" for number in range(2000))
    assert sources({"boat/a.launch.py": python_launch(f"a0 = 'a'\n{chain}DeclareLaunchArgument(a2000)")}) == []


def test_python_in_a_declared_encoding(sources):
    text = "# -*- coding: latin-1 -*-\n" + python_launch(f"use({SHARE} + '/größe.yaml')")
    assert sources({"boat/a.launch.py": text.encode("latin-1"), "boat/größe.yaml": ""}) == []


def test_nothing_is_run(sources, tmp_path):
    assert sources({"boat/a.launch.py": python_launch(f"open('{tmp_path}/ran', 'w')")}) == []
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("source", "target", "reason"),
    [
        ("a/0", "b", "begins with a digit"),
        ("~a", "b", "begins with ~/"),
        ("a", "b/", "ends with a slash"),
        ("a", "b-c", "only letters"),
        ("a__b", "c", "two underscores"),
        ("~/a", "/_b/c_1", ""),
        ("node:rostopic://a", "b", ""),
        ("__ns", "/", ""),
    ],
)
def test_remaps(sources, source, target, reason):
    xml = launch(f'<node pkg="driver" exec="e">\n<remap from="{source}" to="{target}"/></node>')
    code = python_launch(f"Node(package='driver', remappings=[('{source}', '{target}')])")
    found = sources({"boat/a.launch.xml": xml, "boat/b.launch.py": code})
    assert found == ["boat/a.launch.xml:3 invalid-remap", "boat/b.launch.py:2 invalid-remap"] * bool(reason)
    assert sources.said.count(reason or "error") == 2 * bool(reason)


SETTINGS = "$(find-pkg-share boat)/{}.yaml"
AS_VALUE = '<node pkg="driver" exec="a" name="map"><param name="file" value="{}"/></node>'
AS_FILE = '<node if="false" pkg="driver" exec="a" name="map"><param from="{}"/></node>'


@pytest.mark.parametrize(
    ("body", "severity"),
    [
        (AS_VALUE.format(SETTINGS.format("saved")), "note"),
        (AS_VALUE.format(SETTINGS.format("setings")), "warning"),
        (AS_FILE.format(SETTINGS.format("saved")), "warning"),
        (f'<arg name="a" default="{SETTINGS.format("saved")}"/>' + AS_VALUE.format("$(var a)"), "note"),
        (f'<arg name="output" default="{SETTINGS.format("saved")}"/>' + AS_FILE.format("$(var output)"), "warning"),
        (AS_VALUE.format("$(find-pkg-share boat)/saved.rviz"), "warning"),
    ],
)
def test_a_node_may_write_the_settings_that_it_is_handed(sources, body, severity):
    sources({"boat/a.launch.xml": launch(body), "boat/settings.yaml": ""}, notes=True)
    assert [it.severity for it in sources.all if it.name.startswith("missing-")] == [severity]


@pytest.mark.parametrize(("form", "severity"), [("[{{'file': {}}}]", "note"), ("[{}]", "warning")])
def test_the_same_in_python(sources, form, severity):
    code = f"Node(package='driver', executable='a', parameters={form.format(SHARE + ' + FILE')})"
    sources({"boat/a.launch.py": python_launch(f"FILE = '/saved.yaml'; {code}")}, notes=True)
    assert [it.severity for it in sources.all if it.name == "missing-file"] == [severity]
