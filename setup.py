"""Let setuptools build the project; setup.cfg describes it."""

import shutil
import warnings
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

# colcon builds by these commands. Its older versions would show the warnings in every build.
warnings.filterwarnings("ignore", "(setup.py install|easy_install command) is deprecated")


class _Distribution(Distribution):
    # An editable install asks for has_data, which setuptools lacks, and so would leave out share/.
    has_data = Distribution.has_data_files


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
