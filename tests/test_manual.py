"""Runs the examples of the README and of docs/, each page in its own copy of the example workspace.

A block with ``title="NAME"`` is saved under that name. A ``python`` block must run. In a ``console`` block each
command must print what follows it, where ``...`` stands for anything.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from colcon_rosxml.check.formats import as_manual_page

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
WRITTEN = [page for page in PAGES if page.name != "findings.md"]  # check/test_examples.py runs the examples of that
BLOCK = re.compile(r'^```(\w+)(?: title="(.*)")?\n((?s:.*?))^```$', re.MULTILINE)


def examples(page):
    return [block for block in BLOCK.findall(page.read_text()) if block[1] or block[0] in ("console", "python")]


@pytest.mark.parametrize("page", [page for page in WRITTEN if examples(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    shutil.copytree(ROOT / "examples/workspace/src", tmp_path / "src")
    env = {**os.environ, "LC_ALL": "C.UTF-8", "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for language, title, text in examples(page):
        if title:
            (tmp_path / title).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / title).write_text(text)
        elif language == "python":
            subprocess.run([sys.executable, "-c", text], cwd=tmp_path, check=True)
        else:
            for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                result = subprocess.run(
                    ["bash", "-c", f"exec 2>&1; {command}"], cwd=tmp_path, env=env, stdout=subprocess.PIPE, text=True
                )
                pattern = ".*".join(map(re.escape, expected.replace("...\n", "...").split("...")))
                assert re.fullmatch(pattern, result.stdout, re.DOTALL), f"$ {command}\n{result.stdout}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_page_of_findings_is_the_one_that_the_rules_give():
    """To renew it: rosxml check --explain all > docs/findings.md"""
    assert (ROOT / "docs/findings.md").read_text() == as_manual_page()


def test_the_readme_has_the_recipes_that_ci_runs():
    recipes = [text for language, _, text in BLOCK.findall((ROOT / "docs/install.md").read_text()) if language == "sh"]
    assert [recipe in (ROOT / "README.md").read_text() for recipe in recipes if "colcon build" in recipe] == [True] * 3
