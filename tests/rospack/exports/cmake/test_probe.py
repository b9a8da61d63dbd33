"""What CMake answers for small config files of our own. Each new question takes about half a second."""

import os
import shutil

import pytest
from sample_packages import catkin, installed, rosbuild

from rospack_compat import RospackError


def interface(target, **properties):
    settings = " ".join(f"INTERFACE_{key} [==[{value}]==]" for key, value in properties.items())
    return f"add_library({target} INTERFACE IMPORTED)\nset_target_properties({target} PROPERTIES {settings})\n"


def test_targets_give_all_that_they_need(install, flags, write, tmp_path, monkeypatch):
    monkeypatch.setenv("CXXFLAGS", "-DOF_THE_USER")
    write({"inc/keep": ""})
    install("base", interface("base::base", INCLUDE_DIRECTORIES=tmp_path / "inc", LINK_LIBRARIES="m"))
    top = interface(
        "top::core",
        COMPILE_DEFINITIONS="A=1;$<$<CONFIG:Debug>:NOT_THIS>",
        COMPILE_OPTIONS="-fno-rtti",
        COMPILE_FEATURES="cxx_std_23",
        LINK_OPTIONS="-rdynamic",
        LINK_LIBRARIES="z;base::base",
    )
    others = "add_executable(top::tool IMPORTED)\nset(top_TARGETS top::core top::tool)\nset(top_LIBRARIES not_this)"
    install("top", f"find_package(base REQUIRED)\n{top}{others}")
    found = flags("top")
    *words, standard = sorted(found.compiler_words(), key=lambda it: it.startswith("-std="))  # CMake 4 moves it
    assert words == [f"-I{tmp_path}/inc", "-DA=1", "-fno-rtti"]
    assert (found.cxx_standard.year, standard[:10]) == (23, "-std=gnu++")
    assert found.linker_words() == ["-rdynamic", "-lz", "-lm"]


def test_a_standard_that_the_compiler_has_is_not_lowered(install, flags):
    install("old", interface("old::parts", COMPILE_FEATURES="cxx_std_11"))
    assert (flags("old").cxx_standard.year, flags("old").compiler_words()) == (11, [])


@pytest.mark.parametrize("generator", ["make", "ninja"])
def test_older_variables_and_odd_text(install, flags, write, tmp_path, monkeypatch, require, generator):
    require(generator, package={"make": "make", "ninja": "ninja-build"}[generator])
    which = shutil.which
    monkeypatch.setattr(shutil, "which", lambda name, **path: name in (generator, "cmake") and which(name, **path))
    folder = tmp_path / "é's $x #1"
    write({f"{folder}/libold.a": ""})
    install(
        "old",
        f"set(old_INCLUDE_DIRS [[{folder}]])\nset(old_LIBRARIES [[{folder}/libold.a]] debug no optimized yes)\n"
        'set(old_DEFINITIONS -DONE [[TWO="a $b"]] [[-fmacro-prefix-map=$c d=e]])\nset(old_LINK_FLAGS -pthread)',
    )
    found = flags("old")
    assert found.compiler_words() == [f"-I{folder}", "-DONE", '-DTWO="a $b"', "-fmacro-prefix-map=$c d=e"]
    assert found.linker_words() == ["-pthread", f"{folder}/libold.a", "-lyes"]


def test_a_config_file_in_lib_with_a_name_in_capitals(install, flags, write):
    config = "set(GEO_INCLUDE_DIR /geo)"
    write({**installed("overlay", "geo"), "overlay/lib/cmake/GEO-1.0/GEOConfig.cmake": config})
    assert flags("geo").include_folders == ["/geo"]


def test_without_a_list_the_target_with_the_packages_name_counts(install, flags):
    install("Geo_X", interface("Geo_X::geo-x", LINK_LIBRARIES="geo") + interface("Geo_X::main", LINK_LIBRARIES="main"))
    assert flags("Geo_X").linker_words() == ["-lgeo"]


def test_a_broken_target_of_a_namespace_is_left_out_with_a_warning(install, flags):
    install("dds", interface("dds::core", LINK_LIBRARIES="core") + interface("dds::safe", LINK_LIBRARIES="ssl::ssl"))
    found = flags("dds")
    assert found.linker_words() == ["-lcore"]
    assert found.warnings == [
        "CMake warns about package 'dds': dds::safe is left out, because it needs the missing target ssl::ssl"
    ]


