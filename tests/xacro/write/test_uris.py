import pytest

PACKAGES = {"p": "/s/p", "p2": "/s/p2", "inner": "/s/p/inner"}


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        ("file://$(find p)/x.stl", "package://p/x.stl"),
        ("$(find p)/x.stl", "package://p/x.stl"),
        ("$(find p2)/x.stl", "package://p2/x.stl"),
        ("$(find inner)/x.stl", "package://inner/x.stl"),
        ("/other$(find p)/x.stl", "/other/s/p/x.stl"),
        ("$(find p)3/x.stl", "/s/p3/x.stl"),
    ],
)
@pytest.mark.parametrize("form", ['<mesh a="1" filename="{}"/>', '<texture filename="{}"/>', "<uri>{}</uri>"])
def test_where_a_uri_is_understood(expand, form, path, uri):
    body = '<xacro:property name="asked" value="$(find p)" lazy_eval="false"/>' + form.format(path)
    assert expand(body, packages=PACKAGES, package_uris=True) == form.format(uri)


@pytest.mark.parametrize(
    "form",
    [
        '<gazebo><plugin filename="{0}/lib.so"><parameters>{0}/c.yaml</parameters></plugin></gazebo>',
        "<plugin><filename>{0}/log.csv</filename></plugin>",
        '<hardware><param name="script">{0}/run.script</param></hardware>',
        '<mesh other_filename="{0}/a"/>',
    ],
)
def test_elsewhere_a_path_stays_a_path(expand, form):
    assert expand(form.format("$(find p)"), packages=PACKAGES, package_uris=True) == form.format("/s/p")


def test_an_empty_plugin_hides_nothing_after_it(expand):
    body = '<plugin name="a"/><mesh filename="$(find p)/x"/><plugin>b</plugin>'
    assert "package://p/x" in expand(body, packages=PACKAGES, package_uris=True)
