"""Linux: a Debian package, and an archive that runs from any folder."""

import os
import platform
import shutil
import sys
import sysconfig
from pathlib import Path

from project import BUILD, COMMAND, DESCRIPTION, DIST, PACKAGING, PUBLISHER, ROOT, VERSION, WINDOW
from steps import apt, emptied, need, output, run

ARCHIVE = DIST / f"{COMMAND}-{VERSION}-linux-{platform.machine()}.tar.xz"
HOME = Path("/opt", COMMAND)
_SHARED_FILES = {
    "applications/hrvtoolbox.desktop": PACKAGING / "linux" / "hrvtoolbox.desktop",
    "mime/packages/hrvtoolbox.xml": PACKAGING / "linux" / "hrvtoolbox.xml",
    "icons/hicolor/scalable/apps/hrvtoolbox.svg": ROOT / "resources" / "icon.svg",
    "doc/hrvtoolbox/copyright": ROOT / "LICENSE",
}
#: No library links to these, so dpkg-shlibdeps cannot see the need.
_UNLINKED_NEEDS = "fonts-dejavu-core, hicolor-icon-theme, shared-mime-info"


def prepare() -> None:
    need({"objdump": "binutils", "xz": "xz-utils"})
    if shutil.which("dpkg-deb"):
        need({"dpkg-shlibdeps": "dpkg-dev"})
        # Only a plugin of Qt's needs CUPS, and its package can be named only if it is installed.
        packages = {"libcups.so": "libcups2"}
        if sys.base_prefix == "/usr":
            # Debian's Python comes without the library that PyInstaller takes along.
            name = f"libpython{sysconfig.get_python_version()}"
            packages[f"{name}.so"] = name
        known = output("/sbin/ldconfig", "-p")
        if missing := [package for library, package in packages.items() if library not in known]:
            apt("update")
            apt("install", *missing)


def debian_package() -> Path:
    return DIST / f"{COMMAND}_{VERSION}_{output('dpkg', '--print-architecture')}.deb"


def pack(frozen: Path) -> list[Path]:
    program = frozen / COMMAND
    run("chmod", "-R", "u=rwX,go=rX", program)
    run("tar", "--owner=0", "--group=0", "-I", "xz -T0", "-cf", ARCHIVE, "-C", frozen, COMMAND)
    return [ARCHIVE, _pack_debian(program)] if shutil.which("dpkg-deb") else [ARCHIVE]


def _pack_debian(program: Path) -> Path:
    work = emptied(BUILD / "deb")
    tree = work / "debian" / COMMAND
    shutil.copytree(program, tree / HOME.relative_to("/"), symlinks=True, copy_function=os.link)
    (tree / "usr" / "bin").mkdir(parents=True)
    for name in (COMMAND, WINDOW):
        (tree / "usr" / "bin" / name).symlink_to(HOME / name)
    for place, source in _SHARED_FILES.items():
        (target := tree / "usr" / "share" / place).parent.mkdir(parents=True)
        shutil.copyfile(source, target)
    (tree / "DEBIAN").mkdir()
    fields = {
        "Package": COMMAND,
        "Version": VERSION,
        "Architecture": output("dpkg", "--print-architecture"),
        "Maintainer": os.environ.get("HRVTOOLBOX_MAINTAINER", PUBLISHER),
        "Installed-Size": output("du", "-sk", tree).split()[0],
        "Depends": f"{_linked_packages(work, tree)}, {_UNLINKED_NEEDS}",
        "Section": "science",
        "Priority": "optional",
        "Description": f"heart rate variability analysis\n {DESCRIPTION}.\n Not a medical device.",
    }
    control = "".join(f"{name}: {value}\n" for name, value in fields.items())
    (tree / "DEBIAN" / "control").write_text(control, encoding="utf-8")
    run("chmod", "-R", "u=rwX,go=rX", tree)
    output("dpkg-deb", "--root-owner-group", "-Zxz", "--build", tree, debian_package())
    return debian_package()


def _linked_packages(work: Path, tree: Path) -> str:
    """The packages, with their least versions, that hold the libraries which the program links to."""
    (work / "debian" / "control").write_text(f"Source: {COMMAND}\n\nPackage: {COMMAND}\nArchitecture: any\n")
    binaries = [file for file in tree.rglob("*") if _is_binary(file)]
    folders = sorted({f"-l{file.parent}" for file in binaries if file.name.startswith("lib")})
    options = ("-O", "--ignore-missing-info", "--warnings=0")
    return output("dpkg-shlibdeps", *options, *folders, *binaries, cwd=work).removeprefix("shlibs:Depends=")


def _is_binary(file: Path) -> bool:
    if file.is_symlink() or not file.is_file():
        return False
    with file.open("rb") as content:
        return content.read(4) == b"\x7fELF"
