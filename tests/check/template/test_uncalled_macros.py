RULE = "macro-never-called"
MACROS = """<xacro:macro name="body"><link name="a"/><xacro:eye/></xacro:macro>
    <xacro:macro name="eye"><link name="eye"/></xacro:macro>"""
LAUNCH = """<launch><let name="d" value="$(command 'xacro $(find-pkg-share bot)/r.urdf.xacro')"/></launch>"""


def test_a_robot_that_is_loaded_gets_one_finding(in_package):
    [finding] = in_package(RULE, {"r.urdf.xacro": MACROS, "a.launch.xml": LAUNCH})
    assert finding.message == "the robot 'r' has no link, because nothing calls 'body'"
    assert [it for it in in_package.all if it.severity == "error"] == [finding]


def test_a_library_is_left_alone(in_package):
    assert in_package(RULE, {"r.urdf.xacro": MACROS}) == []
