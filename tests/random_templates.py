"""Random templates that mix scopes, laziness, blocks, namespaces, conditions and comments, compared with xacro.

Run it to search for longer than the test does: ``python tests/random_templates.py SECONDS [FIRST_SEED]``.
"""

import contextlib
import io
import random
import re
import sys
import tempfile
import time
from pathlib import Path

import xacro as reference

from colcon_rosxml import RosxmlError, xacro

NAMES = ["a", "b", "c", "d"]
LITERALS = [
    "1",
    "0",
    "2.5",
    "-3",
    "007",
    "1e2",
    "1_0",
    "true",
    "False",
    "x",
    "y z",
    "'7'",
    "''8''",
    "",
    " 4 ",
    "&lt;&quot;",
]
ROOT = '<robot xmlns:xacro="http://www.ros.org/wiki/xacro"{}>{}</robot>'
DECLARATION, NAMESPACE = ' xmlns:m="m"', ' ns="o"'
# Each macro may call only those before it, so that every template ends.
MACROS = {"m0": "a", "m1": "b:=^ c:=^|5", "m2": "d:=${a} *one", "m3": "a:='q r' **many *one", "m4": "c:=$(arg p)"}


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.blanks = self.random.choice([[""], ["\n"], ["", " ", "\n", "\n\n"]])

    def files(self):
        prelude = "".join(f'<xacro:property name="{name}" value="{self.pick(LITERALS[:5])}"/>' for name in NAMES)
        prelude += '<xacro:arg name="p" default="3"/><xacro:property name="q" value="${list(python.range(99))}"/>'
        prelude += '<xacro:property name="one"><kept v="${b}"/></xacro:property>' * self.chance(0.2)
        prelude += '<xacro:property name="many"><kept v="${c}"/>text</xacro:property>'
        prelude += '<xacro:include filename="library.xacro"/><xacro:include filename="library.xacro" ns="n"/>'
        library = "".join(self.macro(level) for level in range(len(MACROS))) + self.property()
        return {
            "main.xacro": ROOT.format(' name="r"', prelude + self.content(len(MACROS), 3, top=True)),
            "library.xacro": ROOT.format(' xmlns:u="u"' * self.chance(0.3), library),
            "part.xacro": ROOT.format(' xmlns:w="w"' * self.chance(0.3), self.content(0, 1, includes=False)),
        }

    def pick(self, choices):
        return self.random.choice(choices)

    def chance(self, probability):
        return self.random.random() < probability

    def text(self, top=False):
        one, other = self.pick(NAMES), self.pick(NAMES)
        forms = [
            self.pick(LITERALS),
            self.pick(LITERALS),
            f"${{{one}}}",
            f"${{ {one} }}",
            f"${{{one}}}{self.pick(LITERALS)}${{{other}}}",
            f"${{{one} * 2}}",
            f"${{str({one}) + str({other})}}",
            f"${{[{one} for _ in [0, 1]]}}",
            f"${{{one} if {other} else 'no'}}",
            f"${{python.type({one}) == str}}",
            f"$${{{one}}}",
            "$(arg p)",
            "${$(arg p) + 1}",
            "$(eval p * 2)",
            "${q.pop()}",
            "$ $$",
        ]
        return self.pick([*forms, f"${{n.{one}}}"] if top else forms)

    def property(self):
        name = self.pick(NAMES)
        if self.chance(0.02):
            return f'<xacro:property name="{name}" remove="true"/>'
        value = self.text()
        options = ["", "", ' lazy_eval="false"', ' scope="parent"', ' scope="global"']
        if name in value and self.chance(0.9):
            options = options[2:]  # most templates should not be circular
        return f'<xacro:property name="{name}" {self.pick(["value"] * 4 + ["default"])}="{value}"{self.pick(options)}/>'

    def macro(self, level):
        name, params = list(MACROS.items())[level]
        blocks = [word.lstrip("*") for word in params.split() if word[0] == "*"]
        body = self.content(level, 2, blocks=blocks)
        return f'<xacro:macro name="{name}" params="{params}"{DECLARATION * self.chance(0.1)}>{body}</xacro:macro>'

    def call(self, level, inner, top):
        name, params = self.pick(list(MACROS.items())[:level])
        words = [word for word in params.split() if word[0] in NAMES]
        given = "".join(f' {word[0]}="{self.text(top)}"' for word in words if ":=" not in word or self.chance(0.4))
        blocks = "".join(f'<block v="{self.text(top)}">{inner()}</block>' for word in params.split() if word[0] == "*")
        name = f"n.{name}" if top and self.chance(0.3) else name
        if self.chance(0.2):
            return f'<xacro:call macro="{name}"{given}>{blocks}</xacro:call>'
        return f"<xacro:{name}{given}>{blocks}</xacro:{name}>"

    def content(self, level, depth, top=False, blocks=(), includes=True):
        def inner():
            return self.content(level, depth - 1, top, blocks, includes) if depth else ""

        def condition():
            kind = self.pick(["if", "unless"])
            value = self.pick(["1", "0", "true", f"${{bool({self.pick(NAMES)})}}", "${q.pop() % 2}"])
            return f'<xacro:{kind} value="{value}">{inner()}</xacro:{kind}>'

        makers = [
            lambda: f'<e y="{self.text(top)}" x="{self.text(top)}">{inner()}</e>',
            lambda: f"<t>{self.text(top)}</t>",
            lambda: f"<!-- {self.pick(['note', 'note', 'note ${a}', 'xacro:eval-comments'])} -->",
            lambda: f"<!--{self.random.randrange(99)}-->",
            self.property,
            self.property,
            condition,
            lambda: self.pick(
                [
                    f'<xacro:attribute name="k{self.pick(NAMES)}" value="{self.text(top)}"/>',
                    f'<xacro:element xacro:name="g${{1}}" z="{self.text(top)}">{inner()}</xacro:element>',
                    f'<xacro:arg name="{self.pick(["p", "s"])}" default="{self.text(top)}"/>',
                    '<xacro:insert_block name="many"/>',
                    "<![CDATA[${a} <]]>",
                    '<fixed s="1"><inner/> </fixed>',
                ]
            ),
        ]
        if level:
            makers += [lambda: self.call(level, inner, top)] * 2
        if top and depth:
            makers.append(lambda: self.macro(self.random.randrange(len(MACROS))))
        if blocks:
            makers += [lambda: f'<xacro:insert_block name="{self.pick(blocks)}"/>'] * 2
        if includes:
            makers.append(lambda: f'<xacro:include filename="part.xacro"{NAMESPACE * self.chance(0.3)}/>')
        items = [self.pick(makers)() for _ in range(self.random.randrange(2 * depth + 3))]
        return "".join(self.pick(self.blanks) + item for item in items) + self.pick(self.blanks)


