import pytest

from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.arguments import list_arguments
from colcon_rosxml.launch.errors import RequiredArgumentError, UnpassedArgumentError


def test_a_python_file_runs_only_when_that_is_allowed(py, tree):
    assert "without running it" in tree.error(py.source("[]"), name="main.py").message
    py.write("inner.py", "[N('inner')]")
    assert tree.processes('<include file="inner.py"/>')[0]["opaque"]
    assert tree.processes('<include file="inner.py"/>', python=True)[0]["name"] == "inner"


def test_a_file_is_a_new_module_that_cannot_import_its_neighbours(py, tree):
    assert py.text("__name__ + ' ' + __file__") == f"python_launch_file {tree.folder}/main.py"
    tree.write("sub/neighbour.py", "")
    py.write("sub/inner.py", "import neighbour\n[]")
    assert "'neighbour' is not found" in py.error("[IncludeLaunchDescription('sub/inner.py')]").message


def test_the_command_line_is_in_sys_argv(py):
    assert py.text("' '.join(sys.argv[:2] + sys.argv[3:])", args={"a": "1"}) == "ros2 launch a:=1"


def test_os_environ_is_the_launch_environment_and_a_group_restores_it(py):
    py.write("inner.py", "os.environ['SEEN'] = os.environ.get('A', 'no')\n[N('inner')]")
    inner, after = py.processes(
        "[GroupAction([SetEnvironmentVariable('A', 'yes'), IncludeLaunchDescription([V('f')])]), N('after')]",
        args={"f": "inner.py"},
    )
    assert (inner["env"], after["env"]) == ({"A": "yes", "SEEN": "yes"}, {})


def test_the_look_ahead_runs_a_file_under_a_false_condition_and_again_when_it_is_reached(py):
    py.write("count.py", "os.environ['RUNS'] = os.environ.get('RUNS', '') + 'x'\n[]")
    py.write("broken.py", "1 / 0\n[]")
    skipped = "IncludeLaunchDescription('%s.py', condition=IfCondition('0'))"
    assert py.processes(f"[{skipped % 'count'}, {skipped % 'broken'}, N('n')]")[0]["env"] == {"RUNS": "x"}
    assert py.processes("[IncludeLaunchDescription('count.py'), N('n')]")[0]["env"] == {"RUNS": "xx"}


def test_required_arguments_are_found_by_looking_ahead(py, tree):
    py.write("inner.py", "[DeclareLaunchArgument('robot')]")
    tree.write("inner.xml", '<arg name="robot"/>')
    for file in ("inner.py", "inner.xml"):
        assert py.error(f"[IncludeLaunchDescription('{file}')]", RequiredArgumentError).name == "robot"
        error = py.error("[IncludeLaunchDescription(V('f'))]", UnpassedArgumentError, args={"f": file, "robot": "r"})
        assert error.hint == "add 'robot' to the launch_arguments of the include"
    assert (
        py.names("[OpaqueFunction(function=lambda _: [DeclareLaunchArgument('a')], condition=IfCondition('0'))]") == []
    )


def test_a_function_runs_in_its_turn_and_shares_the_variables(py):
    body = """
        def step(context, word):
            seen = context.launch_configurations
            seen['later'] = word + seen['early'] + seen['ros_namespace'][1:]
            seen['global_params'].append(('b', 2))
            return [N(f"got_{dict(seen['global_params'])['a']}_{seen['ros_remaps'][0][1]}")]
        settings = [SetLaunchConfiguration('early', 'e'), PushRosNamespace('ns')]
        settings += [SetParameter('a', 1), SetRemap('x', 'y')]
        [*settings, OpaqueFunction(function=step, args=['w']), N(V('later'))]
    """
    first, second = py.processes(body)
    assert (first["name"], second["name"]) == ("got_1_y", "wens")
    assert second["parameters"] == [{"name": "a", "value": 1}, {"name": "b", "value": 2}]


