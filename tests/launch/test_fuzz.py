"""Any input gives a result or a diagnostic with a line, and a ROS 2 result survives flattening."""

import os
from xml.sax.saxutils import quoteattr

import pytest
from findings import findings_of_plan
from hypothesis import given, settings
from hypothesis import strategies as st

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.resolve import write_plan

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "100"))
NOISE = [*"$() '\"\\/[]{},:#~*.-0aé\t\n", "$(", "1", "true", "1e999", "pkg", "deg(", "!!", "&a", "*a", "=="]
CALLS = {
    "ros1": "arg env optenv find anon dirname eval",
    "ros2": "var env eval if not and equals anon command find-exec find-pkg-share file-content param string-join",
    "ros2-draft": "var env find-pkg find-exec dirname",
}
BODIES = {
    "ros1": [
        "<param name={0} value={1}/>",
        '<param name="p" type="yaml" value={0}/>',
        '<node pkg="p" type="t" name={0} ns={1} args={1}><param name={1} value={0}/></node>',
        '<arg name="b" value={0}/><rosparam subst_value="true" param={1}>$(arg b)</rosparam>',
        "<group if={0}><remap from={1} to={1}/></group><include file={1}/>",
        '<machine name={0} address="a" timeout={1} ssh-port={0}/><param name="p" textfile={1}/>',
    ],
    "ros2": [
        "<executable cmd={0} launch-prefix={1}/>",
        '<node exec="e" args={0}><param name="p" value={1}/></node>',
        '<node exec="e" namespace={0}><param name="p" value={1} value-sep=","/><param from={1}/></node>',
        '<set_parameter name="a" value={0}/><append_env name="A" value={1}/><node exec="$(param a)"/>',
        "<timer period={0}><log message={1}/></timer><include file={1} if={0}/>",
        "<for_each values={0}><node exec={1}/></for_each>",
    ],
    "ros2-draft": [
        '<node package="p" executable="e" args={0}><param name="p" value={1} sep=","/></node>',
        '<group ns={0}><node package="p" executable="e"><params ns={1} from={1}/></node></group>',
    ],
}


def texts(dialect):
    def calls(inner):
        argument = st.tuples(st.sampled_from(["", "", "'", '"']), inner).map(lambda pair: pair[1].join([pair[0]] * 2))
        words = st.tuples(st.sampled_from(CALLS[dialect].split()), st.lists(argument, max_size=3))
        call = words.map(lambda pair: f"$({' '.join([pair[0], *pair[1]])})")
        return st.lists(call | inner, min_size=1, max_size=3).map("".join)

    return st.recursive(st.sampled_from(["a", "1", "pkg"]) | st.sampled_from(NOISE), calls, max_leaves=6)


@pytest.mark.parametrize("dialect", BODIES)
@settings(max_examples=EXAMPLES)
@given(data=st.data())
def test_substitutions(tree, dialect, data):
    tree.packages["pkg"], tree.env["a"] = "/share/pkg", "x y"
    attributes = [quoteattr(data.draw(texts(dialect))) for _ in range(2)]
    body = data.draw(st.sampled_from(BODIES[dialect])).format(*attributes)
    options = {"dialect": dialect, "args": {"a": "1"}}
    try:
        plan = tree.plan(body, **options)
        outputs = [write_plan(plan, form) for form in ("xml", "json", "tree")]
    except RosxmlError as error:
        assert error.place.line
        return
    assert not any(plan.launch_time.tokens_in(text) for text in (*outputs, *map(str, findings_of_plan(plan))))
    if dialect != "ros1":
        tree.round_trip(body, **options)


@settings(max_examples=EXAMPLES)
@given(
    st.recursive(
        st.sampled_from(
            ["a", "$(var a)", "1", "null", "true", "[]", "{}", "2024-01-31", "!!set {a}", "!!pairs [a: b]"]
        ),
        lambda inner: (
            st.lists(inner, max_size=2).map(lambda items: f"[{', '.join(items)}]")
            | st.dictionaries(
                st.sampled_from(["node", "exec", "param", "name", "value", "type", "group", "children", "arg", "<<"]),
                inner,
                max_size=3,
            ).map(lambda items: "{" + ", ".join(f"{key}: {value}" for key, value in items.items()) + "}")
        ),
    ),
    st.sampled_from(
        ["%s", "[{node: %s}]", "[{node: {exec: e, param: [%s]}}]", "[{node: {exec: e, param: [{name: p, value: %s}]}}]"]
    ),
)
def test_yaml_structure(tree, text, frame):
    try:
        plan = tree.plan("launch: " + frame % text, name="main.yaml", args={"a": "1"})
    except RosxmlError as error:
        assert error.place.line
    else:
        assert write_plan(plan).endswith("</launch>\n")
