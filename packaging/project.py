"""The names and places that every packaging script shares."""

import runpy
import tomllib
from pathlib import Path

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
#: The project as pip installs it, with the scripts that start it: what PyInstaller freezes.
STAGE = BUILD / "stage"
#: The environment that holds PyInstaller and the libraries.
FREEZER = BUILD / "freezer"

TITLE = "HRV Toolbox"
PUBLISHER = "The HRV Toolbox developers"
#: The two programs. Only the first has a console on Windows.
COMMAND, WINDOW = "hrvtoolbox", "hrvtoolbox-gui"
NOTICES = "THIRD-PARTY-LICENCES.txt"
VERSION: str = runpy.run_path(str(ROOT / "hrvtoolbox" / "version.py"))["VERSION"]

_DECLARED = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
DESCRIPTION: str = _DECLARED["description"]
REQUIREMENTS: list[str] = [*_DECLARED["dependencies"], "pyinstaller>=6.11"]
#: The version of every package in an installer. pin.py writes it.
CONSTRAINTS = PACKAGING / "constraints.txt"
#: The oldest systems that we support. The Linux installers are built on this Debian, which has this glibc.
OLDEST_DEBIAN, OLDEST_GLIBC, OLDEST_MACOS = "12", "2.36", "14.0"
#: The Python that every installer is built with: that of the oldest Debian.
PYTHON = "3.11"
LARGEST_INSTALLER_MB = 130
