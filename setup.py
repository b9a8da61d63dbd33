"""Let setuptools build the project; setup.cfg describes it."""

import os
import re
import shutil
import sys
import warnings
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

# colcon builds by these commands. Its older versions would show the warnings in every build.
warnings.filterwarnings("ignore", "(setup.py install|easy_install command) is deprecated")


class _Distribution(Distribution):
    # An editable install asks for has_data, which setuptools lacks, and so would leave out share/.
    has_data = Distribution.has_data_files

    def parse_config_files(self, *args, **kwargs):
        """Install bin/rospack in place of the entry point, where that is safe.

        The launcher that most versions of pip write imports ``re``, which takes a fifth of a query's time. But only
        that launcher works if Python's path is long or has a blank. colcon installs without pip, and then newer
        versions of setuptools leave a script's first line as ``#!python``.
        """
        super().parse_config_files(*args, **kwargs)
        if re.fullmatch(rb"\S{1,120}", os.fsencode(sys.executable)) and {"develop", "install"}.isdisjoint(sys.argv):
            launchers = self.entry_points["console_scripts"]
            self.entry_points["console_scripts"] = [line for line in launchers if not line.startswith("rospack")]
            self.scripts = ["bin/rospack"]


class _CleanBuild(build_py):
    """Start from an empty folder. setuptools would install an earlier version's modules along with today's."""

    def run(self):
        for package in self.packages:
            built = Path(self.build_lib, package)
            if "." not in package and built.is_dir() and not built.samefile(package):
                shutil.rmtree(built)
        super().run()


setup(
    distclass=_Distribution,
    cmdclass={"build_py": _CleanBuild},
    python_requires=">=3.10",  # from setup.cfg, it would become an object on which colcon-python-setup-py crashes
)
