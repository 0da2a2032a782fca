"""The licences of everything in a build: for the About box, and as one text beside the program."""

import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from dataclasses import asdict, replace
from importlib import metadata
from pathlib import Path

from project import NOTICES, PACKAGING, TITLE
from trimming import Entry, from_linux_system

from hrvtoolbox.system.licences import BUNDLED_LIST, Component, read_component

_QT_TERMS = """\
Qt and Qt for Python (PySide6, Shiboken6) are copyright The Qt Company Ltd. and other contributors. They are used
unchanged, under the GNU Lesser General Public License, version 3, which follows with the General Public License
that it builds on.

They are separate library files, in the folders PySide6 and shiboken6 of this program, and you may replace them
with your own builds. Their source code is at https://download.qt.io/official_releases/ (under qt and QtForPython).
The work of others within Qt, such as ICU, is listed at https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""


def write_notices(entries: list[Entry], folder: Path) -> None:
    """`entries` is every module and file of the build."""
    found = [_python(), *_packages(entries), *_fonts(entries), *_system_libraries(entries)]
    found.sort(key=lambda component: component.name.lower())
    (folder / BUNDLED_LIST).write_text(json.dumps([asdict(item) for item in found]), encoding="utf-8")
    parts = [f"{'=' * 79}\n{item.name} {item.version}\n{item.licence}\n\n{item.text}\n" for item in found]
    heading = f"{TITLE} includes the following work of others.\n"
    (folder / NOTICES).write_text("\n".join([heading, *parts]), encoding="utf-8")


def _python() -> Component:
    folders = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    text = next(_read(file) for folder in folders for file in folder.glob("LICENSE*.txt"))
    return Component("Python", platform.python_version(), "PSF-2.0", text)


def _packages(entries: list[Entry]) -> Iterator[Component]:
    owners = metadata.packages_distributions()
    tops = {re.split(r"[./\\]", place)[0] for place, _, _ in entries}
    # The programs themselves are PyInstaller's loader.
    names = {name for top in tops for name in owners.get(top, ())} - {"hrvtoolbox"} | {"pyinstaller"}
    for name in names:
        component = read_component(metadata.distribution(name))
        if name.lower().startswith(("pyside6", "shiboken6")):
            # Qt's wheels leave out the text of the licence.
            texts = [_read(PACKAGING / "licences" / f"{kind}-3.0.txt") for kind in ("LGPL", "GPL")]
            component = replace(component, licence="LGPL-3.0-only", text="\n\n".join([_QT_TERMS, *texts]))
        yield component


def _fonts(entries: list[Entry]) -> Iterator[Component]:
    names = {"LICENSE_DEJAVU": "DejaVu fonts", "LICENSE_STIX": "STIX fonts"}
    for _, source, _ in entries:
        if name := names.get(Path(source or "").name):
            yield Component(name, "", "", _read(Path(source)))


def _system_libraries(entries: list[Entry]) -> Iterator[Component]:
    files = [f"*/{Path(source).name}" for _, source, _ in entries if from_linux_system(source or "")]
    if not files or not shutil.which("dpkg-query"):
        return
    listing = subprocess.run(["dpkg-query", "-S", *files], capture_output=True, text=True, check=False).stdout
    for package in {line.partition(":")[0] for line in listing.splitlines()}:
        if (terms := Path("/usr/share/doc", package, "copyright")).exists():
            yield Component(package, "", "", _read(terms))


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
