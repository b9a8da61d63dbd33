"""Findings for programs: as JSON, and as SARIF for code hosts and editors."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from colcon_rosxml import __version__
from colcon_rosxml.check.catalogue import FINDINGS
from colcon_rosxml.core.diagnostics import Diagnostic, Place


def as_json(findings: Sequence[Diagnostic]) -> str:
    rows = [
        {
            "name": finding.name,
            "severity": finding.severity,
            "message": finding.message,
            "file": finding.place and finding.place.file,
            "line": finding.place and finding.place.line,
            "fix": finding.hint,
            "notes": finding.notes,
            "chain": [{"action": step.action, **step.place._asdict()} for step in finding.chain],
        }
        for finding in findings
    ]
    return json.dumps({"findings": rows}, indent=2) + "\n"


def as_sarif(findings: Sequence[Diagnostic]) -> str:
    rules = [{"id": name, "shortDescription": {"text": summary}} for name, summary in FINDINGS.items()]
    run = {
        "tool": {"driver": {"name": "rosxml", "version": __version__, "rules": rules}},
        "results": [_sarif_result(finding) for finding in findings],
    }
    log = {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    return json.dumps(log, indent=2) + "\n"


def _sarif_result(finding: Diagnostic) -> dict[str, Any]:
    steps = enumerate(dict.fromkeys(finding.chain))
    return {
        "ruleId": finding.name,
        "level": finding.severity,
        "message": {"text": "\n".join([finding.message, *finding.notes, f"Fix: {finding.hint}"])},
        "locations": [_sarif_location(finding.place)] if finding.place else [],
        "relatedLocations": [
            {"id": number, "message": {"text": f"{step.action} here"}, **_sarif_location(step.place)}
            for number, step in steps
        ],
    }


def _sarif_location(place: Place) -> dict[str, Any]:
    """Code hosts match a result to a file only if its path is relative to the checkout."""
    path = Path(place.file).absolute()
    uri = quote(os.fsencode(path.relative_to(Path.cwd()))) if path.is_relative_to(Path.cwd()) else path.as_uri()
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": {"startLine": place.line or 1}}}
