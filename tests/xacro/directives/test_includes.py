import pytest
from templates import inside, robot

from colcon_rosxml import xacro

PACKAGE = "<package format='3'><name>{}</name></package>"


def include(filename, options=""):
    return f'<xacro:include filename="{filename}" {options}/>'


def test_a_relative_path_starts_beside_the_including_file(expand):
    files = {"sub/a.xacro": include("b.xacro"), "sub/b.xacro": "<b/>", "c.xacro": "<c/>"}
    assert expand(include("sub/a.xacro") + include("c.xacro"), files) == "<b/><c/>"


def test_in_a_macro_it_starts_beside_the_calling_file(expand, refusal):
    files = {"kit/kit.xacro": f'<xacro:macro name="m">{include("bell.xacro")}</xacro:macro>', "kit/bell.xacro": "<k/>"}
    body = include("kit/kit.xacro") + "<xacro:m/>"
    assert refusal(body, files).hint.startswith("kit/bell.xacro lies beside the macro's definition")
    assert expand(body, files | {"bell.xacro": "<top/>"}) == "<top/>"


def test_globs_are_sorted_and_may_match_nothing(expand):
    assert expand(include("p/*.xacro") + include("none/*"), {"p/b.xacro": "<b/>", "p/a.xacro": "<a/>"}) == "<a/><b/>"
    assert expand.warnings == ["no file matches 'none/*'"]


@pytest.mark.parametrize("filename", ["rev[2]/seat.xacro", "rev[2]/*.xacro"])
def test_a_pattern_that_matches_nothing_is_tried_as_a_path(expand, filename):
    assert expand(include(filename), {"rev[2]/seat.xacro": "<seat/>"}) == "<seat/>"


def test_brackets_in_the_path_of_the_workspace_are_no_pattern(write):
    body = include("a.xacro") + include("$(find p)/sub/[b]*.xacro") + include("gone.xacro", 'optional="true"')
    files = {"main.xacro": robot(body), "a.xacro": robot("<a/>"), "sub/b1.xacro": robot("<b/>")}
    folder = write({f"ws [old]/{name}": text for name, text in files.items()}) / "ws [old]"
    result = xacro.expand(folder / "main.xacro", packages={"p": folder})
    assert (inside(result.xml), result.warnings) == ("<a/><b/>", ())


def test_a_missing_file_is_an_error_unless_optional(expand, refusal):
    assert expand(include("gone.xacro", 'optional="true"') + "<a/>") == "<a/>"
    error = refusal("\n" + include("weel.xacro"), {"wheel.xacro": ""})
    assert (error.message, error.place.line, error.hint) == (
        "no such file: weel.xacro",
        2,
        "did you mean 'wheel.xacro'?",
    )


def test_a_namespace_keeps_its_properties_and_macros(expand):
    part = '<xacro:property name="p" value="${q + 1}"/><xacro:macro name="m"><v>${p}</v></xacro:macro>'
    body = '<xacro:property name="q" value="1"/><xacro:property name="p" value="9"/>' + include("n.xacro", 'ns="n"')
    assert expand(body + "<xacro:n.m/><w>${p}${n.p}${n['p']}</w>", {"n.xacro": part}) == "<v>2</v><w>922</w>"


def test_a_namespace_does_not_see_the_macros_around_it(refusal):
    body = '<xacro:macro name="m"/>' + include("n.xacro", 'ns="n"')
    assert "'m' is not defined" in refusal(body, {"n.xacro": "<xacro:m/>"}).message


def test_the_prefix_counts_whatever_its_uri_and_declarations_are_lifted(write):
    part = '<x xmlns:xacro="http://ros.org/other" xmlns:p="not a uri"><xacro:if value="1"><p:a/></xacro:if></x>'
    folder = write({"main.xacro": robot(include("part")), "part": part})
    assert '<robot name="r" xmlns:p="not a uri">\n  <p:a/>' in xacro.expand(folder / "main.xacro").xml


def test_root_attributes_may_use_what_the_file_defines(write):
    root = ' name="$(arg model)_${size}"'
    body = '<xacro:arg name="model" default="skiff"/><xacro:property name="size" value="2"/>'
    folder = write({"part.xacro": robot(body, root), "main.xacro": robot(include("part.xacro"), root)})
    assert '<robot name="skiff_2"/>' in xacro.expand(folder / "main.xacro").xml


def test_find_works_with_nothing_sourced(write):
    main = robot(include("$(find boat)/oar.xacro") + include("$(find sail)/jib.xacro"))
    files = {
        "boat/package.xml": PACKAGE.format("boat"),
        "boat/urdf/main.xacro": main,
        "boat/oar.xacro": robot("<oar/>"),
    }
    files |= {"rigging/package.xml": PACKAGE.format("sail"), "rigging/jib.xacro": robot("<jib/>")}
    folder = write({f"ws/src/{name}": text for name, text in files.items()})
    assert inside(xacro.expand(folder / "ws/src/boat/urdf/main.xacro").xml) == "<oar/><jib/>"


def test_a_uri_gets_the_right_spelling_as_a_hint(refusal):
    error = refusal('<xacro:include filename="package://crane/urdf/paint.xacro"/>')
    assert error.hint == 'write filename="$(find crane)/urdf/paint.xacro"'
