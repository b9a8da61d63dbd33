"""rosxml check on real robots, beside an earlier version of itself."""

from pathlib import Path

from benchmarks.timing import Bench, Contender, script

# Real robots have errors, which give the exit code 1.
_CHECK_EACH = 'rosxml=$1; shift; for folder; do "$rosxml" check "$folder"; [ $? -le 1 ] || exit; done'


def compare(bench: Bench) -> None:
    if not (bench.corpus and bench.earlier):
        print("\nleft out: check needs --corpus and --earlier")
        return
    robots = bench.corpus / "robots"
    workspaces = sorted(filter(Path.is_dir, robots.iterdir()))
    versions = {"the earlier version": bench.earlier, "this version": script("rosxml")}
    for title, folders in (("all robots at once", [robots]), (f"{len(workspaces)} workspaces, one by one", workspaces)):
        contenders = [Contender(name, ["sh", "-c", _CHECK_EACH, "sh", it, *folders]) for name, it in versions.items()]
        bench.race(f"rosxml check, {title}", contenders)
