"""Beat detection on annotated ECGs."""

from functools import cache

import numpy as np
import wfdb
from scipy.signal import butter, resample_poly, sosfilt

from hrvtoolbox import formats
from hrvtoolbox.beats.detection import detect
from hrvtoolbox.profile.settings.detection import DetectionSettings
from tests.ecgs import beat_times_s, count_matches, ecg_of, trace
from tests.locations import DATA
from tests.validation.check import ALL, Check, Observation, Tally, Tuned, at_least, at_most, error_pct

METHOD = """Detections are matched, within 150 ms, to the beats labelled by the cardiologists of the MIT-BIH
Arrhythmia Database (mitdb; 24 of its 48 records), without ventricular flutter. The detector is `auto` unless named.
The two drives are from PhysioNet's drivedb (Healey and Picard), with the counts of Pukkila (2021)."""

RECORDS = sorted((DATA / "ecg" / "mitdb").glob("*.dat"))
PUBLISHED_INTERVALS = {"drive05": 5760, "drive17a": 2097}
#: Where drive05 has no ECG.
FLAT_ECG_S = (1880, 2180)
AUTO = DetectionSettings()


@cache
def annotated(path):
    """The times of the beats, and the edges of the flutter, as the wfdb package reads them."""
    marks = wfdb.rdann(str(path.with_suffix("")), "atr")
    time_s, symbols = marks.sample / marks.fs, np.array(marks.symbol)
    return time_s[np.isin(symbols, list("NLRBAaJSVrFejnE/fQ?"))], time_s[np.isin(symbols, ["[", "]"])]


def f1_pct(found_s, paths=RECORDS):
    matches = total = 0
    for path, beats_s in zip(paths, found_s, strict=True):
        true_s, flutter_s = annotated(path)
        outside_s = beats_s[np.searchsorted(flutter_s, beats_s) % 2 == 0]
        matches += count_matches(true_s, outside_s)
        total += true_s.size + outside_s.size
    return 200 * matches / total


def rows():
    yield from _mit_bih()
    yield from _drives()
    yield _ishne_beats()


def _mit_bih():
    def beats(change=lambda values: ecg_of(values, rate_hz=360), lead=0, settings=AUTO, paths=RECORDS):
        return [beat_times_s(detect(change(trace(formats.read(path), lead)), settings)) for path in paths]

    def resampled(rate_hz):
        return beats(
            lambda values: ecg_of(resample_poly(values, rate_hz, 360, padtype="line"), rate_hz=rate_hz)
        )

    def check(what, scores_pct, least_pct, note=""):
        return Check(what, scores_pct, at_least(least_pct, "%"), Tuned.YES, note, digits=4)

    first = beats()
    yield check("F1, first lead", f1_pct(first), 99.5)
    worst, path = min((f1_pct([found], [path]), path) for found, path in zip(first, RECORDS, strict=True))
    yield check("F1, worst record", worst, 98, path.stem)
    chosen = [beat_times_s(detect(formats.read(path), AUTO)) for path in RECORDS]
    variants = [f1_pct(found) for found in (chosen, resampled(125), resampled(1000))]
    yield check("F1, lead chosen automatically, or resampled to 125 or 1,000 Hz", variants, 99.5)
    yield check("F1, second lead", f1_pct(beats(lead=1)), 99)
    yield check("F1, with movement and muscle noise added", f1_pct(beats(_with_noise)), 97)
    yield check("F1, `pan-tompkins`", f1_pct(beats(settings=DetectionSettings(method="pan-tompkins"))), 99.3)
    some = RECORDS[::6]
    found = beats(settings=DetectionSettings(method="gqrs"), paths=some)
    yield check(f"F1, `gqrs`, {len(some)} records", f1_pct(found, some), 99)
    inverted = beats(lambda values: ecg_of(-values, rate_hz=360))
    same = Tally(
        a.shape == b.shape and np.allclose(a, b, rtol=0, atol=1e-6)
        for a, b in zip(first, inverted, strict=True)
    )
    yield Check("An inverted lead gives the same beats", same, ALL, Tuned.YES)


def _with_noise(values):
    """In bursts of 3 s, the strongest with a quarter of the QRS complex's height as their root mean square."""
    rng = np.random.default_rng(2024)
    noisy = values.copy()
    height = np.median(np.ptp(values[:648000].reshape(-1, 1080), axis=1))
    for band_hz, strength in (((1, 12), 0.25), ((15, 100), 0.15)):
        noise = sosfilt(butter(2, band_hz, "band", fs=360, output="sos"), rng.standard_t(3, values.size))
        bursts = np.repeat(rng.random(values.size // 1080 + 1) ** 4, 1080)[: values.size]
        noisy += strength * height * bursts * noise / noise.std()
    return ecg_of(noisy, rate_hz=360)


def _drives():
    def detected(name, method):
        return detect(formats.read(DATA / "driving" / f"{name}.dat"), DetectionSettings(method=method))

    def errors_pct(method):
        counts = [len(detected(name, method)) for name in PUBLISHED_INTERVALS]
        return error_pct(counts, list(PUBLISHED_INTERVALS.values()))

    limit = at_most(0.5, "%")
    yield Check("Drives: error in the number of intervals", errors_pct("auto"), limit, Tuned.NO, digits=2)
    yield Check("The same, `gqrs`", errors_pct("gqrs"), limit, Tuned.YES, digits=2)
    yield Observation(
        "Drives: error in the number of intervals, `pan-tompkins` (its target was dropped once missed)",
        f"worst {errors_pct('pan-tompkins').max():.2f} %",
        Tuned.YES,
    )
    drive = detected("drive05", "auto")
    gaps_s = [
        (drive.time_s[at - 1], drive.time_s[at] - drive.rr_ms[at] / 1000)
        for at in np.flatnonzero(drive.gap_before)
    ]
    errors_s = [np.abs(np.subtract(gap_s, FLAT_ECG_S)).max() for gap_s in gaps_s]
    what = "Five minutes of flat ECG become the only gap: error of its ends"
    yield Check(what, errors_s if len(gaps_s) == 1 else np.nan, at_most(3, "s"), Tuned.YES, digits=2)


def _ishne_beats():
    """That file's own analysis skips noisy stretches, so only its normal intervals of a usual length are used."""
    path = DATA / "devices" / "ishne" / "1-300m.ann"
    listed, found = formats.read(path), detect(formats.read(path.with_suffix(".ecg")), AUTO)
    usual = np.flatnonzero(listed.labelled_normal & (listed.rr_ms < 2000))
    nearest = np.abs(found.time_s - listed.time_s[usual, None]).argmin(axis=1)
    near_ms = 10
    near = Tally(np.abs(found.rr_ms[nearest] - listed.rr_ms[usual]) <= near_ms)
    what = f"Intervals within {near_ms} ms of a Holter's own software"
    return Check(what, near, at_least(97, "%"), Tuned.NO)