def test_flags_that_name_the_user_of_a_package_are_left_out(install, flags):
    own = 'add_compile_definitions(USER="${PROJECT_NAME}" KEPT)\ninclude_directories(${CMAKE_BINARY_DIR}/made)'
    install("p", own)
    assert flags("p").compiler_words() == ["-DKEPT"]


@pytest.mark.parametrize(
    ("config", "variables", "message"),
    [
        ("find_package(gone REQUIRED)", {}, "CMake cannot find its dependency 'gone'"),
        ("include(CMakeFindDependencyMacro)\nfind_dependency(gone)", {}, "CMake cannot find its dependency 'gone'"),
        (interface("p::p", LINK_LIBRARIES="gone::gone"), {}, "gone::gone"),
        (interface("p::part", LINK_LIBRARIES="gone::gone"), {}, "gone::gone"),
        ('\nmessage(FATAL_ERROR "no luck")', {}, "pConfig.cmake:2: .* CMake says: no luck"),
        ("add_library(p STATIC main.cpp)", {}, "must build 'p' from source"),
        ("", {"CXX": "/no/compiler"}, r"no working C\+\+ compiler"),
        ("", {"CC": "/no/compiler"}, "no working C compiler"),
        ("", {"PATH": "/nowhere"}, "cmake is not on PATH"),
    ],
)
def test_what_is_missing_is_named(install, flags, monkeypatch, config, variables, message):
    install("p", config)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(RospackError, match=message):
        flags("p")


def test_a_missing_ament_package_module_is_named(install, flags, write, monkeypatch, require, tmp_path):
    require("/usr/share/ament_cmake_core", package="ament-cmake")
    install("p", "find_package(ament_cmake_core REQUIRED)")
    write({"python/ament_package.py": "raise ModuleNotFoundError(\"No module named 'ament_package'\")"})
    monkeypatch.setenv("PYTHONPATH", f"{tmp_path}/python")
    with pytest.raises(RospackError, match="need a Python that has ament_package"):
        flags("p")


def test_a_warning_of_cmake_is_passed_on_each_time(install, flags, settle):
    install("p", 'message(WARNING "library x\nis missing")\nmessage(DEPRECATION "not this")')
    settle()
    assert flags("p").warnings == flags("p").warnings == ["CMake warns about package 'p': library x is missing"]


def test_rospack_gives_the_five_parts_also_through_a_manifest_xml(install, write, rospack, tmp_path, settle):
    write({"lib/libone.so.1": "", "lib/libtwo.a": "", "lib/libtwo.so": "", "inc/keep": ""})
    os.symlink("libone.so.1", tmp_path / "lib/libone.so")
    libraries = f"-pthread;{tmp_path}/lib/libone.so.1;{tmp_path}/lib/libtwo.a;m"
    settings = {"INCLUDE_DIRECTORIES": tmp_path / "inc", "COMPILE_DEFINITIONS": "A=a b", "LINK_LIBRARIES": libraries}
    install("robo_new", interface("robo_new::robo_new", **settings))
    write({"old/manifest.xml": rosbuild("robo_new", cflags="-I/old -DOLD", lflags="-L/old -lold -lm")})
    settle()
    assert rospack("cflags-only-I old") == (0, "/old inc\n", "")
    assert rospack("cflags-only-other old").out == "-DOLD '-DA=a b'\n"
    assert rospack("libs-only-L old").out == "/old lib\n"
    assert rospack("libs-only-l old").out == "old one :libtwo.a m\n"
    assert rospack("libs-only-l --deps-only old").out == rospack("libs-only-l robo_new").out == "one :libtwo.a m\n"
    write({**installed("underlay", "robo_top"), "underlay/share/robo_top/package.xml": catkin("robo_top", "robo_new")})
    assert rospack("libs-only-l --deps-only robo_top").out == "one :libtwo.a m\n"
    assert rospack("libs-only-other old").out == "-Wl,-rpath,lib -pthread\n"


@pytest.mark.parametrize("has_config", [True, False])
def test_a_package_with_nothing_to_export_says_so(install, write, rospack, rosxml, has_config):
    install("robo_data", "") if has_config else write(installed("overlay", "robo_data"))
    assert rospack("libs-only-l robo_data") == (0, "\n", "[rospack] Warning: package 'robo_data' exports no flags\n")
    assert rospack("libs-only-l -q robo_data").err == ""
    result = rosxml("flags", "robo_data")
    assert (result.returncode, result.stdout, result.stderr) == (
        0,
        "\n",
        "note: package 'robo_data' exports no flags\n",
    )
