"""Our rospack beside the C++ one."""

import sys
import time

from benchmarks import generated
from benchmarks.timing import Bench, Contender, available, script

_PEER = "/usr/bin/rospack"


def compare(bench: Bench) -> None:
    for count in (20, 2_000, 20_000):
        generated.layered_workspace(bench.scratch / str(count), count)
    time.sleep(3)  # the index does not trust what changed moments ago, and reads it again

    def query(name: str, program: object, count: int, *words: str) -> Contender:
        # A negative timeout keeps the peer's cache warm for good.
        env = {"ROS_PACKAGE_PATH": bench.scratch / str(count), "ROS_CACHE_TIMEOUT": "-1"}
        return Contender(name, [str(program), *words], env)

    ours = script("rospack")
    if available(_PEER):
        for words, turns in ((("find", "p1999"), 6), (("depends", "p1999"), 6), (("depends-on", "p1000"), 1)):
            contenders = [query("rospack 2.6", _PEER, 2_000, *words), query("our rospack", ours, 2_000, *words)]
            theirs, mine = (sorted(bench.run(contender)[1].split()) for contender in contenders)
            assert theirs == mine, f"the answers to {words} differ"
            bench.race(f"rospack {words[0]}, 2,000 packages, warm caches", contenders, turns)
    python = Contender("python -c pass", [sys.executable, "-c", "pass"])
    small = [query(f"our rospack {verb}", ours, 20, verb, "p19") for verb in ("find", "depends")]
    bench.race("20 packages", [python, *small], turns=6)
    sizes = [query(f"{count:,} packages", ours, count, "depends-on", "p0") for count in (2_000, 20_000)]
    bench.race("our rospack depends-on with ten times the packages", sizes)
