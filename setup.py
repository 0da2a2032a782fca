"""Tell setuptools where the packages are: `ui/`, `resources/` and `docs/` install under names of their own."""

from setuptools import find_namespace_packages, find_packages, setup

FOLDERS = {
    "hrvtoolbox": "hrvtoolbox",
    "hrvtoolbox_ui": "ui",
    "hrvtoolbox.resources": "resources",
    "hrvtoolbox.manual": "docs",
}

setup(
    package_dir=FOLDERS,
    packages=[
        *FOLDERS,
        "hrvtoolbox.manual.images",
        *(f"hrvtoolbox.{name}" for name in find_packages("hrvtoolbox")),
        *(f"hrvtoolbox_ui.{name}" for name in find_packages("ui")),
        *(f"hrvtoolbox.resources.{name}" for name in find_namespace_packages("resources")),
    ],
)
