"""Writes a comparison for programs. docs/diff.md lists the keys, which are public."""

import math
from typing import Any

from colcon_rosxml.compare.differences import Difference, DiffOutcome
from colcon_rosxml.core.diagnostics import Diagnostic


def outcome_keys(outcome: DiffOutcome) -> dict[str, Any]:
    comparison, errors = outcome.comparison, {"old": outcome.old_error, "new": outcome.new_error}
    masses = [mass if math.isfinite(mass) else None for mass in comparison.masses or ()]
    return {
        "status": outcome.status,
        "errors": [{"side": side, **message_keys(error)} for side, error in errors.items() if error],
        "gaps": list(map(message_keys, outcome.gaps)),
        "differences": list(map(_difference, comparison.differences)),
        "mass": {"old": masses[0], "new": masses[1]} if masses else None,
        "moved": [move._asdict() for move in comparison.moves],
    }


def message_keys(diagnostic: Diagnostic) -> dict[str, Any]:
    file, line = diagnostic.place or (None, None)
    return {"severity": diagnostic.severity, "message": diagnostic.message, "file": file, "line": line}


def _difference(difference: Difference) -> dict[str, Any]:
    return {
        "status": difference.status,
        "kind": difference.kind,
        "name": difference.name,
        **difference.source.place._asdict(),
        "changes": [
            {"what": what, "old": old, "new": new, **source.place._asdict()}
            for what, old, new, source in difference.changes
        ],
    }
