"""Making a finding about an element of a result."""

from colcon_rosxml.core.diagnostics import Diagnostic, Severity
from colcon_rosxml.xacro.document import Element


def finding_at(
    element: Element,
    name: str,
    message: str,
    fix: str,
    *,
    severity: Severity = "error",
    within: Element | None = None,
    attribute: str | None = None,
    notes: tuple[str, ...] = (),
) -> Diagnostic:
    """``within`` is the link or joint around the element, which knows the macro calls that led to both."""
    place = element.tag.place(attribute and f"{attribute}=")
    chain = element.chain or (within.chain if within else ())
    return Diagnostic(severity, message, place, chain, notes, fix, name)
