"""The project is described twice, for pip and for colcon. .ci/recipes installs it in each way.

`colcon test` runs this file in a user's workspace, without conftest.py: see colcon.pkg.
"""

import configparser
import re
import shutil
import subprocess
import sys
from pathlib import Path

from catkin_pkg.package import parse_package

import colcon_rosxml

ROOT = Path(__file__).parents[1]
ROSDEP_KEYS = {"catkin_pkg": "python3-catkin-pkg", "PyYAML": "python3-yaml"}


def test_the_manifest_has_our_version():
    assert parse_package(ROOT).version == colcon_rosxml.__version__


def test_the_manifest_has_a_rosdep_key_for_each_library():
    settings = configparser.ConfigParser()
    settings.read(ROOT / "setup.cfg")
    required = re.findall(r"^[\w-]+", settings["options"]["install_requires"], re.MULTILINE)
    keys = {ROSDEP_KEYS.get(name, f"python3-{name}") for name in required if not name.startswith("colcon-")}
    assert {dependency.name for dependency in parse_package(ROOT).exec_depends} == keys


def test_a_module_of_an_earlier_build_is_not_installed_again(tmp_path):
    for name in ("setup.py", "setup.cfg", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path)
    for path in (tmp_path / "colcon_rosxml/__init__.py", tmp_path / "built/colcon_rosxml/removed/old.py"):
        path.parent.mkdir(parents=True)
        path.write_text("__version__ = '1'")
    subprocess.run([sys.executable, "setup.py", "build_py", "--build-lib=built"], cwd=tmp_path, check=True)
    assert [path.name for path in (tmp_path / "built").rglob("*.py")] == ["__init__.py"]


def test_the_examples_of_the_rules_are_installed(tmp_path):
    for name in ("setup.py", "setup.cfg", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path)
    shutil.copytree(ROOT / "colcon_rosxml/check", tmp_path / "colcon_rosxml/check")
    shutil.copy(ROOT / "colcon_rosxml/__init__.py", tmp_path / "colcon_rosxml")
    subprocess.run([sys.executable, "setup.py", "build_py", "--build-lib=built"], cwd=tmp_path, check=True)
    written, built = (
        {path.name for path in (folder / "colcon_rosxml/check/examples").iterdir()}
        for folder in (ROOT, tmp_path / "built")
    )
    assert built == written
