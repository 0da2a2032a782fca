"""The standard measures against Kubios, PhysioNet's programs and a literal reading of their definitions."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import hrvtoolbox
from hrvtoolbox.measures import dfa_fluctuations_ms, sample_entropy
from tests.locations import DATA, REFERENCE
from tests.validation.check import Check

TITLE = "Standard measures"
METHOD = """The four Kubios series and Kubios's exports for them come from the pyHRV project; they are analysed
with the profile `kubios`. The HRV Toolkit's results are for day-long PhysioNet records, analysed with the
profile `physionet`. The outputs of `dfa` and `sampen` are PhysioNet's own examples. The literal values come
from a separate, slow program that follows the definitions word for word, with `cleaning.method = labels`.
Two reference values differ from the definitions, and we keep to the definitions. The RMSSD given for the
five-minute series has the mean step taken out, which moves its third decimal. And in chf03, sampled at 250 Hz,
the literal program takes floating-point errors between equal intervals for decelerations: it finds a capacity
of 1.78 ms where there is 1.95 ms.
TINN, the logarithmic and stress indices, turbulence, fragmentation and multiscale entropy have no outside
reference here: the tests check them on constructed series and against plain versions."""

KUBIOS_DIGITS = 0.00005
ROUNDING_ERRORS = "holter/with-start-time/chf03.ecg"
TOOLKIT_NAMES = {"AVNN": "mean_nn_ms", "SDNN": "sdnn_ms", "rMSSD": "rmssd_ms"}


def checks() -> Iterator[Check]:
    yield from _kubios()
    yield from _toolkit()
    yield from _known_answers()
    yield from _literal()


def _reference(name):
    return pd.read_csv(REFERENCE / name, sep="\t").drop_duplicates("file").reset_index(drop=True)


def _analysed(reference, profile, measures, settings=None):
    paths = [DATA / name for name in reference.file]
    return hrvtoolbox.analyze(paths, profile, settings=settings, measures=measures, cache=False)


def _within(what, ours, theirs, limit_pct):
    ours, theirs = np.asarray(ours, dtype=float), np.asarray(theirs, dtype=float)
    known = ~np.isnan(theirs)
    worst_pct = 100 * np.max(np.abs(ours[known] - theirs[known]) / np.maximum(np.abs(theirs[known]), 1e-12))
    measured = f"worst {np.format_float_positional(worst_pct, 2, fractional=False, trim='-')} % of {known.sum()} values"
    return Check(what, f"within {limit_pct:g} %", measured, bool(worst_pct <= limit_pct))


def _to_the_digits(what, ours, theirs):
    worst = np.nanmax(np.abs(ours.fillna(np.inf).to_numpy() - theirs.to_numpy()))
    return Check(
        what, "to the 4 decimals given", f"worst difference {worst:.5f}", bool(worst <= KUBIOS_DIGITS)
    )


def _kubios():
    theirs = _reference("kubios.tsv")
    ours = _analysed(theirs, "kubios", "time,frequency,nonlinear,entropy")
    for what, columns in (
        (
            "mean NN, SDNN, pNN50, triangular index",
            ["mean_nn_ms", "sdnn_ms", "pnn50_pct", "triangular_index"],
        ),
        ("DFA α1, α2 and ApEn", ["dfa_alpha1", "dfa_alpha2", "apen"]),
    ):
        yield _to_the_digits(f"Kubios: {what}", ours[columns], theirs[columns])
    hour = ours.duration_h > 0.5
    yield _to_the_digits("Kubios: RMSSD, the hour-long series", ours.rmssd_ms[hour], theirs.rmssd_ms[hour])
    steps = ["rmssd_ms", "sd1_ms", "sd2_ms"]
    yield _within("Kubios: RMSSD, SD1 and SD2, all series", ours[steps], theirs[steps], 0.002)
    bands = ["vlf_ms2", "lf_ms2", "hf_ms2", "lf_nu", "lf_hf"]
    yield _within("Kubios, Welch: VLF, LF, HF, normalised LF, LF/HF", ours[bands], theirs[bands], 0.3)
    ar = _analysed(theirs, "kubios", "frequency", {"spectrum.method": "ar"})
    yield _within("Kubios, autoregressive: LF/HF", ar.lf_hf, theirs.ar_lf_ms2 / theirs.ar_hf_ms2, 0.3)


def _toolkit():
    theirs = _reference("physionet-toolkit.tsv")
    ours = _analysed(theirs, "physionet", "time")
    for name, column in TOOLKIT_NAMES.items():
        yield _within(f"PhysioNet's HRV Toolkit: {name}", ours[column], theirs[name], 3)


def _known_answers():
    folder = DATA / "known-answers"
    boxes, theirs = 10 ** np.loadtxt(folder / "dfa.out").T
    ours = dfa_fluctuations_ms(np.loadtxt(folder / "rr-intervals"), np.rint(boxes))
    yield _within("PhysioNet's `dfa`: F(n)", ours, theirs, 0.002)
    values = np.loadtxt(folder / "test.10000")
    lines = (folder / "sampen_expected_m5_r02.txt").read_text().splitlines()
    # That example was run without normalising, so its tolerance is 0.2 in the units of the data.
    ours = [sample_entropy(values, m=m, r_sd=0.2 / values.std(ddof=1)) for m in range(1, 6)]
    yield _within(
        "PhysioNet's `sampen`: m from 1 to 5", ours, [float(line.split("=")[1]) for line in lines[1:]], 0.0001
    )


def _literal():
    theirs = _reference("holter.tsv")
    ours = _analysed(theirs, "default", "time,holter", {"cleaning.method": "labels"})
    for what, columns in (
        ("mean NN, SDNN, RMSSD, pNN50", ["mean_nn_ms", "sdnn_ms", "rmssd_ms", "pnn50_pct"]),
        ("SDANN, SDNN index", ["sdann_ms", "sdnn_index_ms"]),
    ):
        yield _within(f"Literal, {len(theirs)} day-long records: {what}", ours[columns], theirs[columns], 0.5)
    sound = theirs.file != ROUNDING_ERRORS
    yield _within(
        f"Literal, {sound.sum()} of them: deceleration capacity", ours.dc_ms[sound], theirs.dc_ms[sound], 0.5
    )
    what = "Literal, chf03: deceleration capacity once its rounding errors are put into ours"
    yield _within(what, [_dc_with_rounding_errors(ROUNDING_ERRORS)], theirs.dc_ms[~sound], 0.5)


def _dc_with_rounding_errors(name):
    series = hrvtoolbox.clean(hrvtoolbox.read(DATA / name), settings={"cleaning.method": "labels"})
    runs = np.lib.stride_tricks.sliding_window_view(1000 * np.diff(series.time_s), 4)
    normal = np.lib.stride_tricks.sliding_window_view(series.is_nn[1:], 4).all(axis=1)
    anchors = normal & (runs[:, 2] > runs[:, 1]) & (runs[:, 2] <= 1.05 * runs[:, 1])
    return runs[anchors].mean(axis=0) @ [-1, -1, 1, 1] / 4
