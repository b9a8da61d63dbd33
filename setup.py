"""Let setuptools build the project; setup.cfg describes it."""

from setuptools import setup

setup()
