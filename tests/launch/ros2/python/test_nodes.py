import pytest

ONE = {"v": "1"}


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("'1'", "1"),
        ("V('v')", 1),
        ("TextSubstitution(text='')", ""),
        ("TextSubstitution(text='a\\nb #c')", "a b"),
        ("ParameterValue(TextSubstitution(text='a: b #c'), value_type=str)", "a: b #c"),
        ("ParameterValue(V('v'), value_type=float)", 1.0),
        ("ParameterValue([[V('v')], 2.0], value_type=list[float])", [1.0, 2.0]),
        ("[V('v'), V('v')]", 11),
        ("[[V('v')], [V('v')]]", [1, 1]),
        ("('1', 'true')", ["1", "true"]),
        ("[1, 2.5]", [1.0, 2.5]),
        ("__import__('http').HTTPStatus.OK", 200),
    ],
)
def test_the_value_of_a_parameter(py, expression, value):
    assert repr(py.value(expression, args=ONE)) == repr(value)


@pytest.mark.parametrize("expression", ["[]", "None", "__import__('pathlib').Path('a')", "[1, 'x']"])
def test_what_a_parameter_cannot_hold(py, tree, expression):
    assert tree.where(py.error(f"[N('n', parameters=[{{'x': {expression}}}])]").place) == "main.py:1"


def test_a_description_that_is_no_yaml_string_names_the_fix(py):
    error = py.error("[N('n', parameters=[{'robot_description': TextSubstitution(text='<a>b: c</a>')}])]")
    assert "ParameterValue(..., value_type=str)" in error.hint
    assert error.notes == ["in the parameter 'robot_description'"]


def test_dictionaries_become_leaves_and_all_else_is_a_file(py, tree):
    path = tree.write("1.yaml", "")
    items = "{'a': {'b': 1, V('v'): 2}, 'c': {}}, Parameter('d', 3), [HERE, '/', V('v'), '.yaml'], 'absent.yaml'"
    [node] = py.processes(f"[N('n', parameters=[{items}, __import__('pathlib').Path(HERE, '1.yaml')])]", args=ONE)
    values = [{"name": name, "value": value} for name, value in [("a.b", 1), ("a.1", 2), ("d", 3)]]
    assert node["parameters"] == [*values, {"file": path}, {"file": path}]
    assert node["missing_parameter_files"] == ["absent.yaml"]


def test_a_parameter_file_object_is_evaluated_once(py, tree):
    tree.write("1", ""), tree.write("2", "")
    body = "both = [ParameterFile(V('v')), V('v')]\n"
    body += "[N('a', parameters=both), SetLaunchConfiguration('v', '2'), N('b', parameters=both)]"
    assert py.processes(body, args=ONE)[1]["parameters"] == [{"file": "1"}, {"file": "2"}]


def test_a_generated_parameter_file_is_in_the_plan_and_not_on_the_disk(py, tree):
    body = """
        import tempfile
        with tempfile.NamedTemporaryFile('w', delete=False) as file: file.write('n: {ros__parameters: {a: $(var v)}}')
        [N('n', parameters=[ParameterFile(file.name, allow_substs=True)])]
    """
    assert py.processes(body, args=ONE)[0]["parameters"] == [{"content": {"n": {"ros__parameters": {"a": 1}}}}]
    assert not list((tree.folder / "tmp").iterdir())


def test_containers_and_composable_nodes(py):
    parts = """
        part = lambda **options: [ComposableNode(package='p', plugin='P', **options)]
        box = ComposableNodeContainer(package='p', executable='e', name='box', namespace='/far',
                                      composable_node_descriptions=part())
        load = lambda target, **options: LoadComposableNodes(target_container=target,
                                                             composable_node_descriptions=part(**options))
        """
    actions = "[PushRosNamespace('near'), box, load(box, name='a'), load('box'), load('x', condition=IfCondition('0'))]"
    found = [(it["name"], it["namespace"], it["container"]) for it in py.processes(parts + actions)[1:]]
    assert found == [(None, "/near", "/far/box"), ("a", "/near", "/far/box"), (None, "/near", "box")]
    assert "has not run" in py.error(parts + "[load(box), box]").message


def test_env_replaces_the_environment_and_additional_env_adds_to_it(py, tree):
    tree.env = {"OLD": "1", "SAME": "1"}
    replaced, added = py.processes("[N('a', env={'NEW': '2', 'SAME': '1'}), N('b', additional_env={'NEW': '2'})]")
    assert (replaced["env"], added["env"]) == ({"OLD": None, "NEW": "2"}, {"NEW": "2"})


def test_the_options_of_a_node(py):
    options = (
        "output='screen', respawn=V('v'), respawn_delay=2, on_exit=Shutdown(), arguments=['a b'], ros_arguments=['-x']"
    )
    [node] = py.processes(f"[N('n', {options})]", args=ONE)
    assert node["options"] == {"output": "screen", "respawn": "true", "respawn_delay": "2.0", "on_exit": "shutdown"}
    assert node["arguments"] == ["a b", "--ros-args", "-x"]


def test_groups(py):
    group = "GroupAction([N(V('v', default='gone'), namespace=V('k'))], launch_configurations={'k': V('v')}, %s)"
    nodes = py.processes(f"[{group % 'scoped=False'}, {group % 'forwarding=False'}, N(V('k'))]", args={"v": "a"})
    assert [(node["name"], node["namespace"]) for node in nodes] == [("a", "/a"), ("gone", "/a"), ("a", None)]
    pushed = (
        "PushLaunchConfigurations(), UnsetLaunchConfiguration('v'), N(V('v', default='x')), PopLaunchConfigurations()"
    )
    assert py.names(f"[{pushed}, N(V('v'))]", args={"v": "a"}) == ["x", "a"]


def test_the_actions_of_later_releases(py):
    loops = (
        "ForLoop('2', function=lambda i: [N(f'n{i}')]), ForEach('{name: a};{name: b}', function=lambda name: [N(name)])"
    )
    flag = "DeclareBooleanLaunchArgument('f', default_value=True), N(V('f'))"
    assert py.names(f"[{loops}, LogWarning(msg='hi'), {flag}]") == ["n0", "n1", "a", "b", "True"]
