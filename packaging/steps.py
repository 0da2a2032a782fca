"""Run the programs that a build needs, and install those that are missing."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any, NoReturn

from project import LARGEST_INSTALLER_MB


def run(*command: str | Path, **options: Any) -> None:
    """Run a program, and end the script if it fails."""
    done = subprocess.run(command, check=False, **options)
    if done.returncode:
        _fail(done)


def output(*command: str | Path, **options: Any) -> str:
    """What a program prints. The script ends if it fails."""
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False, **options)
    if done.returncode:
        _fail(done)
    return done.stdout.decode("utf-8", errors="replace").strip()


def _fail(done: "subprocess.CompletedProcess[bytes]") -> NoReturn:
    printed = (done.stdout or b"").decode("utf-8", errors="replace")
    sys.exit(f"{printed}Failed with exit code {done.returncode}: {subprocess.list2cmdline(done.args)}")


def as_root(*command: str | Path) -> list[str | Path]:
    return list(command) if os.geteuid() == 0 else ["sudo", *command]


def apt(*arguments: str | Path) -> None:
    command = ("env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-y", "-qq", "--no-install-recommends")
    run(*as_root(*command, *arguments), stdout=subprocess.DEVNULL)


def need(programs: dict[str, str]) -> None:
    """Install the Debian package of each program that is missing."""
    if missing := sorted({package for program, package in programs.items() if not shutil.which(program)}):
        if not shutil.which("apt-get"):
            sys.exit(f"Install these first, or what your system calls them: {', '.join(missing)}")
        apt("update")
        apt("install", *missing)


def emptied(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def weigh(installer: Path) -> None:
    size_mb = installer.stat().st_size / 1e6
    print(f"{installer}: {size_mb:.1f} MB", flush=True)
    if size_mb >= LARGEST_INSTALLER_MB:
        sys.exit(f"An installer must stay under {LARGEST_INSTALLER_MB} MB. See packaging/trimming.py.")
