"""Build the Windows installer under Wine, then install, use and remove it there. Not for a release."""

import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import proofs
import windows_installer
import wine
from freezing import freeze
from project import COMMAND, TITLE, WINDOW
from proofs import prove
from steps import emptied, output, run, weigh

#: Kept out of `dist/`, where it could be taken for a release.
INSTALLER = wine.FOLDER / "setup-for-wine-only.exe"
_USER = wine.PREFIX / "drive_c" / "users" / wine.USER
_PROGRAM = _USER / "AppData" / "Local" / "Programs" / TITLE
_DATA = _USER / "AppData" / "Local" / COMMAND
_SHORTCUT = (
    _USER / "AppData" / "Roaming" / "Microsoft" / "Windows" / "Start Menu" / "Programs" / f"{TITLE}.lnk"
)
#: Python under Wine cannot start when one of its standard streams is a file.
_PIPES = {"input": b"", "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
_NO_STREAMS: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
_KEYS = (
    r"HKCU\Software\Classes\.hrvstudy",
    r"HKCU\Software\Classes\HRVToolbox.Study",
    r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\HRVToolbox",
)


def check() -> None:
    given = proofs.options(__doc__)
    if not given.no_build:
        windows_installer.prepare()
        frozen = wine.FOLDER / "frozen"
        print("Freezing the program under Wine. This takes several minutes.", flush=True)
        freeze(frozen, "wine", wine.set_up(), env=wine.ENVIRONMENT, **_PIPES)
        windows_installer.pack(frozen, INSTALLER)
    weigh(INSTALLER)
    shutil.rmtree(_DATA, ignore_errors=True)
    work = emptied(_USER / "données Holter")
    with proofs.virtual_screen() as display, _wine_session():
        environment = wine.ENVIRONMENT | {"DISPLAY": display}
        _check_install(environment)
        _check_use(environment, work, given.recordings)
        _check_uninstall(environment)


@contextmanager
def _wine_session() -> Iterator[None]:
    """End whatever runs in our own prefix, before and after."""
    subprocess.run(["wineserver", "--kill"], env=wine.ENVIRONMENT, check=False)
    try:
        yield
    finally:
        subprocess.run(["wineserver", "--kill"], env=wine.ENVIRONMENT, check=False)


def _check_install(environment: dict[str, str]) -> None:
    run("wine", INSTALLER, "/S", env=environment)
    prove("it installs silently", all((_PROGRAM / f"{name}.exe").exists() for name in (COMMAND, WINDOW)))
    prove("it is in the Start menu", _SHORTCUT.exists())
    prove("it is registered for this user", all(_has_key(key, environment) for key in _KEYS))
    # Wine's shell ignores a user's own associations, so this one can be read but not tried.
    opener = output("wine", "reg", "query", rf"{_KEYS[1]}\shell\open\command", env=environment)
    prove("studies are associated", f'{WINDOW}.exe" "%1"' in opener)


def _check_use(environment: dict[str, str], work: Path, recordings: Path | None) -> None:
    def command(*arguments: str) -> str:
        program = _PROGRAM / f"{COMMAND}.exe"
        return output(
            "wine", program, *arguments, env=environment, cwd=work, input=b"", stderr=subprocess.STDOUT
        )

    proofs.prove_self_test("self-test", command("self-test"))
    if recordings:
        shutil.copytree(recordings, work / "days")
    else:
        command("demo", "--out", "days")
    command("analyze", "days", "--out", "résultats.csv")
    count = proofs.prove_scores(work / "résultats.csv")

    # Qt's own Windows platform needs a WinRT class that Wine 8 lacks, so the window stays off the screen.
    proofs.forget_results(_DATA)
    with _wine_session():
        program = _PROGRAM / f"{WINDOW}.exe"
        window = subprocess.Popen(["wine", program, "days"], env=environment, cwd=work, **_NO_STREAMS)
        proofs.prove_window_scores(window, _DATA, count)
        refused = subprocess.run(["wine", INSTALLER, "/S"], env=environment, check=False).returncode
        prove("the installer leaves a running program alone", refused and (_PROGRAM / "LICENSE.txt").exists())
    window.wait()


def _check_uninstall(environment: dict[str, str]) -> None:
    # The uninstaller hands over to a copy of itself, and returns at once.
    run("wine", _PROGRAM / "Uninstall.exe", "/S", env=environment)
    gone = proofs.wait_for(lambda: not _PROGRAM.exists() and not _has_key(_KEYS[-1], environment), 180, 2)
    traces = [key for key in _KEYS if _has_key(key, environment)]
    prove("it uninstalls silently and cleanly", gone and not traces and not _SHORTCUT.exists(), traces)


def _has_key(key: str, environment: dict[str, str]) -> bool:
    query = ["wine", "reg", "query", key]
    return subprocess.run(query, env=environment, capture_output=True, check=False).returncode == 0


if __name__ == "__main__":
    check()
