import pytest

from rospack_compat import ManifestError, read_manifest

ROSBUILD = """\
<package>
  <description brief="A lidar">Drives <b>two</b> lidars.</description>
  <author>Équipe</author>
  <license url="http://example.com/l">BSD</license>
  <url>http://example.com</url>
  <review status="experimental" notes="none"/>
  <depend package="roscpp"/>
  <rosdep name="boost"/>
  <export>
    <cpp os="osx" cflags="-I${prefix}/include"/>
    <python path="${prefix}/lib"/>
    <anything at="all">text</anything>
  </export>
</package>
"""


@pytest.fixture
def read(write):
    return lambda content, name="manifest.xml": read_manifest(write({name: content}) / name)


def test_every_tag_of_manifest_xml(read):
    manifest = read(ROSBUILD)
    assert (manifest.format, manifest.name) == (None, None)
    assert (manifest.brief, manifest.description) == ("A lidar", "Drives two lidars.")
    assert manifest.authors == (("Équipe", None),)
    assert manifest.licenses == (("BSD", "http://example.com/l"),)
    assert manifest.urls == ("http://example.com",)
    assert manifest.review == ("experimental", "none")
    assert manifest.dependencies == (("roscpp", "depend", 7, None),)
    assert manifest.rosdeps == ("boost",)
    assert [export[:4] for export in manifest.exports] == [
        ("cpp", {"os": "osx", "cflags": "-I${prefix}/include"}, "", 10),
        ("python", {"path": "${prefix}/lib"}, "", 11),
        ("anything", {"at": "all"}, "text", 12),
    ]


def test_package_xml(read):
    manifest = read(
        '<package format="3"><name> p<!-- c -->kg </name><version>1.2.3</version>\n'
        '<maintainer email="maintainer@example.com">Maintainer</maintainer>\n'
        '<test_depend condition="$A == 1"> gtest </test_depend></package>',
        "package.xml",
    )
    assert (manifest.format, manifest.name, manifest.version) == (3, "pkg", "1.2.3")
    assert manifest.maintainers == (("Maintainer", "maintainer@example.com"),)
    assert manifest.dependencies == (("gtest", "test_depend", 3, "$A == 1"),)


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>' + ROSBUILD


@pytest.mark.parametrize(
    "content",
    [
        ROSBUILD.encode("utf-8-sig"),
        ROSBUILD.encode("utf-16"),
        ROSBUILD.encode("utf-16-be"),
        declared("UTF-8").encode("utf-16"),
        declared("UTF-16").encode(),
        declared("ISO-8859-1").encode("latin-1"),
        ROSBUILD.replace("\n", "\r\n"),
        ROSBUILD.replace("\n", "\r"),
    ],
    ids=range(8),
)
def test_ways_of_saving_give_the_clean_result(read, content):
    assert read(content) == read(ROSBUILD)


def test_blank_lines_before_the_declaration_still_count(read):
    assert read("\n\n" + declared("UTF-8")).dependencies[0].line == 9


def test_rospack_takes_a_bare_ampersand_as_text(read):
    assert read("<package><author>R&D &amp; QA&nbsp;</author></package>").authors[0].name == "R&D & QA&nbsp;"


def test_rospack_does_not_mind_an_undeclared_code_page(read):
    assert read(ROSBUILD.encode("cp1252")).dependencies[0].name == "roscpp"


def test_internal_entities_work_and_external_ones_are_not_read(read, write):
    secret = write({"secret": "secret"}) / "secret"
    entities = f'<!DOCTYPE package [<!ENTITY own "ours"><!ENTITY other SYSTEM "file://{secret}">]>'
    assert read(entities + "<package><url>&own;&other;</url></package>").urls == ("ours",)


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))


@pytest.mark.parametrize(
    ("content", "line", "message"),
    [
        ("", 1, "not well-formed"),
        ("<package>\n<name>\n</package>", 3, "not well-formed"),
        ('\n<package format="two"/>', 2, "the format must be"),
        (declared("klingon"), 1, "encoding 'klingon' is unknown"),
        (f'<!DOCTYPE package [<!ENTITY e0 "ha">{LAUGHS}]><package>&e12;</package>', 1, "not well-formed"),
        ("<a>" * 5000 + "</a>" * 5000, 1, "depth"),
    ],
    ids=["empty", "unclosed", "format", "encoding", "entities", "nesting"],
)
def test_an_error_has_its_file_and_line(read, tmp_path, content, line, message):
    with pytest.raises(ManifestError, match=message) as caught:
        read(content, "package.xml")
    assert str(caught.value).startswith(f"{tmp_path}/package.xml:{line}: ")
