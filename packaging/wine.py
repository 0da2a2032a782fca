"""A Windows Python under Wine, for trying the Windows build on Linux. Never release what it builds."""

import os
import re
import shutil
import sys
from pathlib import Path

from freezing import uv
from project import BUILD, CONSTRAINTS, PYTHON, REQUIREMENTS
from steps import need, run

FOLDER = BUILD / "wine"
USER = "Zoë Łęcka"
PREFIX = FOLDER / "prefix"
_SYSTEM = PREFIX / "drive_c" / "windows" / "system32"
_HOME = FOLDER / "python"
ENVIRONMENT = os.environ | {
    "WINEPREFIX": str(PREFIX),
    "WINEDEBUG": "-all",
    # No offer to download Mono or Gecko, and no debugger that waits after a crash.
    "WINEDLLOVERRIDES": "mscoree=;mshtml=;winedbg.exe=d;winemenubuilder.exe=d;ucrtbase=n,b",
    # Where conda keeps the libraries that Python's own modules link to.
    "WINEPATH": f"Z:{_HOME / 'Library' / 'bin'}",
    "WINEQT_QPA_PLATFORM": "offscreen",
    "USER": USER,
    "LC_ALL": "C.UTF-8",
}
#: In place of its pin: later versions of Qt call functions that Wine 8 lacks. This is the oldest that we support.
_QT = "6.8.3"


def set_up() -> Path:
    """Make what is missing of Wine, its prefix, Python and the libraries. Gives the Windows `python.exe`."""
    need({"wine": "wine", "ld": "binutils"})
    FOLDER.mkdir(parents=True, exist_ok=True)
    if not (PREFIX / "system.reg").exists():
        run("wine", "wineboot", "--init", env=ENVIRONMENT)
        run("wine", "winecfg", "-v", "win10", env=ENVIRONMENT)
    if not (_HOME / "python.exe").exists():
        _fetch_python()
    _add_random_numbers()
    # Microsoft's C library, as on Windows: that of Wine 8 lacks the complex numbers that numpy 2 calls for.
    shutil.copyfile(_HOME / "ucrtbase.dll", _SYSTEM / "ucrtbase.dll")
    pins = re.sub(r"(pyside6-essentials|shiboken6)==\S+", rf"\1=={_QT}", CONSTRAINTS.read_text("utf-8"))
    (constraints := FOLDER / CONSTRAINTS.name).write_text(pins, "utf-8")
    target = ("--target", _HOME / "Lib" / "site-packages", "--python-platform", "x86_64-pc-windows-msvc")
    run(
        *uv("install"),
        "--quiet",
        *target,
        "--python-version",
        PYTHON,
        "--constraint",
        constraints,
        *REQUIREMENTS,
    )
    return _HOME / "python.exe"


def _fetch_python() -> None:
    if not shutil.which("micromamba"):
        sys.exit("Install micromamba first: it fetches conda-forge's Python for Windows.")
    source = ("--platform", "win-64", "--override-channels", "--channel", "conda-forge")
    run("micromamba", "create", "--yes", "--quiet", *source, "--prefix", _HOME, f"python={PYTHON}")


def _add_random_numbers() -> None:
    """Wine 8 lacks the library from which Rust code, such as pydantic's, takes random numbers on Windows 10."""
    library = _SYSTEM / "bcryptprimitives.dll"
    if not library.exists():
        # It needs no code of its own: an older function does the same.
        (exports := FOLDER / "random.def").write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n")
        run("ld", "-m", "i386pep", "--shared", "--entry", "0", exports, "-o", library)
