"""macOS: the application in a disk image, beside a link to drag it onto."""

import platform
import re
import sys
from pathlib import Path

from project import BUILD, COMMAND, DIST, FREEZER, NOTICES, OLDEST_MACOS, ROOT, TITLE, VERSION
from steps import emptied, run


def prepare() -> None:
    run("xcode-select", "--print-path")


def pack(frozen: Path) -> list[Path]:
    check_wheels(FREEZER)
    content = emptied(BUILD / "dmg")
    # ditto keeps the links and attributes that the signature covers.
    run("ditto", frozen / f"{TITLE}.app", content / f"{TITLE}.app")
    run("ditto", frozen / NOTICES, content / NOTICES)
    run("ditto", ROOT / "LICENSE", content / "LICENSE.txt")
    (content / "Applications").symlink_to("/Applications")
    image = DIST / f"{COMMAND}-{VERSION}-macos-{platform.machine()}.dmg"
    run("hdiutil", "create", "-volname", TITLE, "-srcfolder", content, "-format", "ULMO", "-ov", image)
    return [image]


def check_wheels(environment: Path) -> None:
    """pip takes the wheels that suit the building Mac, which may be newer than the oldest that we support."""
    oldest = tuple(map(int, OLDEST_MACOS.split(".")))
    for wheel in environment.rglob("*.dist-info/WHEEL"):
        tags = re.findall(r"macosx_(\d+)_(\d+)", wheel.read_text(encoding="utf-8"))
        if tags and min((int(major), int(minor)) for major, minor in tags) > oldest:
            sys.exit(
                f"{wheel.parent.stem} needs a newer macOS than {OLDEST_MACOS}. See packaging/project.py."
            )
