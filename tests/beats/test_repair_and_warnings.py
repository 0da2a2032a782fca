from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hrvtoolbox.beats.edits import BeatEdits
from hrvtoolbox.beats.reasons import Reason
from hrvtoolbox.profile.settings.cleaning import CleaningSettings
from hrvtoolbox.recording import Recording
from hrvtoolbox.rhythm.cleaning import clean

REPAIR = CleaningSettings(repair=True)


def around(*middle):
    return Recording.from_intervals([800.0] * 40 + list(middle) + [800.0] * 40)


@pytest.mark.parametrize(("middle", "beats"), [((1600,), 2), ((2400,), 3), ((300, 500), 1)])
def test_missed_beats_are_split_and_extra_ones_merged(middle, beats):
    series = clean(around(*middle), REPAIR)
    assert series.rr_ms == pytest.approx([800] * (80 + beats))
    assert series.time_s == pytest.approx(0.8 * np.arange(1, 81 + beats))
    assert series.is_nn.all()
    assert series.reasons[40] == (Reason.EXTRA_BEAT if beats == 1 else Reason.MISSED_BEAT)


def test_an_ectopic_beat_is_interpolated_and_keeps_its_time():
    recording = Recording.from_intervals([800.0] * 40 + [500, 1100] + [830.0] * 40)
    series = clean(recording, REPAIR)
    assert series.rr_ms[39:43] == pytest.approx([800, 810, 820, 830])
    assert np.array_equal(series.time_s, recording.time_s)


def test_long_runs_dropouts_and_the_edges_of_a_gap_are_not_made_up():
    assert (~clean(around(*[500, 1100] * 3), REPAIR).is_nn).sum() == 6
    assert (~clean(around(8000), REPAIR).is_nn).sum() == 1
    beside_gap = replace(around(1600), gap_before=np.arange(81) == 41)
    assert not clean(beside_gap, REPAIR).is_nn[40]


@given(st.integers(0, 10_000))
def test_repair_keeps_the_normal_intervals_and_the_order_of_time(seed):
    rng = np.random.default_rng(seed)
    recording = Recording.from_intervals(
        rng.choice([800, 810, 300, 500, 1600], 300, p=[0.4, 0.42, *[0.06] * 3])
    )
    plain, repaired = clean(recording, CleaningSettings()), clean(recording, REPAIR)
    assert np.array_equal(repaired.rr_ms[repaired.reasons == 0], plain.rr_ms[plain.is_nn])
    assert np.array_equal(repaired.time_s[repaired.reasons == 0], plain.time_s[plain.is_nn])
    assert (np.diff(repaired.time_s) > 0).all()


def test_over_five_per_cent_marked_is_warned_of_even_if_repaired():
    def with_missed(count):
        return Recording.from_intervals(([800.0] * 9 + [1600]) * count + [800.0] * (200 - 10 * count))

    assert clean(with_missed(10), CleaningSettings()).warnings == ()
    for settings in (CleaningSettings(), REPAIR):
        assert clean(with_missed(11), settings).warnings[0].startswith("5.5 % of the intervals are rejected")


@pytest.mark.parametrize(
    "rr_ms",
    [np.random.default_rng(0).lognormal(6.5, 0.2, 900), [800.0, 550, 1050] * 300],
    ids=["fibrillation", "trigeminy"],
)
def test_an_irregular_rhythm_is_warned_of_even_without_cleaning(rr_ms):
    (warning,) = clean(Recording.from_intervals(rr_ms), CleaningSettings(method="none")).warnings
    assert "irregular" in warning


def test_time_lost_in_gaps_is_warned_of_but_not_an_excluded_range():
    whole = Recording.from_intervals([1000.0] * 300)
    broken = replace(
        whole, time_s=whole.time_s + 100 * (np.arange(300) >= 50), gap_before=np.arange(300) == 50
    )
    assert clean(broken, CleaningSettings()).warnings == ("25 % of the time is lost in gaps.",)
    assert clean(whole, CleaningSettings(), BeatEdits().exclude(50, 200)).warnings == ()
