"""Our rospack beside the C++ one, the flags of an ament package, and the graph of a very large workspace."""

import shutil
import sys
import time

from benchmarks import generated
from benchmarks.timing import Bench, Contender, available, script

_PEER = "/usr/bin/rospack"
_PYTHON = Contender("python -c pass", [sys.executable, "-c", "pass"])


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
    small = [query(f"our rospack {verb}", ours, 20, verb, "p19") for verb in ("find", "depends")]
    bench.race("20 packages", [_PYTHON, *small], turns=6)
    sizes = [query(f"{count:,} packages", ours, count, "depends-on", "p0") for count in (2_000, 20_000)]
    bench.race("our rospack depends-on with ten times the packages", sizes)

    graph = query("warm index", script("rosxml"), 20_000, "graph")
    bench.race("rosxml graph, 20,000 packages", [graph, _with_no_cache(bench, graph, "no index yet")])


def flags(bench: Bench) -> None:
    if not available("/usr/include/rcpputils"):
        return
    sourced = {"AMENT_PREFIX_PATH": "/usr"}
    warm = [
        Contender("rosxml flags", [script("rosxml"), "flags", "rcpputils"], sourced),
        Contender("rospack libs-only-l", [script("rospack"), "libs-only-l", "rcpputils"], sourced),
    ]
    assert all("rcutils" in bench.run(contender)[1] for contender in warm), "a dependency's flags are missing"
    bench.race("the flags of rcpputils, remembered", [_PYTHON, *warm], turns=6)
    bench.race("the flags of rcpputils", [_with_no_cache(bench, warm[0], "rosxml flags, asking CMake"), warm[0]])


def _with_no_cache(bench: Bench, contender: Contender, name: str) -> Contender:
    cache = bench.scratch / "emptied"
    env = {**contender.env, "XDG_CACHE_HOME": cache}
    return contender._replace(name=name, env=env, prepare=lambda: shutil.rmtree(cache, ignore_errors=True))
