from colcon_rosxml.check.run import check


def test_a_comment_before_the_declaration_is_a_warning_and_the_check_goes_on(write):
    text = '<!-- a\nnotice -->\n<?xml version="1.0"?>\n<robot name="r">\n<link name="a"/>\n<link name="a"/></robot>'
    late, twice = check([str(write({"r.urdf": text}) / "r.urdf")], {}).findings
    assert (late.severity, late.place.line, late.hint) == ("warning", 3, "move the declaration up to the first line")
    assert (twice.name, twice.place.line) == ("duplicate-name", 6)
