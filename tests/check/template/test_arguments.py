import pytest


def test_arguments_that_are_never_read(findings):
    body = '<xacro:arg name="tyre" default="road"/>$(arg tyre)\n<xacro:property name="axles" value="2"/>'
    tire, axles = findings(body, args={"tire": "mud", "axles": "3", "tyre": "x"})
    assert (tire.name, tire.hint) == ("unused-argument", "did you mean 'tyre'?")
    assert (axles.place.line, axles.hint.startswith("'axles' is a property")) == (2, True)


HEIGHT = '<xacro:arg name="height" default="40"/>'
MAST = '<xacro:macro name="mast" params="height:=10"><link name="m${height}"/></xacro:macro>'


def test_a_value_that_is_not_passed_on(in_package):
    [finding] = in_package("dropped-argument", {"r.urdf.xacro": f"{MAST}\n{HEIGHT}<xacro:mast/>"})
    assert (finding.severity, finding.place.line) == ("warning", 2)
    assert finding.hint == 'pass it on: <xacro:mast height="$(arg height)"/>'


def test_an_argument_that_nothing_wants_is_a_note(in_package):
    [finding] = in_package("dropped-argument", {"r.urdf.xacro": f"{HEIGHT}<!-- $(arg height) -->"})
    assert finding.severity == "note"


@pytest.mark.parametrize(
    "use",
    [
        "$(arg height)",
        "${xacro.arg('height')}",
        "$(eval height * 2)",
        "$(arg ${name})",
        "${xacro.arg(name)}",
        '<xacro:include filename="reader.xacro"/>',
        '<xacro:include filename="$(find elsewhere)/a.xacro"/>',
        '<xacro:include filename="$(env EXTRAS)"/>',
    ],
)
def test_an_argument_that_may_be_read_in_a_branch_that_is_off(in_package, use):
    files = {"r.urdf.xacro": f'{HEIGHT}<xacro:if value="0">{use}</xacro:if>', "reader.xacro": "$(arg height)"}
    assert in_package("dropped-argument", files) == []


def test_an_argument_that_the_including_file_reads(in_package):
    files = {"r.urdf.xacro": '<xacro:include filename="a.xacro"/>$(arg height)', "a.xacro": HEIGHT}
    assert in_package("dropped-argument", files) == []
