import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import find_peaks
from scipy.stats import norm

from hrvtoolbox.errors import NotComputableError
from hrvtoolbox.measures.catalogue import measure_series
from hrvtoolbox.measures.contour import contours
from hrvtoolbox.measures.gaussians import gaussian_curves, rgauss, wgauss_bpm, window_moments
from hrvtoolbox.measures.heart_rate import Minutes, count_minutes
from hrvtoolbox.measures.idle_modes import classify_idle_modes
from hrvtoolbox.profile import load_profile
from hrvtoolbox.recording import Recording
from hrvtoolbox.rhythm.cleaning import clean

GRID = np.linspace(0, 450, 45_001)


def minutes_of(*rows):
    counts = np.array([len(row) for row in rows])
    bpm = np.array([[*row, *[0] * (counts.max() - len(row))] for row in rows], dtype=np.int64)
    return Minutes(bpm, counts, 60.0 * np.arange(counts[0]))


def wandering(seed, rows):
    rng = np.random.default_rng(seed)
    return [np.round(90 + np.cumsum(rng.normal(0, 1.2, 70 - row))).astype(int) for row in range(rows)]


def plain_contour(bpm, window):
    windows = [bpm[first : first + window] for first in range(0, len(bpm) - window + 1, window)]
    curves = [norm.pdf(GRID, np.mean(each), max(np.std(each, ddof=1), 12**-0.5)) for each in windows]
    return np.max(curves, axis=0)


def score_sheet(recording, **changes):
    profile = load_profile("published-2011", changes)
    return measure_series(clean(recording, profile.cleaning), profile, ["score"])


@settings(max_examples=12)
@given(st.integers(0, 10**6))
def test_the_contour_is_the_highest_curve_everywhere(seed):
    rng = np.random.default_rng(seed)
    # Few distinct values, so that curves coincide, touch and cross at shared points.
    mean, sd = (
        rng.choice([3, 60, 60.5, 61, 62, 90, 248, 262], 15),
        rng.choice([0.29, 0.5, 1, 1 + 1e-15, 4, 30], 15),
    )
    expected = norm.pdf(GRID[:, None], mean, sd).max(axis=1)
    (contour,) = contours(mean[None], sd[None])
    np.testing.assert_allclose(contour.at(GRID), expected, rtol=1e-6, atol=1e-12)
    assert contour.area() == pytest.approx(expected.sum() * 0.01, rel=1e-3)


@settings(max_examples=4)
@given(st.integers(0, 10**6), st.sampled_from([1, 7]))
def test_rgauss_equals_areas_on_a_grid(seed, n_rows):
    rows = wandering(seed, n_rows)
    short, long = (sum(plain_contour(row[o % w :], w).sum() for o, row in enumerate(rows)) for w in (5, 30))
    assert rgauss(minutes_of(*rows)) == pytest.approx(short / long, rel=1e-4)


@settings(max_examples=4)
@given(st.integers(0, 10**6), st.sampled_from([1, 2]))
def test_wgauss_equals_widths_on_a_grid(seed, n_rows):
    rows, levels = wandering(seed, n_rows), (0.213, 0.617, 0.809)
    plain = [plain_contour(row[skip:], 10) for row in rows for skip in range(10 if n_rows > 1 else 1)]
    expected = [np.mean([np.ptp(GRID[each >= level * each.max()]) for each in plain]) for level in levels]
    assert wgauss_bpm(minutes_of(*rows), 10, levels) == pytest.approx(expected, abs=0.03)


@given(st.integers(0, 10**6), st.integers(2, 30) | st.integers(31, 240), st.integers(0, 5))
def test_the_moments_of_the_windows_are_numpys_to_the_last_bit(seed, window, skip):
    rows = [np.tile(row, 4) for row in wandering(seed, 3)]
    mean_bpm, sd_bpm = window_moments(minutes_of(*rows), window, skip)
    for row, means, sds in zip(rows, mean_bpm, sd_bpm, strict=True):
        windows = [row[first : first + window] for first in range(skip, row.size - window + 1, window)]
        assert means[: len(windows)].tolist() == [each.mean() for each in windows]
        assert sds[: len(windows)].tolist() == [each.std(ddof=1) for each in windows]


def test_a_steady_rate_gives_one_curve_as_wide_as_the_rounding_of_a_count():
    minutes = minutes_of([70] * 120)
    assert rgauss(minutes) == pytest.approx(1)
    assert wgauss_bpm(minutes, 10, [0.5]) == pytest.approx([2 * math.sqrt(2 * math.log(2) / 12)])


def test_rgauss_counts_the_rates_held_within_one_long_window():
    assert rgauss(minutes_of(np.repeat([60, 70, 80, 90, 100, 110], 5))) == pytest.approx(6, rel=1e-3)


