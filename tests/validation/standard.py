"""The standard measures against Kubios, PhysioNet's programs and a literal reading of their definitions."""

import numpy as np
import pandas as pd

import hrvtoolbox
from hrvtoolbox.measures import dc_ms, dfa_fluctuations_ms, sample_entropy
from tests.locations import DATA, REFERENCE
from tests.validation.check import (
    Check,
    Observation,
    Tuned,
    at_most,
    error_pct,
    number,
)

METHOD = """Kubios's exports (four from the pyHRV project, one detrended from KubiosOutputReader) and PhysioNet's
results are compared under the matching profiles. The literal values come from a separate program that follows the
definitions word for word. In chf03 it takes rounding errors for decelerations, so that record is recomputed in whole
milliseconds. The detrended export lasts 567 s and its intervals 565 s, which explains part of the spectral error.
TINN, turbulence, fragmentation, multiscale entropy and the logarithmic index have no outside reference."""

ROUNDING_ERRORS = "holter/with-start-time/chf03.ecg"
TIME_MEASURES = ["mean_nn_ms", "sdnn_ms", "rmssd_ms", "pnn50_pct"]
TOOLKIT_NAMES = {"AVNN": "mean_nn_ms", "SDNN": "sdnn_ms", "rMSSD": "rmssd_ms"}


def rows():
    yield from _kubios()
    yield from _kubios_detrended()
    yield _toolkit()
    yield from _known_answers()
    yield from _literal()


def _reference(name):
    return pd.read_csv(REFERENCE / name, sep="\t").drop_duplicates("file").reset_index(drop=True)


def _analysed(reference, profile, measures, settings=None):
    paths = [DATA / name for name in reference.file]
    return hrvtoolbox.analyze(paths, profile, settings=settings, measures=measures, cache=False)


def _within(what, found, right, limit_pct, tuned=Tuned.NOTHING, note=""):
    return Check(what, error_pct(found, right), at_most(limit_pct, "%"), tuned, note)


def _kubios():
    right = _reference("kubios.tsv")
    found = _analysed(right, "kubios", "time,frequency,nonlinear,entropy")
    columns = ["mean_nn_ms", "sdnn_ms", "pnn50_pct", "triangular_index", "dfa_alpha1", "dfa_alpha2", "apen"]
    differences = (found[columns] - right[columns]).to_numpy(float)[right[columns].notna()]
    hour_long = (found.rmssd_ms - right.rmssd_ms)[found.duration_h > 0.5]
    what = "Kubios: mean NN, SDNN, pNN50, triangular index, DFA, ApEn, and RMSSD of the hour-long series"
    yield Check(what, np.abs([*differences, *hour_long]), at_most(0.00005), Tuned.YES, digits=2)
    columns = ["rmssd_ms", "sd1_ms", "sd2_ms"]
    yield Observation(
        "Kubios: SD1, SD2 and every RMSSD. The five-minute RMSSD misses the target above, "
        "as that export subtracts the mean successive difference",
        f"worst {number(error_pct(found[columns], right[columns]).max(), 2)} %",
        Tuned.YES,
    )
    columns = ["vlf_ms2", "lf_ms2", "hf_ms2", "lf_nu", "lf_hf"]
    ar = _analysed(right, "kubios", "frequency", {"spectrum.method": "ar"})
    yield _within(
        "Kubios: Welch VLF, LF, HF, normalised LF and LF/HF; autoregressive LF/HF",
        found[columns].assign(ar=ar.lf_hf),
        right[columns].assign(ar=right.ar_lf_ms2 / right.ar_hf_ms2),
        0.3,
        Tuned.YES,
    )


def _kubios_detrended():
    right = _reference("kubios-detrended.tsv")
    settings = {"spectrum.detrend_lambda": 256, "spectrum.window_s": 256}
    found = _analysed(right, "kubios-detrended", "time,frequency,nonlinear,entropy", settings)
    others = ["sd1_ms", "sd2_ms", "dfa_alpha1", "sampen", "stress_index", "lf_ms2", "hf_ms2"]
    for name, columns, limit_pct in (
        ("mean NN, SDNN, RMSSD, pNN50", TIME_MEASURES, 0.5),
        ("SD1, SD2, α1, sample entropy, stress index, LF, HF", others, 6),
        ("LF/HF", ["lf_hf"], 6),
    ):
        yield _within(f"Kubios, detrended: {name}", found[columns], right[columns], limit_pct, Tuned.YES)


def _toolkit():
    right = _reference("physionet-toolkit.tsv")
    found = _analysed(right, "physionet", "time")
    what = f"PhysioNet's HRV Toolkit, {len(right)} days: mean NN, SDNN, RMSSD"
    return _within(what, found[list(TOOLKIT_NAMES.values())], right[list(TOOLKIT_NAMES)], 3)


def _known_answers():
    folder = DATA / "known-answers"
    boxes, right = 10 ** np.loadtxt(folder / "dfa.out").T
    found = dfa_fluctuations_ms(np.loadtxt(folder / "rr-intervals"), np.rint(boxes))
    yield _within("PhysioNet's `dfa`", found, right, 0.002)
    values = np.loadtxt(folder / "test.10000")
    lines = (folder / "sampen_expected_m5_r02.txt").read_text().splitlines()
    # That example was run without normalising, so its tolerance is 0.2 in the units of the data.
    found = [sample_entropy(values, m=m, r_sd=0.2 / values.std(ddof=1)) for m in range(1, 6)]
    yield _within("PhysioNet's `sampen`", found, [float(line.split("=")[1]) for line in lines[1:]], 0.0001)


def _literal():
    right, by_labels = _reference("holter.tsv"), {"cleaning.method": "labels"}
    found = _analysed(right, "default", "time,holter", by_labels)
    columns = [*TIME_MEASURES, "sdann_ms", "sdnn_index_ms", "dc_ms"]
    is_wrong = right.file == ROUNDING_ERRORS
    what = f"Literal, {len(right)} days: mean NN, SDNN, RMSSD, pNN50, SDANN, SDNN index, deceleration capacity (DC)"
    yield _within(what, found[columns], right.assign(dc_ms=right.dc_ms.mask(is_wrong))[columns], 0.5)
    series = hrvtoolbox.clean(hrvtoolbox.read(DATA / ROUNDING_ERRORS), settings=by_labels)
    capacity_ms = dc_ms(series.rr_ms, series.is_nn, series.gap_before)
    note = f"{capacity_ms:.2f} ms; with rounding errors {right.dc_ms[is_wrong].item():.2f}"
    yield _within("Literal, chf03: DC", [capacity_ms], [_exact_dc_ms(series)], 0.5, note=note)


def _exact_dc_ms(series):
    """In integers, which hold the intervals of a record sampled at 250 Hz exactly."""
    runs = np.lib.stride_tricks.sliding_window_view(np.rint(series.rr_ms).astype(int), 4)
    normal = np.lib.stride_tricks.sliding_window_view(series.is_nn, 4).all(axis=1)
    anchors = normal & (runs[:, 2] > runs[:, 1]) & (100 * runs[:, 2] <= 105 * runs[:, 1])
    return runs[anchors].mean(axis=0) @ [-1, -1, 1, 1] / 4
