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


def environment(folder: Path, *requirements: str | Path) -> Path:
    """The Python of an environment of its own, in which no developer's tool can stray into a build."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    run(python, *_PIP, *requirements)
    return python


def uv(command: str) -> tuple[str | Path, ...]:
    """A call of `uv pip`, which unlike pip can choose the packages of another system."""
    python = environment(BUILD / "uv", "uv")
    return python, "-m", "uv", "pip", command, "--python", python


def stage() -> None:
    """Install the project into `STAGE`, so that setup.py alone says what belongs to it."""
    emptied(STAGE)
    # setuptools would otherwise add the modules of earlier builds, deleted ones too.
    shutil.rmtree(BUILD / "lib", ignore_errors=True)
    run(sys.executable, *_PIP, "--no-deps", "--no-compile", "--target", STAGE, ROOT)
    for folder, installed in (("resources", "resources"), ("docs", "manual")):
        if lacking := _files_in(ROOT / folder) - _files_in(STAGE / "hrvtoolbox" / installed):
            sys.exit(f"pip does not install these files of {folder}/: {', '.join(sorted(lacking))}")
    for script in (ROOT / "main.py", PACKAGING / "start.py"):
        shutil.copy(script, STAGE)


def freeze(folder: Path, *python: str | Path, **options: Any) -> None:
    """Leave the frozen program and its icons in `folder`."""
    stage()
    spec = os.path.relpath(PACKAGING / "hrvtoolbox.spec", emptied(folder))
    places = ("--distpath", ".", "--workpath", "work")
    run(*python, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", *places, spec, cwd=folder, **options)


def _files_in(folder: Path) -> set[str]:
    return {file.relative_to(folder).as_posix() for file in folder.rglob("[!.]*") if file.is_file()}
