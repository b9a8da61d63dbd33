"""Very long bodies are compiled in batches, and very long results written as they grow. Neither may show."""

import pytest
from random_templates import both_results

from colcon_rosxml.xacro.compile import compiler, nodes


def test_random_templates_when_everything_counts_as_long(monkeypatch, tmp_path):
    for module, name in ((compiler, "MANY"), (nodes, "MANY"), (compiler, "_BATCH")):
        monkeypatch.setattr(module, name, 1)
    for seed in range(1000, 1150):
        theirs, ours = both_results(seed, tmp_path)
        assert ours == theirs, f"seed {seed}"


@pytest.mark.parametrize("comments", [True, False])
def test_a_long_robot(expand, comments):
    body = '<xacro:macro name="m" params="n"><a n="${n}"><!--c--><b/></a></xacro:macro>'
    body += "".join(f'<xacro:m n="{number}"/>' for number in range(1500))
    assert expand(body, comments=comments) == "".join(
        f'<a n="{n}">{"<!--c-->" * comments}<b/></a>' for n in range(1500)
    )


def test_a_fault_late_in_a_long_robot_has_its_line(refusal):
    assert refusal("<a/>\n" * 1500 + "<a b=\"${'\\b'}\"/>").place.line == 1501
