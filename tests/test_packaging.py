import os
import re
import subprocess
import sys
from importlib import import_module

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from hrvtoolbox.worker import WORKER_FLAG
from tests.locations import ROOT


@pytest.fixture
def project(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return import_module("project")


def test_every_requirement_is_pinned_to_a_version_that_it_allows(project):
    pins = re.findall(r"^(\S+)==(\S+)", project.CONSTRAINTS.read_text("utf-8"), flags=re.MULTILINE)
    for wanted in map(Requirement, project.REQUIREMENTS):
        versions = [version for name, version in pins if name == canonicalize_name(wanted.name)]
        assert versions and all(map(wanted.specifier.contains, versions)), f"{wanted}: run packaging/pin.py"


@pytest.mark.parametrize(("system", "allowed"), [("win32", False), ("linux", True)])
def test_pip_keeps_qt_under_6_13_on_windows_alone(project, system, allowed):
    qt = [wanted for wanted in map(Requirement, project.REQUIREMENTS) if wanted.name.startswith("PySide6")]
    applying = [
        wanted for wanted in qt if not wanted.marker or wanted.marker.evaluate({"sys_platform": system})
    ]
    assert all("6.13.0" in wanted.specifier for wanted in applying) == allowed


def test_the_manual_and_the_workflow_name_the_oldest_systems(project):
    manual = (ROOT / "docs" / "install.md").read_text("utf-8")
    workflow = (ROOT / ".github" / "workflows" / "installers.yml").read_text("utf-8")
    assert f"macOS {project.OLDEST_MACOS.removesuffix('.0')} or later" in manual
    assert f"Debian {project.OLDEST_DEBIAN} or later" in manual
    assert f"container: debian:{project.OLDEST_DEBIAN}\n" in workflow
    assert f'python-version: "{project.PYTHON}"' in workflow


def test_a_wheel_for_a_newer_macos_stops_the_build(project, tmp_path):
    def install(name, tag):
        (folder := tmp_path / f"{name}-1.dist-info").mkdir()
        (folder / "WHEEL").write_text(f"Tag: cp311-cp311-{tag}\n")

    check_wheels = import_module("macos_image").check_wheels
    install("old", "macosx_10_9_universal2")
    install("equal", f"macosx_{project.OLDEST_MACOS.replace('.', '_')}_arm64")
    install("pure", "any")
    check_wheels(tmp_path)
    install("new", "macosx_100_0_arm64")
    with pytest.raises(SystemExit, match="new-1 needs a newer macOS"):
        check_wheels(tmp_path)


@pytest.mark.parametrize(("argument", "is_told"), [(WORKER_FLAG, False), ("analyze", True)])
def test_only_a_worker_ends_before_its_uncaught_error_can_be_shown(argument, is_told):
    script = (ROOT / "packaging" / "silent_worker.py").read_text("utf-8") + "raise KeyError"
    command = [sys.executable, "-c", script, argument, str(os.getpid())]
    done = subprocess.run(command, capture_output=True, check=False)
    assert (done.returncode, b"KeyError" in done.stderr) == (1, is_told)
