"""rosxml diff on two large robots, beside expanding the same two."""

from benchmarks import generated
from benchmarks.timing import Bench, Contender, script

_LINKS = 5_000
_EDITS = {
    "one joint has moved": ('<origin xyz="0 0 0.0"/>', '<origin xyz="0 0 0.05"/>'),
    "every link has changed": ('value="2700"', 'value="2800"'),
}


def compare(bench: Bench) -> None:
    old = generated.robot(_LINKS)
    for title, (before, after) in _EDITS.items():
        generated.write(bench.scratch, {"old.xacro": old, "new.xacro": old.replace(before, after, 1)})
        commands = {
            "rosxml xacro, once for each": '"$0" xacro old.xacro && "$0" xacro new.xacro',
            "rosxml diff": '"$0" diff old.xacro new.xacro; test $? = 1',
        }
        contenders = [
            Contender(name, ["sh", "-c", command, script("rosxml")], cwd=bench.scratch)
            for name, command in commands.items()
        ]
        bench.race(f"two robots of {_LINKS:,} links; {title}", contenders)
