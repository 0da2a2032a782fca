"""Install the committed project outside the checkout, and run it."""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from hrvtoolbox.simulate.demo import DEMO_SIZE
from tests.locations import ROOT
from tests.validation.check import (
    ALL,
    Check,
    Tally,
    Tuned,
)

METHOD = """The last commit is installed with pip into a new environment, from a wheel and from a git URL."""

OPEN_WINDOW = """
import sys
from importlib.metadata import entry_points
from PySide6.QtCore import QTimer
from hrvtoolbox.system.bundled import manual_folder
from hrvtoolbox_ui.app import application

def look():
    for window in app.topLevelWidgets():
        if hasattr(window, "document") and window.session.entries and not window.session.busy:
            print(window.session.table["score_gauss"].count(), (manual_folder() / "images/results.png").exists())
            window.close()

app, timer = application(), QTimer(interval=500)
timer.timeout.connect(look)
timer.start()
sys.argv = ["hrvtoolbox-gui", "--demo"]
entry_points(group="gui_scripts")["hrvtoolbox-gui"].load()()
"""


def rows():
    with tempfile.TemporaryDirectory() as scratch:
        folder, url = Path(scratch), f"git+{ROOT.as_uri()}"
        programs = folder / "environment" / "bin"

        def output(*command):
            environment = os.environ | {"HRVTOOLBOX_HOME": str(folder / "home")}
            done = subprocess.run(
                command, cwd=folder, env=environment, capture_output=True, text=True, check=True
            )
            return done.stdout

        venv.create(programs.parent, with_pip=True)
        output(sys.executable, "-m", "pip", "wheel", "--no-deps", url)
        works = {}
        for name, source in (("wheel", next(folder.glob("*.whl"))), ("git URL", url)):
            output(programs / "pip", "install", "--no-compile", source)
            listed = output(programs / "hrvtoolbox", "demo").count(",ok,")
            scored, manual = output(programs / "python", "-c", OPEN_WINDOW).split()
            works[name] = min(listed, int(scored)) >= DEMO_SIZE and manual == "True"
            output(programs / "pip", "uninstall", "--yes", "hrvtoolbox")
    what = "The demo is scored on the command line and in the window, and the manual is there"
    yield Check(what, Tally(works), ALL, Tuned.NOTHING)
