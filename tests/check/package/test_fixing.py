import subprocess

import pytest
from findings import cmake, manifest, python_launch
from templates import XML_SAVED_AS

from colcon_rosxml.check.package.fixing import changes_for

USES = {"boat/a.launch.py": python_launch("FindPackageShare('mast')")}
HEAD = '<name>boat</name><version>1.0.0</version><maintainer email="a@example.com">Ä</maintainer><license>MIT</license>'
HEAD += "<description>Not <depend>this</depend></description>"
MAST = "<exec_depend>mast</exec_depend>"
TYPE = "<build_type>ament_cmake</build_type>"


def package(body):
    return f'<package format="3">\n\t{HEAD}\n{body}</package>'


def fixed(sources, text, files=USES):
    sources({"boat/package.xml": text, **files})
    for change in changes_for(sources.all, ["."]):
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
    ],
)
def test_where_a_dependency_goes(sources, body):
    before, added, after = body.replace("MAST", MAST).replace("]", "[").split("[")
    assert fixed(sources, package(before + after)) == package(before + added + after).encode()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", f"\t<export>\n\t\t{TYPE}\n\t</export>\n"),
        ("\t<export>\n\t\t<a/>\n\t</export>\n", f"\t<export>\n\t\t<a/>\n\t\t{TYPE}\n\t</export>\n"),
        ("\t<export/>\n", f"\t<export>{TYPE}</export>\n"),
    ],
)
def test_where_the_build_type_goes(sources, before, after):
    assert fixed(sources, package(before), {"boat/CMakeLists.txt": cmake()}) == package(after).encode()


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
    assert MAST.encode() in fixed(sources, package(""), USES | files)
    assert (sources.root / "mast/package.xml").read_text() == manifest("mast")


def test_a_name_that_may_be_wrong_is_not_added(sources):
    plugin = "c: {ros__parameters: {type: sway_damper/Damper}}"
    assert len(sources({"boat/a.launch.py": python_launch("FindPackageShare('xacor')"), "boat/c.yaml": plugin})) == 2
    assert changes_for(sources.all, ["."]) == []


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
