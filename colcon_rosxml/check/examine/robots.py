"""Running the rules on a URDF or an SRDF, whether it was read or expanded."""

from colcon_rosxml.check import hooks
from colcon_rosxml.check.examine.failures import BROKEN_FILE
from colcon_rosxml.check.examine.outcome import Outcome
from colcon_rosxml.check.subjects import CheckedFile, Robot
from colcon_rosxml.workspace.roles.verdict import Verdict
from colcon_rosxml.xacro.document import Element
from colcon_rosxml.xacro.reading import parse_document


def examine_plain(file: CheckedFile) -> Outcome:
    """Examine a URDF or an SRDF that is no template."""
    document = parse_document(file.inputs.read(file.path), file.path, file.library)
    root, warnings = document.root, [BROKEN_FILE.given(it, "warning") for it in document.warnings]
    if root.name != "robot" and file.kind != "srdf":
        return Outcome(Verdict("part", f"it is a <{root.name}>, not a <robot>"), warnings)
    if file.kind == "srdf":
        outcome = examine_srdf(root, file)
    elif file.workspace.uses_of(file.path).is_included:
        outcome = _examine_plain_part(root, file, Verdict("part", "a template includes it"))
    elif not root.elements("link") and not root.elements("joint") and file.package:
        outcome = _examine_plain_part(root, file, Verdict("part", "it has no link"))  # such as an empty list of extras
    else:
        outcome = examine_robot(root, file)
    return outcome._replace(findings=[*warnings, *outcome.findings])


def _examine_plain_part(root: Element, file: CheckedFile, verdict: Verdict) -> Outcome:
    """Examine a URDF that is a part. One with ``${}`` is meant to go through xacro, and is left to its user."""
    is_left_to_its_user = file.in_build or "${" in file.text or "$(" in file.text
    return Outcome(verdict) if is_left_to_its_user else examine_part(root, file, verdict)


def examine_robot(root: Element, file: CheckedFile) -> Outcome:
    robot = Robot(root, file)
    findings = [
        *hooks.robot.run(file, robot),
        *hooks.elements.run(file, robot),
    ]
    errors = [finding for finding in findings if finding.severity == "error"]
    return Outcome(Verdict("broken", errors[0].message) if errors else Verdict("whole"), findings, [robot.outline])


def examine_part(root: Element, file: CheckedFile, verdict: Verdict) -> Outcome:
    return Outcome(verdict, list(hooks.elements.run(file, Robot(root, file))))


def examine_srdf(root: Element, file: CheckedFile) -> Outcome:
    return Outcome(Verdict("whole"), list(hooks.srdf.run(file, Robot(root, file))))
