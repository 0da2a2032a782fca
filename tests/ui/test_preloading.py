import subprocess
import sys

PROGRAM = """
import sys
from hrvtoolbox_ui.app import application
from hrvtoolbox_ui.shell.settling import settle
from hrvtoolbox_ui.shell.window import MainWindow

app, window = application(), MainWindow()
window.show()
print("matplotlib" in sys.modules, "reportlab" in sys.modules)
settle(window)
print("matplotlib" in sys.modules, "reportlab" in sys.modules)
window.shut_down()
"""


def test_the_libraries_of_plots_and_reports_load_once_the_window_is_shown():
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == ["False False", "True True"]
