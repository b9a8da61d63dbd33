"""Let setuptools build the project; setup.cfg describes it."""

from setuptools import Distribution, setup


class _Distribution(Distribution):
    # An editable install asks for has_data, which setuptools lacks, and so would leave out share/.
    has_data = Distribution.has_data_files


setup(distclass=_Distribution)
