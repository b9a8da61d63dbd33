import pytest
from sample_packages import catkin, rosbuild


def test_the_shell_runs_only_for_the_export_asked_for_and_every_time(write, rospack, settle):
    root = write({"p/manifest.xml": rosbuild(cflags="-DX", lflags="`echo run >> ${prefix}/log`")})
    settle()
    for line in ("list", "depends p", "cflags-only-other p", "libs-only-l --deps-only p"):
        assert rospack(line).status == 0
    assert not (root / "p/log").exists()
    rospack("libs-only-l p")
    rospack("libs-only-l p")
    assert (root / "p/log").read_text() == "run\nrun\n"


def test_a_failing_command_names_its_line(write, rospack):
    write({"p/manifest.xml": rosbuild(lflags="`exit 3`")})
    error = "[rospack] Error: p/manifest.xml:2: cannot expand 'lflags' of <cpp>: the shell exited with 3\n"
    assert rospack("libs-only-l p") == (1, "", error)


@pytest.mark.parametrize("folder", ["two  words", "$(echo no)", "`echo no`", 'it\'s "so"', "*"])
@pytest.mark.parametrize("rest", ["-DX", "`cat ${prefix}/more`"])
def test_the_folder_stays_text(write, rospack, folder, rest):
    write({f"{folder}/p/manifest.xml": rosbuild(cflags="-I${prefix}/include " + rest), f"{folder}/p/more": "-DX"})
    assert rospack("cflags-only-I p") == (0, f"{folder}/p/include\n", "")
    assert rospack("cflags-only-other p") == (0, "-DX\n", "")


def test_rospack_takes_the_tag_for_this_system_even_without_the_attribute(write, rospack):
    tags = '<cpp cflags="-DANY" lflags="-lany"/><cpp os="linux" lflags="-lown"/><cpp os="osx" lflags="-lown"/>'
    write({"p/manifest.xml": rosbuild(body=f"<export>{tags}</export>")})
    assert (rospack("cflags-only-other p").out, rospack("libs-only-l p").out) == ("\n", "own\n")


def test_an_export_may_have_a_condition(write, rospack):
    tags = '<p condition="$A == 1" plugin="no"/><p condition="$A != 1" plugin="yes"/>'
    write({"p/package.xml": catkin("p", body=f"<export>{tags}</export>")})
    assert rospack("plugins --attrib=plugin p").out == "p yes\n"
