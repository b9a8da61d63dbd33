"""CMake's answer is remembered, and never stale."""

import os

from rospack_compat.exports.cmake import probe


def test_the_answer_is_remembered_and_never_stale(install, flags, write, settle, monkeypatch, tmp_path):
    runs, run = [], probe.probe
    monkeypatch.setattr(probe, "probe", lambda *arguments: runs.append(1) or run(*arguments))

    def answer():
        settle()
        runs.clear()
        first = set(flags("top").definitions)
        assert (set(flags("top").definitions), len(runs)) == (first, 1)
        return first

    install("base", "set(base_DEFINITIONS UNDER)")
    write({"data/text": "OLD", "data/globbed/a/keep": ""})
    install(
        "top",
        f"""find_package(base REQUIRED)
        find_package(extra QUIET)
        file(READ {tmp_path}/data/text text)
        file(GLOB globbed RELATIVE {tmp_path}/data/globbed/a {tmp_path}/data/globbed/*/NEW*)
        if(EXISTS {tmp_path}/absent/so/far)
          set(exists EXISTS)
        endif()
        set(top_DEFINITIONS ${{base_DEFINITIONS}} ${{extra_DEFINITIONS}}
          ${{text}} ${{globbed}} ${{exists}} $ENV{{MODE}})""",
    )
    write({"overlay/share/keep": ""})
    expected = answer()
    assert expected == {"UNDER", "OLD"}
    monkeypatch.setenv("UNRELATED", "1")
    assert (set(flags("top").definitions), len(runs)) == (expected, 1)
    for change, difference in [
        (lambda: install("base", "set(base_DEFINITIONS EDITED)"), {"UNDER", "EDITED"}),
        (lambda: install("base", "set(base_DEFINITIONS OVER)", "overlay"), {"EDITED", "OVER"}),
        (lambda: install("extra", "set(extra_DEFINITIONS EXTRA)"), {"EXTRA"}),
        (lambda: write({"data/text": "NOW"}), {"OLD", "NOW"}),
        (lambda: write({"data/globbed/a/NEW_FILE": ""}), {"NEW_FILE"}),
        (lambda: write({"absent/so/far": ""}), {"EXISTS"}),
        (lambda: monkeypatch.setenv("MODE", "FAST"), {"FAST"}),
    ]:
        change()
        expected ^= difference
        assert answer() == expected


def test_a_variable_with_a_computed_name_counts(install, flags, settle, monkeypatch):
    install("p", "set(name MODE)\nset(p_DEFINITIONS X$ENV{${name}})")
    settle()
    assert flags("p").definitions == ["X"]
    monkeypatch.setenv("MODE", "2")
    assert flags("p").definitions == ["X2"]


def test_a_file_that_changes_while_cmake_runs_is_read_again(install, flags, write, settle, tmp_path):
    write({"text": "FIRST"})
    later = f"file(WRITE {tmp_path}/text SECOND)\nexecute_process(COMMAND sleep 0.1)"
    install("p", f"file(READ {tmp_path}/text p_DEFINITIONS)\n{later}")
    settle()
    assert [flags("p").definitions for _ in range(2)] == [["FIRST"], ["SECOND"]]


def test_a_header_that_appears_in_a_folder_of_a_search_counts(install, flags, write, settle):
    write({"underlay/include/maker/part/keep": ""})
    install("p", "find_path(HEADER part/new.h PATH_SUFFIXES maker)\nif(HEADER)\nset(p_DEFINITIONS NEW)\nendif()")
    settle()
    assert flags("p").definitions == []
    write({"underlay/include/maker/part/new.h": ""})
    assert flags("p").definitions == ["NEW"]


def test_a_program_that_a_package_runs_counts(install, flags, write, settle, monkeypatch, tmp_path):
    tool = write({"bin/p-config": "#!/bin/sh\nprintf OLD$MODE"}) / "bin/p-config"
    tool.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tool.parent}:{os.environ['PATH']}")
    install("p", "execute_process(COMMAND p-config OUTPUT_VARIABLE p_DEFINITIONS)")
    settle()
    assert flags("p").definitions == ["OLD"]
    tool.write_text("#!/bin/sh\nprintf NEW$MODE")
    settle()
    assert flags("p").definitions == ["NEW"]
    monkeypatch.setenv("MODE", "2")
    assert flags("p").definitions == ["NEW2"]


def test_a_pc_file_that_cmake_reads_counts(install, flags, write, settle, require):
    require("pkg-config", package="pkg-config")
    pc_file, text = "underlay/lib/pkgconfig/robo_sys.pc", "Name: s\nDescription: s\nVersion: 1\nCflags: -D{}\n"
    write({pc_file: text.format("OLD")})
    install("p", "find_package(PkgConfig)\npkg_check_modules(SYS robo_sys)\nset(p_DEFINITIONS ${SYS_CFLAGS})")
    settle()
    assert flags("p").definitions == ["OLD"]
    write({pc_file: text.format("NEW")})
    assert flags("p").definitions == ["NEW"]
