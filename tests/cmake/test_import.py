import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

from sample_packages import rosbuild

PROGRAM = "rosxml_import({0})\nadd_executable(app main.c)\nforeach(name {0})\n"
PROGRAM += "target_link_libraries(app PRIVATE rosxml::${{name}})\nendforeach()\n"


def static_library(project, name, source, *needs, cflags="", lflags=None):
    manifest = rosbuild(*needs, cflags="-I${prefix}/include " + cflags, lflags=lflags or "-L${prefix} -l" + name)
    project.write({f"{name}/manifest.xml": manifest, f"{name}/code.c": source})
    folder = project.root / "src" / name
    project.run("cc", "-c", folder / "code.c", "-o", folder / "code.o")
    project.run("ar", "rcs", folder / f"lib{name}.a", folder / "code.o")


def test_a_program_compiles_links_and_follows_the_manifests(project, require):
    require("cc", package="gcc")
    static_library(project, "base", "int base(void) { return 40; }", cflags="-DEXTRA=1")
    static_library(project, "left", "int left(void) { return 0; }", "base", lflags="${prefix}/libleft.a")
    static_library(project, "right", "int base(void); int right(void) { return base(); }", "base")
    static_library(project, "top", "int right(void); int top(void) { return right(); }", "left", "right")
    whole = "-Wl,--whole-archive ${prefix}/libhook.a -Wl,--no-whole-archive"
    hook = '#include <stdio.h>\n__attribute__((constructor)) static void hook(void) { printf("hook "); }'
    static_library(project, "hook", hook, "base", lflags=whole)
    main = '#include <stdio.h>\n#include <top.h>\nint main(void) { printf("%d", top() + EXTRA); }'
    project.write({"top/include/top.h": "int top(void);", "app/main.c": main})

    project.configure(PROGRAM.format("left hook top") + "rosxml_import(top)", "C")
    project.build()
    assert project.run(project.build_folder / "app") == "hook 41"

    project.write({"base/manifest.xml": rosbuild(cflags="-DEXTRA=2", lflags="-L${prefix} -lbase")})
    project.build()
    assert project.run(project.build_folder / "app") == "hook 42"


def test_flags_stay_text(project, require):
    require("cc", package="gcc")
    texts = ["a b", "a;b", "${CMAKE_VERSION}", "$<1:x>", "#1", "it's", "[1]"]
    # The text comes through a command, since the shell would expand a $ in the manifest itself.
    more = " ".join(f'"-DT{number}=\\"{text}\\""' for number, text in enumerate(texts))
    cflags = "'-DTWICE(x)=2*x' -include ${prefix}/one.h -include ${prefix}/two.h `cat ${prefix}/more`"
    prints = "".join(f"puts(T{number});" for number in range(len(texts)))
    main = f"#include <stdio.h>\nint main(void) {{ {prints} return TWICE(ONE) - TWO; }}"
    project.write({"p/manifest.xml": rosbuild(cflags=cflags), "p/more": more, "app/main.c": main})
    project.write({"p/one.h": "#define ONE 1\n", "p/two.h": "#define TWO 2\n"})
    project.configure(PROGRAM.format("p"), "C")
    project.build()
    assert project.run(project.build_folder / "app").splitlines() == texts


def test_an_unknown_package_stops_the_configuration(project):
    project.write({"lidar/manifest.xml": rosbuild()})
    assert "did you mean 'lidar'?" in project.configure("rosxml_import(lidra)", succeeds=False)


def test_the_package_is_found_through_path_alone(write, require):
    lists = "cmake_minimum_required(VERSION 3.20)\nproject(a NONE)\nfind_package(rosxml REQUIRED)"
    root = write({"CMakeLists.txt": lists})
    shutil.copytree(Path(__file__).parents[2] / "share", root / "prefix/share")
    (root / "prefix/bin").mkdir()
    shutil.copy(Path(sysconfig.get_path("scripts"), "rosxml"), root / "prefix/bin")
    env = {**os.environ, "PATH": f"{root}/prefix/bin:{os.defpath}"}
    subprocess.run([require("cmake", package="cmake"), "-S", root, "-B", root / "build"], env=env, check=True)
    assert f"ROSXML_EXECUTABLE:FILEPATH={root}/prefix/bin/rosxml\n" in (root / "build/CMakeCache.txt").read_text()
