"""macOS: the application in a disk image, beside a link to drag it onto."""

import platform
from pathlib import Path

from project import BUILD, COMMAND, DIST, NOTICES, ROOT, TITLE, VERSION
from steps import emptied, run


def prepare() -> None:
    run("xcode-select", "--print-path")


def pack(frozen: Path) -> list[Path]:
    content = emptied(BUILD / "dmg")
    # ditto keeps the links and attributes that the signature covers.
    run("ditto", frozen / f"{TITLE}.app", content / f"{TITLE}.app")
    run("ditto", frozen / NOTICES, content / NOTICES)
    run("ditto", ROOT / "LICENSE", content / "LICENSE.txt")
    (content / "Applications").symlink_to("/Applications")
    image = DIST / f"{COMMAND}-{VERSION}-macos-{platform.machine()}.dmg"
    run("hdiutil", "create", "-volname", TITLE, "-srcfolder", content, "-format", "ULMO", "-ov", image)
    return [image]