def test_a_process_or_an_include_that_is_reached_twice_fails(py):
    py.write("inner.py", "[N('n')]")
    for action in ("N('n')", "IncludeLaunchDescription('inner.py')"):
        assert py.error(f"action = {action}\n[action, action]").message == "this Node is reached twice"


def test_launch_arguments_are_pairs_that_are_set_in_order_and_stay_set(py):
    py.write("inner.py", "[]")
    include = "IncludeLaunchDescription('inner.py', launch_arguments=%s)"
    assert py.text("V('a')", include % "[('b', 'x'), ('a', V('b'))]" + ", ") == "x"
    assert py.error(f"[{include % {'ab': 'x'}}]").hint == "add .items()"


@pytest.mark.parametrize(
    ("file", "source"),
    [
        ("inner.py", "PythonLaunchDescriptionSource([HERE, '/inner.py'])"),
        ("inner.py", "ThisLaunchFileDir() / 'inner.py'"),
        ("inner.launch", "AnyLaunchDescriptionSource('inner.launch')"),
        ("inner.xml", "__import__('launch_xml').launch_description_sources.XMLLaunchDescriptionSource('inner.xml')"),
        ("inner.xml", "LaunchDescriptionSource(get_launch_description_from_any_launch_file('inner.xml'))"),
        ("inner.py", "LaunchDescriptionSource(LaunchDescription([N(V('a'))]))"),
    ],
)
def test_each_kind_of_source(py, tree, file, source):
    xml = '<node pkg="p" exec="e" name="$(var a)"/>'
    tree.write(file, xml if file.endswith(".xml") else py.source("[N(V('a'))]").encode())
    assert py.names(f"[IncludeLaunchDescription({source}, launch_arguments=[('a', 'x')])]") == ["x"]


def test_xml_sees_what_an_included_python_file_sets(py, tree):
    py.write("inner.py", "[SetParameter('use_sim_time', True), DeclareLaunchArgument('n', default_value='x')]")
    [node] = tree.processes('<include file="inner.py"/><node pkg="p" exec="e" name="$(var n)"/>', python=True)
    assert (node["name"], node["parameters"]) == ("x", [{"name": "use_sim_time", "value": True}])


def test_a_class_can_be_imported_from_the_module_of_its_name(py):
    imports = "from launch.substitutions.launch_configuration import LaunchConfiguration as A; import launch_ros"
    assert py.names(f"{imports}\n[launch_ros.actions.node.Node(executable='e', name=A('x', default='y'))]") == ["y"]


def test_the_arguments_are_listed_with_defaults_as_written_and_choices(py, tree):
    tree.write("inner.xml", '<arg name="rate" default="5"/>')
    path = py.write(
        "main.py",
        """
        robot = DeclareLaunchArgument('robot', choices=['a', 'b'], description='which')
        model = DeclareLaunchArgument('model', default_value=FindPackageShare('p') / [V('robot'), '.urdf'])
        [robot, model, IncludeLaunchDescription(HERE + '/inner.xml')]
        """,
    )
    found = [(*it[:4], it.place.line) for it in list_arguments(path, Inputs(tree, {}), None, python=True)]
    assert found == [
        ("robot", None, "which", ("a", "b"), 1),
        ("model", "$(find-pkg-share p)/$(var robot).urdf", None, (), 2),
        ("rate", "5", None, (), 1),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "latin-1"])
def test_a_file_is_decoded_as_python_does(py, tree, encoding):
    text = "# coding: latin-1\n" * (encoding == "latin-1") + py.source("[ExecuteProcess(cmd=['é'])]")
    assert tree.processes(text.replace("\n", "\r\n").encode(encoding), name="a b é.py", python=True)[0]["cmd"] == ["é"]


def test_importing_a_module_keeps_the_function_of_its_name(py):
    imports = "import launch.utilities.perform_substitutions; from launch.utilities import perform_substitutions as run"
    assert py.names(f"{imports}\n[N(run(None, [TextSubstitution(text='a')]))]") == ["a"]


def test_a_keyword_of_old_releases_gets_a_hint(py):
    assert py.error("[Node(executable='e', node_name='n')]").hint == "since Foxy it is 'name'"
