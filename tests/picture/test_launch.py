import json

FILES = {
    "top.launch.xml": """<launch><group><push_ros_namespace namespace="left"/>
        <include file="$(dirname)/inner.launch.xml"/></group><executable cmd="/bin/echo $(var word)"/></launch>""",
    "inner.launch.xml": """<launch><node_container pkg="p" exec="e" name="box" namespace="">
        <composable_node pkg="p" plugin="p::C" name="c"/></node_container>
        <timer period="2"><node pkg="p" exec="late"/></timer>
        <include file="$(dirname)/$(var inner)"/></launch>""",
    "other.launch.py": "",
}


def outline(result):
    data = json.loads(result.stdout)
    depths = {0: 0}
    for edge in data["edges"]:
        depths[edge["to"]] = depths[edge["from"]] + 1
    return [(depths[node["id"]], node["kind"], node["name"], *node["details"]) for node in data["nodes"]]


def test_files_namespaces_and_processes(rosxml, write):
    write(FILES)
    result = rosxml("graph", "top.launch.xml", "word:=hi", "inner:=other.launch.py", "--format", "json")
    assert result.returncode == 0
    assert outline(result) == [
        (0, "file", "top.launch.xml"),
        (1, "file", "inner.launch.xml"),
        (2, "namespace", "/left"),
        (3, "container", "box", "p/e"),
        (4, "composable", "c", "p::C"),
        (3, "opaque include", "other.launch.py", "not followed"),
        (1, "executable", "echo", "echo hi"),
        (3, "node", "late", "p", "after 2 s"),  # a timer keeps the namespace of its group
    ]


def test_a_tree_with_an_error_is_drawn_as_far_as_it_goes(rosxml, write):
    write(FILES)
    result = rosxml("graph", "top.launch.xml", "word:=hi", "--format", "json")
    assert result.returncode == 1
    assert "inner.launch.xml:4: error:" in result.stderr
    assert outline(result)[-2:] == [(3, "node", "late", "p", "after 2 s"), (2, "error", "inner.launch.xml:4")]
