"""Small robots for the tests of the rules that look at robots."""

from workspaces import XMLNS, manifest

from colcon_rosxml.check.run import check

LIMIT = '<limit lower="-1" upper="1" effort="1" velocity="1"/>'
INERTIAL = '<inertial><mass value="1"/><inertia ixx="1" iyy="1" izz="1" ixy="0" ixz="0" iyz="0"/></inertial>'


def link(name, inside=INERTIAL):
    return f'<link name="{name}">{inside}</link>'


def joint(name, parent, child, kind="revolute", inside=LIMIT):
    return f'<joint name="{name}" type="{kind}"><parent link="{parent}"/><child link="{child}"/>{inside}</joint>'


ARM = (
    "".join(map(link, ("base", "upper", "lower", "camera")))
    + joint("shoulder", "base", "upper")
    + joint("elbow", "upper", "lower")
    + joint("mount", "lower", "camera", "fixed", "")
)


def arm(more="", body=ARM):
    """What is added begins on the second line."""
    return f'<robot name="arm" {XMLNS}>{body}\n{more}</robot>'


def entry(name, command="position", attributes=""):
    commands = f'<command_interface name="{command}"/>' if command else ""
    return f'<joint name="{name}" {attributes}>{commands}<state_interface name="position"/></joint>'


def control(inside=None, plugin="mock_components/GenericSystem", name="drive"):
    inside = entry("shoulder") + entry("elbow") if inside is None else inside
    hardware = f"<hardware><plugin>{plugin}</plugin></hardware>"
    return f'<ros2_control name="{name}" type="system">{hardware}{inside}</ros2_control>'


def found_in(write, files, depends=()):
    """The findings in a package named "bot", but for those about the dependencies that it does not declare."""
    files = {"package.xml": manifest("bot", depends=depends), **files}
    folder = write({f"src/bot/{name}": text for name, text in files.items()})
    return [it for it in check([str(folder / "src")], {}).findings if it.name != "undeclared-dependency"]


def gist(finding):
    return f"{finding.severity} {finding.name}: {finding.message} {finding.hint} {' '.join(finding.all_notes)}"


def assert_one(findings, start, words):
    """There is one finding. ``start`` is its severity and name, and ``words`` are in its text."""
    assert [f"{it.severity} {it.name}" for it in findings] == [start], list(map(gist, findings))
    assert words in gist(findings[0])
