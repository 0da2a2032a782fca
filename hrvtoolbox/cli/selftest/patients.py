"""Checks of what rests on fitted files: the two networks that judge the rhythm, and the norms."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ...simulate.day import simulate_day
from ...simulate.device_files import write_column
from ...simulate.ecg import simulate_ecg
from ...simulate.signal_files import write_edf
from ...tables.analyze import analyze
from .check import Check, expect

#: Its report has strips of the ECG.
ECTOPIC_ECG = "ectopic.edf"


def patient_checks() -> Iterator[Check]:
    yield Check("atrial fibrillation, from intervals", _fibrillation)
    yield Check("ventricular beats, from an ECG", _ventricular_beats)
    yield Check("centiles for age", _centiles)


def _fibrillation() -> None:
    write_column(simulate_day(hours=0.5, fibrillation=1), path := Path("fibrillation.txt"))
    burden_pct = analyze(path, jobs=1).at[0, "af_burden_pct"]
    expect(burden_pct > 90, f"The burden is {burden_pct} %, and should be 100 %.")


def _ventricular_beats() -> None:
    recording = simulate_day(hours=0.2, ectopic_per_hour=100)
    write_edf(Path(ECTOPIC_ECG), simulate_ecg(recording, n_leads=2))
    found, written = analyze(ECTOPIC_ECG, jobs=1).at[0, "v_beats"], np.sum(recording.labels == "V")
    expect(found == written, f"{found} were found, of {written}.")


def _centiles() -> None:
    write_column(simulate_day(), path := Path("healthy.txt"))
    people = pd.DataFrame({"recording": [path.name], "age": [40]})
    centile = analyze(path, people=people, jobs=1).at[0, "sdnn_centile"]
    expect(0 < centile < 100, f"The centile of a healthy day's SDNN is {centile}.")
