"""Build the Linux installers, then install, use and remove them as a user would. Needs root, or sudo."""

import os
import pwd
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import linux_packages
import proofs
from project import COMMAND, PACKAGING, WINDOW
from proofs import prove
from steps import apt, as_root, need, output, run, weigh

_STARTS = 5
_SLOWEST_START_S = 2.0


class User:
    """Someone with an awkward name and no Python on the PATH. Never root, who can write anywhere."""

    def __init__(self, scratch: Path, display: str) -> None:
        self.home = scratch / "Zoë Łęcka"
        self.home.mkdir()
        self.options: dict[str, Any] = {"cwd": self.home}
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            os.chown(self.home, nobody.pw_uid, nobody.pw_gid)
            self.options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        self._environment = {"HOME": str(self.home), "PATH": str(scratch / "nothing"), "LANG": "C.UTF-8"}
        self.display = display

    def run(self, *command: str | Path, **variables: str) -> str:
        return output(*command, env=self._environment | variables, **self.options)

    @contextmanager
    def window(self, *command: str | Path) -> Iterator["subprocess.Popen[bytes]"]:
        environment = self._environment | {"DISPLAY": self.display}
        with subprocess.Popen(command, env=environment, **self.options) as window:
            try:
                yield window
            finally:
                window.terminate()
        proofs.wait_for(lambda: not proofs.is_shown(self.display), 10)
        # It was ended abruptly, and would offer its autosave at the next start.
        shutil.rmtree(self.home / ".local/share/hrvtoolbox/recovery", ignore_errors=True)


def check() -> None:
    given = proofs.options(__doc__)
    need({"desktop-file-validate": "desktop-file-utils"})
    if given.no_build:
        weigh(linux_packages.ARCHIVE)
        weigh(linux_packages.debian_package())
    else:
        run(sys.executable, PACKAGING / "build.py")
    with tempfile.TemporaryDirectory() as scratch, proofs.virtual_screen() as display:
        Path(scratch).chmod(0o755)
        user = User(Path(scratch), display)
        with _installed():
            user_files = _check_package(user, given.recordings)
            start_s = _start_time_s(user)
        _check_archive(user, Path(scratch, "lecture seule é"), user_files)
    prove(
        f"the window shows within {_SLOWEST_START_S:.0f} s", start_s <= _SLOWEST_START_S, f"{start_s:.2f} s"
    )


@contextmanager
def _installed() -> Iterator[None]:
    if linux_packages.HOME.exists():
        sys.exit(f"The check would remove the installed {COMMAND}. Remove it yourself first.")
    apt("install", linux_packages.debian_package())
    files = [Path(line) for line in output("dpkg", "--listfiles", COMMAND).splitlines() if COMMAND in line]
    try:
        prove("the package installs", files, output("dpkg-query", "-Wf", "${Installed-Size} kB", COMMAND))
        run("desktop-file-validate", "/usr/share/applications/hrvtoolbox.desktop")
        prove("studies are associated", "*.hrvstudy" in Path("/usr/share/mime/globs2").read_text("utf-8"))
        yield
    finally:
        output(*as_root("dpkg", "--purge", COMMAND))
    left = [file for file in files if os.path.lexists(file)]
    prove("the package uninstalls cleanly", not left, left[:5])


def _check_package(user: User, recordings: Path | None) -> Path:
    """Gives the user's folder of recordings."""
    program, folder = Path("/usr/bin", COMMAND), user.home / "données Holter"
    proofs.prove_self_test("self-test on a screen", user.run(program, "self-test", DISPLAY=user.display))
    if recordings:
        shutil.copytree(recordings, folder)
        run("chmod", "-R", "a+rX,u+w", folder)
    else:
        user.run(program, "demo", "--out", folder)
    user.run(program, "analyze", folder, "--out", "résultats.csv")
    count = proofs.prove_scores(user.home / "résultats.csv")
    proofs.forget_results(user.home)
    with user.window(program.with_name(WINDOW), folder) as window:
        prove("the window opens", proofs.wait_for(lambda: proofs.is_shown(user.display), 120))
        proofs.prove_window_scores(window, user.home, count)
    return folder


def _start_time_s(user: User) -> float:
    """The median time from the launch until the X server has the window on its screen."""
    times = []
    for _ in range(_STARTS):
        began = time.monotonic()
        with user.window(Path("/usr/bin", WINDOW)):
            proofs.wait_for(lambda: proofs.is_shown(user.display), 120, pause_s=0.02)
            times.append(time.monotonic() - began)
    return statistics.median(times)


def _check_archive(user: User, folder: Path, recordings: Path) -> None:
    folder.mkdir()
    run("tar", "-xf", linux_packages.ARCHIVE, "-C", folder)
    run("chmod", "-R", "a-w", folder)
    program = folder / COMMAND / COMMAND
    # With no LANG, as in a scheduled job.
    printed = user.run(program, "self-test", LANG="C")
    proofs.prove_self_test("self-test of the archive, in a read-only folder, with no screen", printed)
    with user.window(program.with_name(WINDOW), recordings):
        prove("the archive's window opens", proofs.wait_for(lambda: proofs.is_shown(user.display), 120))


if __name__ == "__main__":
    check()
