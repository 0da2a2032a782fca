"""Windows: an NSIS installer for one user, who needs no administrator."""

import os
import shutil
import sys
from pathlib import Path

from project import COMMAND, DIST, PACKAGING, PUBLISHER, VERSION
from steps import need, run

INSTALLER = DIST / f"{COMMAND}-{VERSION}-windows-setup.exe"


def prepare() -> None:
    if sys.platform != "win32":
        need({"makensis": "nsis"})
    elif not _makensis():
        sys.exit("Install NSIS first: winget install NSIS.NSIS")


def pack(frozen: Path, installer: Path = INSTALLER) -> list[Path]:
    values = {
        "VERSION": VERSION,
        "PUBLISHER": PUBLISHER,
        "PROGRAM": frozen / COMMAND,
        "ICON": frozen / "icon.ico",
        "INSTALLER": installer,
        "SIZE_KB": sum(file.stat().st_size for file in (frozen / COMMAND).rglob("*")) // 1024,
    }
    defines = [f"-D{name}={value}" for name, value in values.items()]
    run(_makensis(), "-V2", "-INPUTCHARSET", "UTF8", *defines, PACKAGING / "windows" / "installer.nsi")
    return [installer]


def _makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    return shutil.which("makensis") or shutil.which("makensis", path=usual) or ""
