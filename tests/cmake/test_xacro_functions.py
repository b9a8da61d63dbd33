import pytest
from sample_packages import catkin


def template(body):
    return f'<robot xmlns:xacro="http://ros.org/wiki/xacro" name="r">{body}</robot>'


def test_an_output_is_rebuilt_when_anything_it_read_changes(project):
    includes = '<xacro:include filename="$(find parts)/arm.xacro"/><xacro:include filename="extras/*.xacro"/>'
    project.write({"app/urdf/r.urdf.xacro": template(includes + '<link name="$(arg side)"/>')})
    project.write({"parts/package.xml": catkin("parts"), "parts/arm.xacro": template("<old/>")})
    project.write({"app/urdf/extras/a.xacro": template(""), "app/notes.txt": ""})
    project.configure(
        'xacro_add_xacro_file(urdf/r.urdf.xacro REMAP "side:=far left" OUTPUT made DEPENDS notes.txt)\n'
        'add_custom_target(robots ALL DEPENDS "${made}")'
    )
    output = project.build_folder / "urdf/r.urdf"
    project.build()
    assert '<link name="far left"/>' in output.read_text()
    assert "Expanding" not in project.build()

    for name, tag in [("parts/arm.xacro", "<new/>"), ("app/urdf/extras/b.xacro", "<added/>")]:
        project.write({name: template(tag)})
        project.build()
        assert tag in output.read_text()
    project.write({"app/notes.txt": "edited"})
    assert "Expanding" in project.build()

    (project.root / "src/app/urdf/extras/b.xacro").unlink()
    project.build()
    assert "<added/>" not in output.read_text()


def test_files_are_built_and_installed_and_the_sources_stay_clean(project):
    project.write({f"app/worlds/{name}.world.xacro": template("<n>$(arg n)</n>") for name in "ab"})
    project.configure(
        "file(GLOB xacro_files worlds/*.world.xacro)\n"
        "xacro_add_files(${xacro_files} INORDER REMAP n:=1 TARGET media_files INSTALL DESTINATION worlds)\n"
        "xacro_add_files(worlds/a.world.xacro OUTPUT two.world REMAP n:=2 INSTALL)\n"
    )
    project.build("media_files")
    assert sorted(path.name for path in project.build_folder.glob("**/*.world")) == ["a.world", "b.world"]
    project.build("install")
    share = project.root / "install/share/app"
    assert "<n>1</n>" in (share / "worlds/b.world").read_text()
    assert "<n>2</n>" in (share / "two.world").read_text()
    assert not list(project.root.glob("src/**/*.world"))


def test_an_output_may_be_named_and_the_legacy_rules_chosen(project):
    project.write({"app/old.xml": template('<n>${late}</n><xacro:property name="late" value="7"/>')})
    project.configure(
        'xacro_add_xacro_file("${CMAKE_CURRENT_SOURCE_DIR}/old.xml" "${CMAKE_BINARY_DIR}/out/old.urdf" LEGACY)\n'
        'add_custom_target(robots ALL DEPENDS "${XACRO_OUTPUT_FILE}")'
    )
    project.build()
    assert "<n>7</n>" in (project.build_folder / "out/old.urdf").read_text()


def test_a_broken_template_fails_the_build_with_its_line(project):
    project.write({"app/r.urdf.xacro": template("\n${missing}")})
    project.configure("xacro_add_files(r.urdf.xacro)")
    assert "r.urdf.xacro:2: error:" in project.build(succeeds=False)


def test_find_of_the_own_package_gives_its_sources_though_it_is_installed(project, monkeypatch):
    project.write({"app/r.urdf.xacro": template('<xacro:include filename="$(find app)/part.xacro"/>')})
    project.write({"app/part.xacro": template("<new/>"), "../old/share/app/part.xacro": template("<old/>")})
    project.write({"../old/share/ament_index/resource_index/packages/app": ""})
    monkeypatch.setenv("AMENT_PREFIX_PATH", str(project.root / "old"))
    project.configure("xacro_add_files(r.urdf.xacro)")
    project.build()
    assert "<new/>" in (project.build_folder / "r.urdf").read_text()


@pytest.mark.parametrize("later", ["", "add_library(app INTERFACE r.urdf.xacro)"])
def test_the_target_may_have_the_name_of_the_projects_library(project, later):
    project.write({"app/r.urdf.xacro": template("")})
    project.configure(f"xacro_add_files(r.urdf.xacro TARGET ${{PROJECT_NAME}})\n{later}")
    project.build("app")
    assert (project.build_folder / "r.urdf").exists()


def test_includes_with_unusual_names_are_followed_or_named(project):
    names = ["a:b c.xacro", "a=b.xacro", "a;b.xacro", "a'b.xacro"]
    includes = "".join(f'<xacro:include filename="{name}"/>' for name in names)
    project.write({"app/r.urdf.xacro": template(includes), **{f"app/{name}": template("") for name in names}})
    project.configure("xacro_add_files(r.urdf.xacro)")
    assert "cannot name" in project.build() or "Expanding" not in project.build()
    for number, name in enumerate(names):
        project.write({f"app/{name}": template(f"<n{number}/>")})
        project.build()
        assert f"<n{number}/>" in (project.build_folder / "r.urdf").read_text()


def test_an_output_with_an_unusual_path_is_rebuilt(project):
    project.write({"app/r.xacro": template('<xacro:include filename="a.xacro"/>'), "app/a.xacro": template("")})
    project.configure('xacro_add_files(r.xacro OUTPUT "rev (2)/r.urdf")')
    project.build()
    project.write({"app/a.xacro": template("<new/>")})
    project.build()
    assert "<new/>" in (project.build_folder / "rev (2)/r.urdf").read_text()
