from concurrent.futures import ThreadPoolExecutor

import pytest
from templates import inside, robot

from colcon_rosxml import xacro


def test_the_result_tells_all_that_was_read(expand, monkeypatch):
    monkeypatch.delenv("PAINT", raising=False)
    body = """<xacro:include filename="spare parts/fin.xacro"/><xacro:include filename="addons/*.xacro"/>
        <xacro:include filename="site.xacro" optional="true"/><a>$(optenv PAINT) $(find p)</a>"""
    expand(body, {"spare parts/fin.xacro": "", "addons/horn.xacro": ""}, packages={"p": "/p"})
    assert expand.result.inputs._asdict() == {
        "files": ("main.xacro", "spare parts/fin.xacro", "addons/horn.xacro"),
        "absent_files": ("site.xacro",),
        "globs": {"addons/*.xacro": ("addons/horn.xacro",)},
        "variables": {"PAINT": None},
        "packages": {"p": "/p"},
    }


def test_text_stands_at_its_path(write):
    path = write({"part.xacro": robot("<a>$(arg on)</a>")}) / "unsaved.xacro"
    text = robot('<xacro:include filename="part.xacro"/>')
    assert inside(xacro.expand(path, {"on": True}, text=text).xml) == "<a>true</a>"


def test_something_must_be_given():
    with pytest.raises(TypeError):
        xacro.expand()


def test_an_expander_notices_an_edit_of_the_same_size(write):
    expander = xacro.Expander()
    for number in "12":
        main = robot(f"<a>{number}${{xacro.load_yaml('n.yaml')}}</a>")
        folder = write({"main.xacro": main, "n.yaml": number})
        assert inside(expander.expand(folder / "main.xacro").xml) == f"<a>{number * 2}</a>"


def test_a_template_cannot_change_the_yaml_that_is_kept(write):
    folder = write({"main.xacro": robot("<a>${xacro.load_yaml('l.yaml').get('l').pop()}</a>"), "l.yaml": "l: [1, 2]"})
    expander = xacro.Expander()
    assert {inside(expander.expand(folder / "main.xacro").xml) for _ in range(3)} == {"<a>2</a>"}


def test_threads_share_an_expander(write):
    body = """<xacro:macro name="m" params="n"><xacro:if value="${n}"><a>$(arg id)</a><xacro:m n="${n - 1}"/></xacro:if>
        </xacro:macro><xacro:m n="200"/>"""
    path, expander = write({"main.xacro": robot(body)}) / "main.xacro", xacro.Expander()
    with ThreadPoolExecutor(8) as pool:
        results = pool.map(lambda number: inside(expander.expand(path, {"id": number}).xml), range(40))
    assert list(results) == [f"<a>{number}</a>" * 200 for number in range(40)]
