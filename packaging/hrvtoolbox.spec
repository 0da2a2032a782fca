"""One folder that holds the window and the command line, on every system. Run it through build.py."""

import os
import shutil
import sys
from pathlib import Path

sys.path.insert(0, SPECPATH)
from project import COMMAND, NOTICES, OLDEST_MACOS, PACKAGING, PUBLISHER, ROOT, STAGE, TITLE, VERSION, WINDOW

sys.path.insert(0, str(STAGE))
import trimming
from icons import write_icon
from notices import BUNDLED_LIST, write_notices

sys.path.remove(SPECPATH)
out = Path(DISTPATH).resolve()

found = Analysis(
    [str(STAGE / "start.py"), str(STAGE / "main.py")],
    pathex=[str(STAGE)],
    runtime_hooks=[str(PACKAGING / "silent_worker.py")],
    hiddenimports=trimming.hidden_imports(),
    excludes=trimming.EXCLUDED_MODULES,
    datas=trimming.own_data(),
    hooksconfig={"matplotlib": {"backends": trimming.MATPLOTLIB_BACKENDS}},
)
# This hook gives matplotlib a new temporary folder at every start, and a worker that is ended leaves it behind.
scripts = [script for script in found.scripts if script[0] != "pyi_rth_mplconfig"]
files = trimming.trimmed(found.binaries + found.datas)
write_notices(found.pure + files, out)
files.append((f"hrvtoolbox/resources/{BUNDLED_LIST}", str(out / BUNDLED_LIST), "DATA"))
modules = PYZ(found.pure)


def program(name, **options):
    return EXE(modules, scripts, name=name, exclude_binaries=True, upx=False, **options)


def version_information(name):
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    facts = {
        "CompanyName": PUBLISHER,
        "FileDescription": TITLE,
        "FileVersion": VERSION,
        "InternalName": name,
        "LegalCopyright": f"{PUBLISHER}. MIT licence.",
        "OriginalFilename": f"{name}.exe",
        "ProductName": TITLE,
        "ProductVersion": VERSION,
    }
    # British English, in Unicode.
    strings = info.StringTable("080904B0", [info.StringStruct(*fact) for fact in facts.items()])
    language = info.VarFileInfo([info.VarStruct("Translation", [0x0809, 0x04B0])])
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), [info.StringFileInfo([strings]), language])


if sys.platform == "win32":
    icon = str(write_icon(out / "icon.ico"))
    programs = [
        program(name, console=name == COMMAND, icon=icon, version=version_information(name))
        for name in (COMMAND, WINDOW)
    ]
elif sys.platform == "darwin":
    identity = os.environ.get("HRVTOOLBOX_SIGNING_IDENTITY")
    programs = [program(name, console=name == COMMAND, codesign_identity=identity) for name in (COMMAND, WINDOW)]
else:
    programs = [program(COMMAND)]

folder = COLLECT(*programs, files, name=COMMAND, upx=False)

if sys.platform == "darwin":
    study_type = "org.hrvtoolbox.study"
    BUNDLE(
        folder,
        name=f"{TITLE}.app",
        icon=str(write_icon(out / "icon.icns")),
        bundle_identifier="org.hrvtoolbox.app",
        version=VERSION,
        info_plist={
            "CFBundleExecutable": WINDOW,
            "LSBackgroundOnly": False,
            "LSMinimumSystemVersion": OLDEST_MACOS,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": "HRV study", "CFBundleTypeRole": "Editor", "LSItemContentTypes": [study_type]}
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": study_type,
                    "UTTypeDescription": "HRV study",
                    "UTTypeConformsTo": ["public.data"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["hrvstudy"]},
                }
            ],
        },
    )
else:
    shutil.copy(ROOT / "LICENSE", out / COMMAND / "LICENSE.txt")
    shutil.copy(out / NOTICES, out / COMMAND)
    if sys.platform == "linux":
        (out / COMMAND / WINDOW).symlink_to(COMMAND)
