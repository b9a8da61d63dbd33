"""Every finding by its stable name. Users silence these names, so one is never renamed or reused."""

from colcon_rosxml.core.diagnostics import Diagnostic

FINDINGS = {
    # Any file
    "broken-file": "A file cannot be read or expanded.",
    "missing-file": "An included or loaded file does not exist.",
    "missing-package": "A package that is used is not found.",
    "not-checked": "A file needs an argument or a variable, and was not checked.",
    # Robots
    "missing-link": "A joint lacks its parent or child, or names a link that does not exist.",
    "duplicate-name": "Two links, joints or materials have one name.",
    "several-roots": "The links form more than one tree.",
    "link-loop": "The joints form a loop, or a link has two parents.",
    "missing-limits": "A revolute or prismatic joint lacks its limits.",
    "missing-mimicked-joint": "A joint mimics one that does not exist.",
    "not-a-number": "An attribute does not hold the numbers that it must.",
    "negative-mass": "A link's mass is negative.",
    "impossible-inertia": "No body can have a link's inertia.",
    "missing-mesh": "A mesh or texture does not exist, or not in that letter case.",
    "mesh-not-installed": "A mesh or texture is in the sources, but its package does not install it.",
    # Templates
    "xacro-warning": "xacro warns of this, and its warning aborts a ROS 2 $(command).",
    "backslash-in-expression": "A value with a backslash is pasted into an expression, where that starts an escape.",
    "rewritten-identifier": "Text that looks like an identifier is read as a number, and comes out changed.",
    "property-clash": "One file's property is silently replaced by another's.",
    "unused-argument": "An argument is given, but the template never reads it.",
    "unprefixed-macro-call": "An element has a macro's name but no xacro: prefix, so it is copied and not expanded.",
    "legacy-syntax": "Directives without the xacro: prefix are copied to the output.",
    # Launch files
    "missing-parameter-file": "A node's parameter file does not exist. ROS 2 starts the node without it.",
    "duplicate-node": "Two nodes have one name.",
    "unused-include-argument": "An include passes an argument that the included files neither declare nor read.",
    "unread-argument": "An include passes an argument that the included files declare but never read.",
    "leaked-variable": "A variable left behind by one include overrides the default of another.",
    "ignored-argument": "roslaunch ignores an argument that is given with no value.",
    "ignored-attribute": "roslaunch ignores an attribute.",
    "ignored-tag": "roslaunch ignores a tag where it stands.",
    "deprecated-launch-file": "A launch file is marked as deprecated.",
    # Manifests
    "undeclared-dependency": "A package is used, but the manifest does not declare it.",
    "invalid-manifest": "A manifest breaks the rules of its format.",
    "duplicate-package": "Two packages have one name.",
    "dependency-cycle": "Packages depend on each other in a circle.",
}
_ABOUT_A_LACK = ("missing-package", "missing-mesh", "mesh-not-installed", "undeclared-dependency")


def cause_of(finding: Diagnostic) -> object:
    """Findings with one cause are reported once. What is missing is one cause, wherever it is missed."""
    return finding.message, None if finding.name in _ABOUT_A_LACK else finding.place
