"""``rosxml check``."""

import sys
from collections import Counter

from colcon_rosxml.check.formats import as_json, as_sarif
from colcon_rosxml.check.run import Report, check
from colcon_rosxml.cli.options import print_result, split_mappings, verb_parser
from colcon_rosxml.core.diagnostics import wants_colour

_ERASE_LINE = "\r\x1b[K"


def main(arguments: list[str]) -> int:
    parser = verb_parser(
        "check",
        "Find mistakes in templates, robots, launch files and manifests. Exits 1 if one is an error.",
        "rosxml check src",
        "rosxml check robot.urdf.xacro wheels:=4 --format json",
    )
    parser.usage = "%(prog)s [options] [PATH ...] [name:=value ...]"
    parser.add_argument("paths", nargs="*", metavar="PATH", help="a file, a package or a workspace (default: .)")
    parser.add_argument("--format", choices=["text", "json", "sarif"], default="text")
    parser.add_argument("--legacy", action="store_true", help="expand by the rules of xacro before ROS Jade")
    words, mappings = split_mappings(arguments)
    options = parser.parse_intermixed_args(words)

    try:
        report = check(options.paths or ["."], mappings, options.legacy, _show_progress)
    finally:
        if sys.stderr.isatty():
            sys.stderr.write(_ERASE_LINE)
    if options.format == "text":
        print_result("".join(finding.render(wants_colour(sys.stdout)) + "\n" for finding in report.findings))
        sys.stdout.flush()
        print(_summary(report), file=sys.stderr)
    else:
        print_result((as_json if options.format == "json" else as_sarif)(report.findings))
    return 1 if any(finding.severity == "error" for finding in report.findings) else 0


def _show_progress(done: int, total: int) -> None:
    if sys.stderr.isatty() and done % 20 == 0:
        print(f"{_ERASE_LINE}checking: {100 * done // total}%", end="", file=sys.stderr, flush=True)


def _summary(report: Report) -> str:
    severities = Counter(finding.severity for finding in report.findings)
    counts = ", ".join(_counted(severities[severity], severity) for severity in ("error", "warning"))
    summary = f"{counts} in {_counted(report.checked, 'file')}"
    if report.passed_over:
        summary += f"; {report.passed_over} not checked for want of an argument, a variable or a generated file"
    return summary


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
