"""Build the installers for this machine into `dist/`."""

import sys

import linux_packages
import macos_image
import windows_installer
from freezing import environment, freeze
from project import BUILD, CONSTRAINTS, DIST, FREEZER, REQUIREMENTS
from steps import weigh

SYSTEMS = {"linux": linux_packages, "win32": windows_installer, "darwin": macos_image}


def build() -> None:
    system, frozen = SYSTEMS[sys.platform], BUILD / "frozen"
    system.prepare()
    # --repack leaves time to sign the programs between the two steps.
    if "--repack" not in sys.argv:
        print("Freezing the program. This takes a few minutes.", flush=True)
        freeze(frozen, environment(FREEZER, "--constraint", CONSTRAINTS, *REQUIREMENTS))
    DIST.mkdir(exist_ok=True)
    for installer in system.pack(frozen):
        weigh(installer)


if __name__ == "__main__":
    build()
