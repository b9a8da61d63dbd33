import pytest

RULE = "dead-path"


def robot_with(text, on=0):
    body = f'<link name="a"><xacro:if value="{on}">\n{text}</xacro:if></link>'
    return {"r.urdf.xacro": body, "meshes/cabin.stl": "", "part.xacro": ""}


def mesh(path):
    return f'<visual><geometry><mesh filename="{path}"/></geometry></visual>'


@pytest.mark.parametrize(
    "text",
    [
        mesh("package://bot/meshes/cabn.stl"),
        mesh("file://$(find bot)/meshes/cabn.stl"),
        "<uri>$(find bot)/meshes/cabn.stl</uri>",
        "${xacro.load_yaml('$(find bot)/meshes/cabn.stl')}",
    ],
)
def test_a_missing_file_in_a_branch_that_is_off(in_package, text):
    [finding] = in_package(RULE, robot_with(text))
    assert (finding.place.line, finding.message) == (2, "there is no file package://bot/meshes/cabn.stl")
    assert finding.hint == "did you mean 'cabin.stl'?"


def test_a_missing_folder_is_one_finding(in_package):
    [finding] = in_package(RULE, robot_with(mesh("package://bot/cad/a.stl") + mesh("package://bot/cad/old/b.stl")))
    assert (finding.message, finding.notes) == ("there is no folder package://bot/cad", ("this concerns a.stl, b.stl",))


@pytest.mark.parametrize(
    "text",
    [
        mesh("package://bot/meshes/cabin.stl"),
        mesh("package://bot/meshes/${name}.stl"),
        mesh("package://bot/meshes/v1.2/${name}"),
        mesh("package://elsewhere/meshes/a.stl"),
        f"<!-- {mesh('package://bot/a.stl')} -->",
        '<xacro:include filename="$(find bot)/site.xacro" optional="true"/>',
        "<uri>$(find bot)/r.urdf</uri>",
    ],
)
def test_what_is_no_dead_path(in_package, text):
    assert in_package(RULE, robot_with(text)) == []


def test_a_mistake_that_the_expansion_meets_is_reported_once(in_package):
    in_package(RULE, robot_with(mesh("package://bot/meshes/cabn.stl"), on=1))
    assert [it.name for it in in_package.all] == ["missing-mesh"]