def test_too_few_minutes_for_a_window_are_refused():
    with pytest.raises(NotComputableError, match="10 usable minutes"):
        gaussian_curves(minutes_of([70] * 9), 10)


@pytest.mark.parametrize(
    ("rates", "kind", "peaks"),
    [
        ([60], "one", [60]),
        ([60, 62], "one", [61]),
        ([55, 80], "two", [55, 80]),
        ([55, 70, 85, 100], "more than two", [55, 70, 85, 100]),
        (range(50, 90, 2), "unclassified", []),
    ],
)
def test_idle_modes_are_the_rates_that_are_held(rates, kind, peaks):
    modes = classify_idle_modes(minutes_of(np.repeat(rates, 20)))
    assert (modes.kind, modes.peaks_bpm.tolist()) == (kind, pytest.approx(peaks, abs=0.11))


@given(st.integers(0, 10**6))
def test_idle_peaks_are_those_that_scipy_finds(seed):
    rng = np.random.default_rng(seed)
    held = [rate + rng.integers(0, rng.integers(1, 6), 10) for rate in rng.integers(50, 100, 6)]
    modes = classify_idle_modes(minutes_of(np.concatenate(held)))
    expected, _ = find_peaks(modes.density, distance=50, prominence=0.15 * modes.density.max())
    assert modes.kind == "unclassified" or modes.peaks_bpm.tolist() == modes.bpm[expected].tolist()


def test_a_whole_day_has_every_measure_and_no_warning(day):
    sheet = score_sheet(day)
    assert {"fm_bpm", "auc_bpm", "rgauss", "wgauss3_bpm", "idle_modes", "pnn50_pct"} <= sheet.values.keys()
    assert sheet.warnings == []


def test_the_averaged_placement_hardly_moves_when_the_start_is_trimmed(day):
    whole, trimmed = (
        score_sheet(Recording.from_intervals(day.rr_ms[first:]), **{"gaussian.placement": "averaged"}).values
        for first in (0, 251)
    )
    for column in ("fm_bpm", "rgauss", "wgauss1_bpm", "wgauss2_bpm", "wgauss3_bpm"):
        assert trimmed[column] == pytest.approx(whole[column], rel=0.03)


def test_under_four_long_windows_the_other_measures_stay_with_a_warning():
    sheet = score_sheet(Recording.from_intervals([1000] * (119 * 60 + 1)))
    assert sheet.values["fm_bpm"] == 60
    assert "rgauss" not in sheet.values
    assert "needs 120 min" in sheet.warnings[0]
    assert sheet.missing["score_gauss"] == sheet.missing["score_brack"] == sheet.warnings[0]


def test_under_18_hours_there_is_a_score_with_a_warning():
    sheet = score_sheet(Recording.from_intervals([1000] * (120 * 60 + 1)))
    assert sheet.values["rgauss"] == pytest.approx(1)
    assert "lasts 2.0 h" in sheet.warnings[0]


def test_a_day_that_is_half_gap_is_warned_about(day):
    kept = (day.time_s < 4 * 3600) | (day.time_s > 16 * 3600)
    time_s = day.time_s[kept]
    sheet = score_sheet(Recording(day.rr_ms[kept], time_s, np.diff(time_s, prepend=0) > 10))
    assert sheet.warnings[0].startswith("Only 12.0 h")


def test_a_heart_above_250_bpm_has_the_contour_of_a_slower_one_shifted():
    slow = wandering(3, 2)
    slow, fast = minutes_of(*slow), minutes_of(*(row + 200 for row in slow))
    assert rgauss(fast) == pytest.approx(rgauss(slow))
    assert classify_idle_modes(fast).peaks_bpm == pytest.approx(classify_idle_modes(slow).peaks_bpm + 200)


def test_without_the_floor_a_window_of_equal_counts_has_no_curve():
    minutes = minutes_of([70] * 20 + [60] * 19 + [61])
    assert gaussian_curves(minutes, 20)[1][0] == pytest.approx([12**-0.5] * 2)
    width = wgauss_bpm(minutes, 20, [math.exp(-0.5)], sd_floor=False)
    assert width == pytest.approx([2 * 20**-0.5])
    with pytest.raises(NotComputableError, match="do not vary"):
        rgauss(minutes_of([70] * 60), sd_floor=False)


def test_without_rescaling_an_incomplete_minute_keeps_its_plain_count():
    time_s = np.flatnonzero(np.arange(601) % 60 < 45).astype(float)
    rr_ms = np.full(time_s.size, 1000.0)
    assert set(count_minutes(rr_ms, time_s).bpm[0]) == {60}
    recording = Recording(rr_ms, time_s, np.diff(time_s, prepend=-1) > 1)
    plain = {"gaussian.rescale_minutes": False, "cleaning.method": "none"}
    assert score_sheet(recording, **plain).values["fm_bpm"] == 45
