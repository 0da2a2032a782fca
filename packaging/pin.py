"""Pin the newest packages that pyproject.toml allows, and prove that each oldest system can install them."""

import os

from freezing import uv
from project import CONSTRAINTS, OLDEST_GLIBC, OLDEST_MACOS, PYTHON, REQUIREMENTS
from steps import output

_PLATFORMS = (
    f"x86_64-manylinux_{OLDEST_GLIBC.replace('.', '_')}",
    "x86_64-pc-windows-msvc",
    "aarch64-apple-darwin",
)
_HEADING = "# The packages in the installers. `python packaging/pin.py` rewrites this file."
#: docopt, which bioread asks for, has no wheel, but neither has it anything to compile.
_WHEELS_ONLY = ("--only-binary", ":all:", "--no-binary", "docopt")


def pin() -> None:
    resolver = (*uv("compile"), "-", "--python-version", PYTHON, "--no-header", "--no-annotate")
    wanted = "\n".join(REQUIREMENTS).encode()
    pins = output(*resolver, "--universal", "--upgrade", input=wanted)
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    for platform in _PLATFORMS:
        output(*resolver, *_WHEELS_ONLY, "--python-platform", platform, input=pins.encode(), env=environment)
    CONSTRAINTS.write_text(f"{_HEADING}\n{pins}\n", encoding="utf-8")


if __name__ == "__main__":
    pin()
