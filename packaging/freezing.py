"""From the source to a folder that runs without Python."""

import os
import shutil
import sys
import venv
from pathlib import Path
from typing import Any

from project import BUILD, PACKAGING, ROOT, STAGE
from steps import emptied, run

_PIP = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check")


def environment(name: str, *requirements: str | Path) -> Path:
    """The Python of an environment under `build/`, in which no developer's tool can stray into a build."""
    folder = BUILD / name
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    run(python, *_PIP, *requirements)
    return python


def stage() -> None:
    """Install the project into `STAGE`, so that setup.py alone says what belongs to it."""
    emptied(STAGE)
    # setuptools would otherwise add the modules of earlier builds, deleted ones too.
    shutil.rmtree(BUILD / "lib", ignore_errors=True)
    run(sys.executable, *_PIP, "--no-deps", "--no-compile", "--target", STAGE, ROOT)
    for script in (ROOT / "main.py", PACKAGING / "start.py"):
        shutil.copy(script, STAGE)


def freeze(folder: Path, *python: str | Path, **options: Any) -> None:
    """Leave the frozen program and its icons in `folder`."""
    stage()
    spec = os.path.relpath(PACKAGING / "hrvtoolbox.spec", emptied(folder))
    places = ("--distpath", ".", "--workpath", "work")
    run(*python, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", *places, spec, cwd=folder, **options)
