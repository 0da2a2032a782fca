"""What goes into the frozen program, and what stays out. `hrvtoolbox self-test` shows if too much does."""

import re
import sys
from importlib.util import find_spec
from pathlib import Path, PurePath

from project import STAGE

#: PyInstaller's record of a file: its place in the build, where it comes from, and its kind.
Entry = tuple[str, str, str]

EXCLUDED_MODULES = [
    # Clusters need Dask on both sides, and so an installation with pip.
    "dask", "distributed",
    # wfdb's downloads and FLAC files: only its detector is used.
    "aiohttp", "requests", "soundfile", "cffi", "fsspec.implementations.http", "fsspec.implementations.http_sync",
    # Optional imports of our libraries.
    "tkinter", "_tkinter", "PIL.ImageTk", "PIL._avif", "PIL._webp", "PIL._imagingcms", "readline", "curses",
    "sqlite3", "setuptools", "pkg_resources", "numpy.distutils", "pydoc_data",
    "PySide6.QtNetwork", "PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets", "PySide6.QtDBus",
]  # fmt: skip
MATPLOTLIB_BACKENDS = ["Agg", "QtAgg", "PDF", "SVG"]

_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|offscreen|windows|cocoa)\.|imageformats/(lib)?qsvg\.|iconengines/|styles/"
    r"|printsupport/|platformthemes/libqxdgdesktopportal|platforminputcontexts/lib(compose|ibus)"
)
#: The libraries that came only with plugins that we drop, and Windows' 20 MB of software OpenGL.
_UNUSED_QT = re.compile(r"Qt6?(Network|Qml|Quick|Pdf|VirtualKeyboard|Wayland|Wl|EglF[Ss])|opengl32sw")
_UNUSED_DATA = re.compile(
    r"mpl-data/sample_data/|sklearn/datasets/(data|descr|images)/|\.(pyi|pyx|pxd|pxi|tp|lib|cpp|h|c|build)$"
)
#: Of a Linux system's own libraries we carry those of Python, whose versions differ between distributions, and
#: the small ones that Qt needs and desktops often lack. The rest must match the user's drivers and fonts.
_CARRIED = re.compile(
    r"lib(python|ffi|ssl|crypto|bz2|lzma|mpdec|xcb-(cursor|icccm|image|keysyms|render-util|util))[.\d]"
)
#: Windows 10 has these. A copy from the building machine, or from Wine, would only do harm.
_PART_OF_WINDOWS = re.compile(r"(api-ms-win-|ucrtbase)", re.IGNORECASE)


def hidden_imports() -> list[str]:
    """The modules that are imported by name: our formats, commands and tabs, and the loaders of skops."""
    skops = find_spec("skops")
    assert skops and skops.origin
    return [
        *_modules_under(STAGE, "hrvtoolbox"),
        *_modules_under(STAGE, "hrvtoolbox_ui"),
        *_modules_under(Path(skops.origin).parents[1], "skops/io"),
        "PySide6.QtSvg",
        "PySide6.QtPrintSupport",
    ]


def own_data() -> list[tuple[str, str]]:
    """The resources, the manual, and the stubs from which the packages learn their public names."""
    folders = [(str(STAGE / "hrvtoolbox" / name), f"hrvtoolbox/{name}") for name in ("resources", "manual")]
    stubs = (STAGE / "hrvtoolbox").rglob("*.pyi")
    return folders + [(str(stub), stub.parent.relative_to(STAGE).as_posix()) for stub in stubs]


def trimmed(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if _wanted(PurePath(entry[0]).as_posix(), entry[1])]


def from_linux_system(source: str) -> bool:
    return (
        sys.platform == "linux"
        and source.startswith(("/lib", "/usr/lib"))
        and not re.search(r"/(site-packages|lib-dynload)/", source)
    )


def _wanted(place: str, source: str) -> bool:
    name = PurePath(place).name
    if place.startswith("hrvtoolbox/"):
        return True
    if place.startswith("PySide6/") and "/plugins/" in place:
        return bool(_QT_PLUGINS.search(place))
    if place.startswith("PySide6/") and "/translations/" in place:
        language = name.removeprefix("qtbase_").removesuffix(".qm")
        return (STAGE / "hrvtoolbox" / "resources" / "translations" / f"{language}.toml").exists()
    if from_linux_system(source):
        return bool(_CARRIED.match(name))
    return not (_UNUSED_QT.search(place) or _UNUSED_DATA.search(place) or _PART_OF_WINDOWS.match(name))


def _modules_under(root: Path, package: str) -> list[str]:
    paths = (file.relative_to(root).with_suffix("").parts for file in sorted((root / package).rglob("*.py")))
    return [".".join(parts).removesuffix(".__init__") for parts in paths if "tests" not in parts]
