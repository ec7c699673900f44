"""Puts the examples inside the package. The rest is in setup.cfg."""

from setuptools import find_packages, setup

setup(
    packages=[*find_packages(include=["tacitsar_ros*"]), "tacitsar_ros.examples"],
    package_dir={"tacitsar_ros.examples": "examples"},
)
