"""Checks that run every command, and with them write and read every kind of result."""

import io
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from itertools import pairwise
from pathlib import Path

from ...tables.reading import read_table
from ..application import main
from .check import Check, expect
from .patients import ECTOPIC_ECG
from .samples import write_samples

#: In order: later calls read what earlier ones wrote.
CALLS = (
    "demo --days 2 --out demo --jobs 2",
    "analyze people.hrvstudy --measures score,time --jobs 1 --out results.hrvstudy",
    "analyze people --measures score,time --jobs 1 --out results.csv",
    "analyze people --measures score,time --jobs 1 --out results.xlsx",
    "analyze drives/1.txt --measures all --profile driving --out drive.csv",
    "report people/person-1.txt --out patient.pdf",
    f"report {ECTOPIC_ECG} drives/1.txt --language fr --jobs 1 --out joined.pdf",
    "report results.hrvstudy --study --out study.pdf",
    "visits results.hrvstudy --out visits.csv",
    "visits results.csv --measures sdnn_ms --pdf visits.pdf",
    "fit-norms rest --people rest.csv --set norms.reference=rest --jobs 1 --out norms.toml",
    "profile fatigue --out profile.toml",
    "beats ecg.edf --profile profile.toml --out beats.csv",
    "events paused.txt --jobs 1 --out events.csv",
    "export-rr drives --jobs 1 --out intervals",
    "plot drives/1.txt methods --figure spectra.svg",
    "gaussians people/person-1.txt --figure gaussians.pdf",
    "scores results.xlsx --plot surface --figure surface.png",
    "calibrate results.csv --targets answers.csv --column target --out fit.toml --report fit.json",
    "calibrate results.csv --targets answers.csv --column target --check --profile fit.toml",
    "epochs drives/1.txt --step 150 --out epochs.csv --figure epochs.png",
    "sections drives --sections sections.csv --jobs 1 --out by-section.csv",
    "ddfa drives/1.txt --scales 5:20 --step 10 --out ddfa.csv",
    "breathing drives/1.txt --out breathing.csv",
    "compare results.csv --groups answers.csv --measures sdnn_ms --out groups.csv",
    "correlate results.csv --measures time --out correlations.csv",
    "analyze people --measures time --jobs 1 --out results.mat",
    "agree results.csv results.xlsx --measures sdnn_ms --out agreement.csv",
    "features drives --labels sections.csv --jobs 1 --out features.csv",
    "train drives --labels sections.csv --features hrv --model svm --jobs 1 --out model.skops",
    "predict model.skops drives/1.txt --out predictions.csv",
    "compare-models drives --labels sections.csv --features hrv --set training.trees=5 --jobs 1 --out models.csv",
)
_WRITING_OPTIONS = ("--out", "--figure", "--report", "--pdf")
_SIGNATURES = {".png": b"\x89PNG", ".svg": b"<?xml", ".pdf": b"%PDF"}


def command_checks() -> Iterator[Check]:
    write_samples()
    Path("paused.txt").write_text("800\n" * 100 + "6000\n" + "800\n" * 100)
    for call in CALLS:
        yield Check(f"hrvtoolbox {call}", partial(_run, call.split()))


def _run(arguments: list[str]) -> None:
    printed = io.StringIO()
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            main(arguments)
    except SystemExit as end:
        expect(not end.code, f"Exit code {end.code}. {printed.getvalue()[-1000:]}")
    for option, name in pairwise(arguments):
        if option in _WRITING_OPTIONS:
            _inspect(Path(name))


def _inspect(path: Path) -> None:
    if path.is_dir():
        expect(any(path.iterdir()), f"{path} is empty.")
    elif path.suffix in (".csv", ".xlsx", ".mat"):
        expect(len(read_table(path)), f"{path} has no rows.")
    else:
        content = path.read_bytes()
        expect(
            content and content.startswith(_SIGNATURES.get(path.suffix, b"")), f"{path} is not what it says."
        )
