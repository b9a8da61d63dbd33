import tempfile

import pytest
import yaml

from colcon_rosxml.launch.plan import Parameter
from colcon_rosxml.launch.resolve import flattening_remarks, write_plan

GENERATE = "import tempfile; file = tempfile.NamedTemporaryFile('w', delete=False); file.write({!r}); file.close()\n"
HANDLER = "N('a', on_exit=[N(V('later'))])"


def flattened(tree, plan):
    return tree.plan(write_plan(plan), name="flat.xml", dialect="ros2", python=True)


def test_the_flat_file_has_the_plan_of_the_python_file(py, tree):
    body = """
        node = N('n', parameters=[{'a': '1', 'b': [0.5], 'c': '$(x) "y"'}],
                 arguments=['a b', ''], remappings=[('a', 'b')])
        late = TimerAction(period=1.0, actions=[ExecuteProcess(cmd=['echo', Command('date')], output='screen')])
        settings = [SetEnvironmentVariable('A', '1'), PushRosNamespace('ns'), SetParameter('g', True)]
        [*settings, node, LogInfo(msg='hi'), late]
    """
    assert "include" not in tree.round_trip(py.source(body), name="main.py", python=True)


def test_a_generated_file_is_inlined_with_the_types_that_rcl_gives(py, tree):
    text = "/**: {ros__parameters: {a: 1e-3}}\nns: {n: {ros__parameters: {b: {c: [y, N]}, d: '1'}}}\n"
    text += "ns/m: {ros__parameters: {e: 1}}"
    plan = py.plan(GENERATE.format(text) + "[PushRosNamespace('ns'), N('n', parameters=[file.name]), N('m')]")
    values = [("a", 0.001), ("b.c", [True, False]), ("d", "1")]
    assert next(flattened(tree, plan).processes()).parameters == tuple(Parameter(*pair) for pair in values)


def test_values_for_a_node_inside_the_process_stay_a_file_that_launch_writes(py, tree, monkeypatch):
    text = 'n: {ros__parameters: {a: 1}}\nmap: {map: {ros__parameters: {b: "it\'s $(x) \\\\ é"}}}'
    flat = flattened(tree, py.plan(GENERATE.format(text) + "[N('n', parameters=[file.name])]"))
    own, rest = next(flat.processes()).parameters
    assert own == Parameter("a", 1)
    monkeypatch.setattr(tempfile, "tempdir", str(tree.folder))
    with open(eval(flat.launch_time.held[rest.path].arguments[0]), encoding="utf-8") as file:
        assert yaml.safe_load(file) == {"/map/map": {"ros__parameters": {"b": "it's $(x) \\ é"}}}


@pytest.mark.parametrize(
    ("action", "what"),
    [
        (HANDLER, "an event handler"),
        ("ExecuteProcess(cmd=['cat', __import__('tempfile').mktemp()])", "a file that the code writes"),
    ],
)
def test_what_xml_cannot_say_is_an_error_in_the_top_file(py, tree, action, what):
    error = tree.error(py.source(f"pass\n[{action}]"), name="main.py", python=True, args={"later": "b"})
    assert (error.message.endswith(what), tree.where(error.place)) == (True, "main.py:2")


def test_an_included_file_with_a_handler_stays_an_include_and_its_handler_keeps_its_variables(py, tree):
    py.write("inner.py", f"[{HANDLER}]")
    actions = "IncludeLaunchDescription(HERE + '/inner.py'), SetLaunchConfiguration('later', 'b'), N('c')"
    plan = py.plan(f"[AppendEnvironmentVariable('A', 'x'), {actions}, TimerAction(period=1.0, actions=[N('d')])]")
    [note] = flattening_remarks(plan)
    assert (note.severity, tree.where(note.place)) == ("note", "inner.py:1")
    found = [(it.name, it.environment.differences) for it in flattened(tree, plan).processes()]
    assert found == [(name, (("A", "x"),)) for name in "acdb"]


def test_a_python_file_that_is_not_run_gets_a_warning(py, tree):
    py.write("inner.py", "[]")
    [warning] = flattening_remarks(tree.plan('<include file="inner.py"/>'))
    assert (warning.severity, warning.name) == ("warning", "python-not-followed")


def test_the_tree_shows_what_a_process_waits_for(py):
    assert "node b: p/e  (OnProcessExit a)" in write_plan(py.plan(f"[{HANDLER}]", args={"later": "b"}), "tree")
