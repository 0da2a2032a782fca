#!/bin/sh
# Install what is missing: Qt's system libraries, and the project in .venv. With "dev", the checking tools too.
set -eu
cd "$(dirname "$0")/.."

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Debian and Ubuntu are set up here. Other desktops nearly always have these libraries already.
install_packages() {
    command -v apt-get >/dev/null || return 0
    wanted=""
    for package in "$@"; do
        dpkg-query -W -f '${Status}\n' "$package" "${package}t64" 2>/dev/null | grep -q "ok installed" ||
            wanted="$wanted $package"
    done
    [ -n "$wanted" ] || return 0
    echo "Installing system packages:$wanted"
    as_root apt-get update -qq || true
    # shellcheck disable=SC2086
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $wanted >/dev/null ||
        echo "They could not be installed. The command line works without them; the window may not." >&2
}

find_python() {
    for name in "${PYTHON:-python3}" python3.14 python3.13 python3.12 python3.11; do
        if "$name" -c "import sys; sys.exit(sys.version_info < (3, 11))" 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    return 1
}

install_packages libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libx11-xcb1 libxkbcommon0 \
    libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 \
    libxcb-render-util0 libxcb-shape0 libxcb-xfixes0 libxcb-xinerama0 libxcb-xkb1 fonts-dejavu-core

if ! .venv/bin/python -c "import pip" 2>/dev/null; then
    find_python >/dev/null || install_packages python3 python3-venv
    python=$(find_python) || { echo "HRV Toolbox needs Python 3.11 or later." >&2; exit 1; }
    "$python" -c "import ensurepip" 2>/dev/null || install_packages python3-venv
    "$python" -m venv --clear .venv
fi

# The stamp says which requirements are installed, and for which folder.
stamp=".venv/installed-${1:-run}"
state="$(pwd) $(cat pyproject.toml setup.py | cksum)"
if [ "$(cat "$stamp" 2>/dev/null)" != "$state" ]; then
    echo "Installing HRV Toolbox and its Python packages into .venv"
    .venv/bin/python -m pip install --quiet --disable-pip-version-check --editable ".${1:+[$1]}"
    echo "$state" >"$stamp"
fi
