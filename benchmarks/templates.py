"""rosxml xacro beside xacro and zacro."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

from lxml import etree

from benchmarks import corpus, generated
from benchmarks.corpus import Case
from benchmarks.timing import Bench, Contender, available, script

# xacro asks ament_index_python, which needs ROS. This does less than that, which is to xacro's advantage.
_AMENT_INDEX = {
    "ament_index_python/__init__.py": "",
    "ament_index_python/packages.py": "import os\n"
    "def get_package_share_directory(name): return os.path.join(os.environ['AMENT_PREFIX_PATH'], 'share', name)\n",
}
_NAMES = {"xacro": "xacro", "zacro": "zacro", "cold": "rosxml, nothing kept", "shared": "rosxml, compiled files shared"}


class _Robots:
    def __init__(self, bench: Bench, cases: Sequence[Case]) -> None:
        self._bench = bench
        self._env = {"PYTHONPATH": generated.write(bench.scratch / "python", _AMENT_INDEX)}
        self._prefixes = {}
        for workspace in {case.workspace for case in cases}:
            packages = corpus.packages(workspace, bench.scratch / "spare" / workspace.name)
            self._prefixes[workspace] = generated.ament_prefix(bench.scratch / "install" / workspace.name, packages)

    def in_process(self, engine: str, cases: Sequence[Case], *details: Path) -> Contender:
        listing = self._bench.scratch / f"{len(cases)}-cases.json"
        listing.write_text(json.dumps([(str(path), args, str(self._prefixes[root])) for path, args, root in cases]))
        command = [sys.executable, Path(__file__).with_name("in_process.py"), engine, listing, *details]
        return Contender(_NAMES[engine], command, self._env, times_itself=True)

    def results(self, engine: str, cases: Sequence[Case]) -> list[tuple[float, object]]:
        details = self._bench.scratch / "details.json"
        self._bench.run(self.in_process(engine, cases, details)._replace(times_itself=False))
        return [(seconds, _content(xml)) for seconds, xml in json.loads(details.read_text())]

    def whole_process(self, case: Case) -> list[Contender]:
        """With zacro, if it gets the case right."""
        env = {**self._env, "AMENT_PREFIX_PATH": self._prefixes[case.workspace]}
        contenders = [
            Contender("xacro", [script("xacro"), *case.words], env),
            Contender("rosxml xacro", [script("rosxml"), "xacro", *case.words], env),
        ]
        expected, ours = (_content(self._bench.run(contender)[1]) for contender in contenders)
        assert ours == expected, f"our result for {case.path} is not xacro's"
        if script("zacro").exists() and self.results("zacro", [case])[0][1] == expected:
            parameters = [word for mapping in case.words[1:] for word in ("-p", mapping)]
            contenders.append(Contender("zacro", [script("zacro"), "--no-validate", case.path, *parameters], env))
        return contenders


def robots(bench: Bench) -> None:
    if not available(script("xacro")):
        return
    if bench.corpus:
        cases = corpus.cases(bench.corpus / "robots", "xacro.json")
    else:
        cases = [_generated_case(bench, links) for links in range(5, 105, 5)]
    robots = _Robots(bench, cases)
    times, expected = zip(*robots.results("xacro", cases), strict=True)
    assert tuple(content for _, content in robots.results("shared", cases)) == expected, "our results are not xacro's"
    engines = ["xacro", "cold", "shared"]
    bench.race(f"{len(cases)} robots, in process", [robots.in_process(name, cases) for name in engines], warm_up=False)

    if available(script("zacro")):
        pairs = zip(cases, robots.results("zacro", cases), expected, strict=True)
        if right := [case for case, (_, content), wanted in pairs if content == wanted]:
            contenders = [robots.in_process(name, right) for name in [*engines, "zacro"]]
            bench.race(f"the {len(right)} of them that zacro gets right, comments aside", contenders, warm_up=False)

    by_time = [cases[number] for number in sorted(range(len(cases)), key=times.__getitem__)]
    large = next((case for case in cases if case.path.name == "pr2.urdf.xacro"), by_time[-1])
    for title, case in (("a large robot", large), ("the median robot", by_time[len(cases) // 2])):
        floor = Contender('python -c "import lxml.etree"', [sys.executable, "-c", "import lxml.etree"])
        bench.race(f"{title}, {case.path.name}, whole process", [*robots.whole_process(case), floor], turns=6)


def large_robots(bench: Bench) -> None:
    if not available(script("xacro")):
        return
    case, tenfold = _generated_case(bench, 5_000), _generated_case(bench, 50_000)
    contenders = _Robots(bench, [case]).whole_process(case)
    bench.race("a robot of 5,000 links, whole process", contenders, warm_up=False)
    sizes = [
        Contender(f"{links:,} links", [script("rosxml"), "xacro", each.path])
        for links, each in ((5_000, case), (50_000, tenfold))
    ]
    bench.race("rosxml xacro with ten times the links", sizes, warm_up=False)


def _generated_case(bench: Bench, links: int) -> Case:
    name = f"chain_{links}.urdf.xacro"
    folder = generated.write(bench.scratch / "robots", {name: generated.robot(links)})
    return Case(folder / name, {}, folder)


def _content(xml: str | None) -> object:
    """Elements, attributes and words, without layout or comments."""
    try:
        root = etree.fromstring((xml or "").encode(), etree.XMLParser(remove_comments=True))
    except etree.XMLSyntaxError:
        return None
    return [
        (each.tag, len(each), dict(each.attrib), f"{each.text or ''} {each.tail or ''}".split())
        for each in root.iter("*")
    ]
