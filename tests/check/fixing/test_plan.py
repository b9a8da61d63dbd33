import subprocess

import pytest
from findings import cmake, manifest, python_launch
from templates import XML_SAVED_AS

from colcon_rosxml.check.fixing.manifest_text import with_edit
from colcon_rosxml.check.fixing.plan import plan_fixes
from colcon_rosxml.core.diagnostics import Edit

USES = {"boat/a.launch.py": python_launch("FindPackageShare('mast')")}
HEAD = '<name>boat</name><version>1.0.0</version><maintainer email="a@example.com">Ä</maintainer><license>MIT</license>'
HEAD += "<description>Not <depend>this</depend></description>"
MAST = "<exec_depend>mast</exec_depend>"
TYPE = "<build_type>ament_cmake</build_type>"


def package(body):
    return f'<package format="3">\n\t{HEAD}\n{body}</package>'


def fixed(sources, text, files=USES):
    sources({"boat/package.xml": text, **files})
    for change in plan_fixes(sources.all, ["."]).changes:
        change.write()
    assert sources({}) == []
    return (sources.root / "boat/package.xml").read_bytes()


@pytest.mark.parametrize(
    "body",
    [
        "\t<exec_depend>a</exec_depend>\n[\tMAST\n]\t<exec_depend>z</exec_depend>\n",
        "\t<exec_depend>z</exec_depend>\n\t<exec_depend>a</exec_depend> <!-- why -->\n[\tMAST\n]",
        "\t<depend>z</depend>\n[\tMAST\n]\n\t<test_depend>t</test_depend>\n",
        "\t<!--\n\t<exec_depend>a</exec_depend>\n\t-->\n[\tMAST\n]",
        "[\tMAST\n]\t<export>\n\t\t<depend>a</depend>\n\t</export>\n",
        "<depend>a</depend>[MAST]",
        "\t<depend condition='a > b'>a</depend> <!-- x --> <!-- y -->\n[\tMAST\n]\t<url>a & é</url>\n",
    ],
)
def test_where_a_dependency_goes(body):
    before, added, after = body.replace("MAST", MAST).replace("]", "[").split("[")
    assert with_edit(package(before + after), Edit("package.xml", "exec_depend", "mast")) == package(
        before + added + after
    )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", f"\t<export>\n\t\t{TYPE}\n\t</export>\n"),
        ("\t<export>\n\t\t<a/>\n\t</export>\n", f"\t<export>\n\t\t<a/>\n\t\t{TYPE}\n\t</export>\n"),
        ("\t<export/>\n", f"\t<export>{TYPE}</export>\n"),
    ],
)
def test_where_the_build_type_goes(before, after):
    assert with_edit(package(before), Edit("package.xml", "build_type", "ament_cmake")) == package(after)


def test_a_rosbuild_manifest():
    text = '<package>\n <depend package="a"/>\n{} <depend package="z"/>\n</package>'
    assert with_edit(text.format(""), Edit("manifest.xml", "depend", "m")) == text.format(' <depend package="m"/>\n')


CATKIN = "\t<buildtool_depend>catkin</buildtool_depend>\n"
BRANCH = 'if("$ENV{ROS_VERSION}" STREQUAL "1")\ninclude(ros1.cmake)\n'


@pytest.mark.parametrize(
    ("body", "script", "is_said", "is_fixed"),
    [
        ("", cmake("# catkin_package()"), True, True),
        (CATKIN, cmake(), True, False),
        (CATKIN, cmake(end=BRANCH + "else()\nament_package()\nendif()"), False, False),
        ("", cmake(end=BRANCH + "else()\nament_package()\nendif()"), True, False),
        ("", cmake(BRANCH + "return()\nendif()"), True, False),
        ("", cmake("find_package(catkin QUIET)"), False, False),
    ],
)
def test_a_package_that_may_build_with_catkin_keeps_its_build_type(sources, body, script, is_said, is_fixed):
    assert bool(sources({"boat/package.xml": package(body), "boat/CMakeLists.txt": script})) == is_said
    assert [TYPE in it.after for it in plan_fixes(sources.all, ["."]).changes] == [True] * is_fixed


@pytest.mark.parametrize("save", XML_SAVED_AS.values(), ids=XML_SAVED_AS)
def test_the_file_stays_saved_as_it_was(sources, save):
    assert fixed(sources, save(package(""))) == save(package(f"\t{MAST}\n"))


def test_a_link_and_the_permissions_stay(sources):
    real, link = sources.root / "boat/ros2.txt", sources.root / "boat/package.xml"
    link.rename(real).chmod(0o640)
    link.symlink_to(real.name)
    assert MAST.encode() in fixed(sources, package(""))
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o640


def test_two_lines_that_together_close_a_cycle(sources):
    files = {"mast/package.xml": manifest("mast"), "mast/a.launch.py": python_launch("FindPackageShare('boat')")}
    assert len(sources({"boat/package.xml": package(""), **USES, **files})) == 2
    assert all("this would close a cycle" in finding.hint for finding in sources.all)
    assert MAST.encode() in fixed(sources, package(""))
    assert (sources.root / "mast/package.xml").read_text() == manifest("mast")


def test_a_name_that_may_be_wrong_is_not_added(sources):
    plugin = "c: {ros__parameters: {type: sway_damper/Damper}}"
    assert len(sources({"boat/a.launch.py": python_launch("FindPackageShare('xacor')"), "boat/c.yaml": plugin})) == 2
    assert plan_fixes(sources.all, ["."]).changes == []


def test_only_edits_are_applied_and_no_hint(sources):
    sources({"boat/package.xml": package(""), **USES})
    assert "cycle" not in sources.said
    assert plan_fixes([it._replace(fix=()) for it in sources.all], ["."]).changes == []


def test_the_diff_is_what_the_fix_does(sources, rosxml):
    sources({"boat/package.xml": package(""), **USES})
    path, shown = sources.root / "boat/package.xml", rosxml("check", "--diff", cwd=sources.root)
    assert (shown.returncode, path.read_text()) == (1, package(""))
    result = rosxml("check", "--fix", cwd=sources.root)
    assert (result.returncode, result.stdout) == (0, "")
    assert f"boat/package.xml: added {MAST}" in result.stderr
    assert rosxml("check", "--diff", cwd=sources.root).returncode == 0
    subprocess.run(["git", "apply", "-R", "-p0"], input=shown.stdout.encode(), cwd=sources.root, check=True)
    assert path.read_text() == package("")