def both_results(seed, folder):
    """What xacro and we make of a seed's template, line by line: ``None`` for a refusal."""
    for name, text in Generator(seed).files().items():
        (folder / name).write_text(text)
    main = str(folder / "main.xacro")
    try:
        with contextlib.redirect_stderr(io.StringIO()):
            theirs = _lines(reference.process_file(main).toprettyxml(indent="  "))
    except Exception:
        theirs = None
    try:
        return theirs, _lines(xacro.expand(main).xml)
    except RosxmlError:
        return theirs, None


def _lines(xml):
    """From the root on. How quotes are escaped varies with Python's version, and an empty element may hold blanks."""
    text = re.sub(r">\s+</", "></", xml[xml.index("<robot") :].replace("&quot;", '"'))
    return [line for line in text.splitlines() if line.strip()]


def search(seconds, seed):
    deadline, first, expanded, differing = time.monotonic() + seconds, seed, 0, []
    with tempfile.TemporaryDirectory() as folder:
        while time.monotonic() < deadline:
            theirs, ours = both_results(seed, Path(folder))
            expanded += theirs is not None
            differing += [seed] * (theirs != ours)
            seed += 1
    print(f"{seed - first} templates, {expanded} of them valid; {len(differing)} differ: {differing[:20]}")
    return bool(differing)


if __name__ == "__main__":
    sys.exit(search(float(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0))
