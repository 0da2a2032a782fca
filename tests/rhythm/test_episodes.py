"""Classes and episodes, the measures that follow from them, and the edits that overrule them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import hrvtoolbox
from hrvtoolbox.analysis import Source, clean_source, measure_loaded
from hrvtoolbox.batch.results_table import results_table
from hrvtoolbox.beats.edits import BeatEdits
from hrvtoolbox.beats.reasons import Reason
from hrvtoolbox.export.intervals import beats_table
from hrvtoolbox.measures.catalogue import measure_series
from hrvtoolbox.recording import EcgBeats, Header, Recording, Section
from hrvtoolbox.rhythm.review import Review
from hrvtoolbox.study.study import Entry
from tests.commands import run

NO_EDITS = BeatEdits()


def sinus(count, mean_ms=800):
    return mean_ms + 20 * np.sin(2 * np.pi * np.arange(count) / 10)


def fibrillation(count):
    return np.random.default_rng(0).lognormal(np.log(600), 0.22, count).clip(280)


def joined(*parts, **header):
    return Recording.from_intervals(np.concatenate(parts), Header(**header))


def labelled(text):
    """Five beats a second for a letter in lower case, and a steady rhythm around."""
    text = "N" * 50 + text + "N" * 50
    labels = np.array(list(text.upper()))
    normal = labels == "N"
    recording = Recording.from_intervals([400 if letter.islower() else 800 for letter in text])
    return replace(recording, labels=labels, labelled_normal=normal & np.append(True, normal[:-1]))


def analysed(recording, edits=NO_EDITS, families=("time",), settings=None):
    profile = hrvtoolbox.load_profile(settings=settings)
    loaded = clean_source(Source("x", edits=edits), recording, None, profile)
    return loaded.series, measure_loaded(loaded, profile, families)


def episodes(recording, edits=NO_EDITS, settings=None):
    return analysed(recording, edits, (), settings)[0].rhythm.episodes


def kinds(recording, edits=NO_EDITS, settings=None):
    return [episode.kind for episode in episodes(recording, edits, settings)]


def test_a_premature_beat_counts_once_and_a_missed_or_false_one_not_at_all():
    recording = joined(sinus(50), [550, 1050], sinus(50), [1600], sinus(50), [300, 500], sinus(50))
    series, result = analysed(recording)
    assert np.flatnonzero(beats_table(series).beat == "E").tolist() == [50]
    assert result.values["premature_beats"] == 1
    assert "Intervals alone" in result.missing["v_beats"]
    assert Review.of(recording, hrvtoolbox.Profile().cleaning).counts[Reason.ECTOPIC] == 1


def test_labelled_beats_give_couplets_bigeminy_and_runs():
    recording = labelled("vvNNN" + "vNvNvNN" + "vvvvNN" + "aaaNN" + "VVVNN" + "FN")
    values = analysed(recording)[1].values
    assert (values["v_beats"], values["s_beats"], values["premature_beats"]) == (12, 3, 15)
    assert (values["v_couplets"], values["bigeminy_episodes"]) == (1, 1)
    assert (values["v_runs"], values["s_runs"]) == (1, 1)  # The last three V beats come at 75 bpm.
    assert (values["longest_v_run_beats"], values["fastest_v_run_bpm"]) == (4, pytest.approx(150))
    assert Review.of(recording, hrvtoolbox.Profile().cleaning).counts[Reason.LABEL] == 16


def test_a_file_that_calls_every_beat_normal_is_judged_by_timing():
    values = analysed(labelled("nNNN"))[1].values
    assert (values["rhythm_from"], values["premature_beats"]) == ("intervals", 1)


def test_the_classes_of_an_ecg_mark_beats_that_come_on_time_and_give_turbulence():
    recording = joined(*[[800] * 10 + [500, 1100] + [780] * 20] * 6, [800] * 20)
    time_s = np.append(0, recording.time_s)
    classes = np.append("N", np.where(recording.rr_ms == 500, "V", "N"))
    classes[-10] = "V"
    beats = EcgBeats(time_s, classes, (classes == "V").astype(int), np.ones(time_s.size))
    recording = replace(recording, ecg_beats=beats)
    series, result = analysed(recording, families=["holter"])
    assert not series.is_nn[-10:-8].any()
    assert (result.values["v_beats"], result.values["hrt_onset_pct"]) == (7, pytest.approx(-2.5))
    review = Review.of(recording, hrvtoolbox.Profile().cleaning)
    assert review.class_counts["V"] == 7


def test_fibrillation_is_left_out_as_an_excluded_range_is():
    recording = joined(sinus(6000), fibrillation(3000), sinus(6000))
    series, result = analysed(recording, families=["score", "time"])
    (episode,) = series.rhythm.episodes
    assert (episode.kind, episode.start_s) == ("af", pytest.approx(4800, abs=10))
    burden_pct = 100 * fibrillation(3000).sum() / recording.rr_ms.sum()
    assert result.values["af_burden_pct"] == pytest.approx(burden_pct, abs=0.3)
    assert "gaps" not in result.message and "rejected" not in result.message
    _, excluded = analysed(recording, BeatEdits().exclude(episode.start_s + 0.01, episode.end_s), ["score"])
    for column in ("rmssd_ms", "sdnn_ms", "fm_bpm", "rgauss", "wgauss1_bpm"):
        assert result.values[column] == pytest.approx(excluded.values[column], rel=1e-3)
    assert len(beats_table(series)) == len(recording)


@pytest.mark.parametrize(("pct", "score", "rmssd"), [(49, True, True), (51, False, True), (81, False, False)])
def test_scores_and_then_variability_are_withheld_with_a_reason(pct, score, rmssd):
    recording = joined(
        sinus(20_000), rhythms=(Section("af", 0, 160 * pct), Section("sinus", 160 * pct, 16_000))
    )
    series, result = analysed(recording, families=["score", "time"])
    row = results_table([Source("x")], [result], hrvtoolbox.Profile(), ["score", "time"]).iloc[0]
    assert [pd.notna(row[name]) for name in ("score_gauss", "score_brack", "pnn50_code")] == [score] * 3
    assert pd.notna(row.rmssd_ms) == series.is_nn.any() == rmssd
    assert ("too little sinus rhythm" in row.missing) != score
    assert row.mean_hr_bpm == pytest.approx(75, abs=0.01)
    last_minutes = measure_series(series.between(15_000, 16_000), hrvtoolbox.Profile(), ["time"])
    assert last_minutes.values["mean_nn_ms"] == pytest.approx(800, abs=0.1)


def test_a_pacemaker_withholds_the_score():
    result = analysed(joined(sinus(10_000), pacemaker=True), families=["score"])[1]
    assert "pacemaker" in result.missing["score_gauss"] and "rmssd_ms" in result.values


def test_other_methods_keep_their_numbers_and_get_the_rhythm_and_its_warning():
    rr_ms = fibrillation(600)
    result = analysed(joined(rr_ms), settings={"cleaning.method": "none"})[1]
    assert result.values["rmssd_ms"] == pytest.approx(np.sqrt(np.mean(np.diff(rr_ms) ** 2)))
    assert result.values["af_burden_pct"] > 95 and "usual meaning" in result.problems[0]
    quiet = {"cleaning.method": "none", "cleaning.warn.irregular_pct": 100}
    assert analysed(joined(rr_ms), settings=quiet)[1].status == "ok"


def test_the_hours_add_up_to_the_recording_and_keep_their_heart_rate():
    hour = np.concatenate([sinus(2000), [550, 1050], sinus(2000), [4000], sinus(493)])
    recording = joined(hour, hour, sinus(4500), rhythms=(Section("af", 7199, 11_000),))
    result = analysed(recording, families=["holter"])[1]
    hours = pd.DataFrame(result.hours)[:3]
    assert hours.premature_beats.tolist() == hours.pauses.tolist() == [1, 1, 0]
    assert hours.rmssd_ms.isna().tolist() == [False, False, True]
    assert hours.mean_hr_bpm[2] == pytest.approx(75, abs=0.1)


def test_a_long_interval_is_a_pause_in_words_that_doubt_it():
    series, result = analysed(joined(sinus(100), [6000], sinus(100)))
    assert (result.values["pauses"], result.values["longest_pause_s"]) == (1, pytest.approx(6))
    assert result.status == "ok" and "cannot tell" in result.message
    assert series.rhythm.kinds[99:102].tolist() == ["sinus", "pause", "sinus"]


@pytest.mark.parametrize(
    "recording",
    [
        joined(sinus(100), [6000], sinus(100), noise_s=(82.0,)),
        joined(sinus(100), [6000, 800, 150], sinus(100)),
        joined(sinus(100), [60_000], sinus(100)),
        joined(*[[*sinus(100), 5000]] * 11, sinus(100)),
    ],
    ids=["marked as noise", "beside a false beat", "a minute long", "a habit"],
)
def test_lost_signal_is_no_pause(recording):
    assert set(kinds(recording)) == {"unreadable"}


def test_many_pauses_with_slow_beats_after_them_stay_pauses():
    assert kinds(joined(*[[*sinus(100), 5000, 1300]] * 11, sinus(100))) == ["pause"] * 11


@pytest.mark.parametrize(("rate_bpm", "kind"), [(35, "bradycardia"), (140, "tachycardia")])
def test_slow_and_fast_sinus_rhythm_is_listed_from_30_s_and_still_measured(rate_bpm, kind):
    ramp = np.geomspace(800, 60_000 / rate_bpm, 15)
    recording = joined(sinus(50), ramp, [ramp[-1]] * rate_bpm, ramp[::-1], sinus(50))
    (episode,) = episodes(recording)
    assert (episode.kind, episode.mean_hr_bpm) == (kind, pytest.approx(rate_bpm, rel=0.02))
    assert hrvtoolbox.clean(recording).is_nn.all()
    assert kinds(recording, settings={"rhythm.shortest_rate_s": 90}) == []


def test_a_long_tachycardia_that_starts_and_stops_at_once_is_a_run():
    (run_,) = episodes(joined(sinus(100), [350] * 200, sinus(100)))
    assert (run_.kind, run_.beats, run_.mean_hr_bpm) == ("fast_run", 200, pytest.approx(60_000 / 350))


@pytest.mark.parametrize("beats_a_breath", [3.3, 3.6, 4])
def test_deep_quick_sinus_arrhythmia_is_no_ectopy_but_trigeminy_is(beats_a_breath):
    rng = np.random.default_rng(0)
    phase = np.cumsum(rng.normal(1, 0.05, 600)) * 2 * np.pi / beats_a_breath
    assert (
        hrvtoolbox.clean(joined(1100 * (1 + 0.25 * np.sin(phase)) + rng.normal(0, 10, 600))).is_nn.mean()
        > 0.99
    )
    trigeminy = np.tile([1100, 825, 1375], 200) + rng.normal(0, 10, 600)
    assert hrvtoolbox.clean(joined(trigeminy)).rhythm.count("E") == 200


def test_the_users_word_on_a_beat_outranks_labels_and_timing():
    recording = labelled("VNNvN")
    first_s, second_s, third_s = recording.time_s[[50, 53, 80]]
    edits = BeatEdits().relabel([first_s, third_s], "Q").relabel([first_s + 0.02, second_s], "N")
    series, result = analysed(recording, edits)
    assert np.flatnonzero(~series.is_nn).tolist() == [80, 81]
    assert "".join(series.rhythm.classes[[50, 53, 80]]) == "NNQ" and result.values["v_beats"] == 0
    assert edits.relabel([first_s, second_s, third_s], None) == edits.cleared(0, 1000) == NO_EDITS


def test_relabelled_beats_make_a_paced_stretch():
    recording = joined(sinus(200))
    result = analysed(recording, BeatEdits().relabel(recording.time_s[:50], "P"))[1]
    assert (result.values["paced_pct"], result.values["sinus_pct"]) == pytest.approx((25, 75))


def test_an_added_beat_can_be_unclassified_and_stays_so_when_moved():
    recording = joined([800] * 50, [1600], [800] * 50)
    assert analysed(recording, BeatEdits().add_beat(40.8))[0].is_nn.all()
    series, _ = analysed(recording, BeatEdits().add_beat(40.8, "Q").move_beat(40.8, 40.7))
    assert np.flatnonzero(~series.is_nn).tolist() == [50, 51] and series.rhythm.classes[50] == "Q"


def test_episodes_can_be_rejected_resized_and_added():
    recording = joined([800] * 500, rhythms=(Section("af", 80, 160),))
    (found,) = episodes(recording)
    assert analysed(recording, BeatEdits().reject_episode(found))[0].is_nn.all()
    resized = BeatEdits().resize_episode(found, 120, 240)
    assert [(e.start_s, e.end_s, e.beats, e.basis) for e in episodes(recording, resized)] == [
        (120, 240, 150, "user")
    ]
    assert kinds(recording, BeatEdits().add_episode("flutter", 80, 160)) == ["flutter"]
    assert kinds(recording, BeatEdits().reject_episode(found).confirm_episode(found)) == ["af"]
    assert kinds(recording, settings={"cleaning.auto.use_labels": False}) == []


def test_the_worst_event_comes_first():
    edits = BeatEdits().add_episode("af", 10, 50).add_episode("af", 60, 120).add_episode("v_run", 130, 133)
    review = Review.of(joined(sinus(200)), hrvtoolbox.Profile().cleaning, edits)
    assert [event.start_s for event in review.events] == [130, 60, 10]


def test_the_edits_are_kept_in_a_study(tmp_path):
    edits = BeatEdits().relabel(np.arange(50_000) * 0.8, "V").add_episode("af", 1, 50)
    study = hrvtoolbox.Study((Entry(str(tmp_path / "a.txt"), edits=edits),))
    hrvtoolbox.save_study(study, tmp_path / "a.hrvstudy")
    assert hrvtoolbox.open_study(tmp_path / "a.hrvstudy").entries[0].edits == edits


def test_events_lists_the_episodes_and_goes_on_after_a_bad_file(tmp_path):
    good, bad, out = (tmp_path / name for name in ("good.txt", "bad.txt", "events.csv"))
    np.savetxt(good, [800] * 100 + [6000] + [800] * 100)
    bad.write_text("")
    assert run("events", bad, good, "--jobs", 1, "--out", out).code == 1
    for table in (pd.read_csv(out, comment="#"), hrvtoolbox.events([bad, good], jobs=1)):
        assert table[["kind", "start_s", "end_s"]].to_numpy().tolist() == [["pause", 80, 86]]


def test_labelled_fibrillation_goes_on_through_a_labelled_run():
    rhythms = (Section("af", 0, 40.1), Section("v_run", 40.1, 41.9), Section("af", 41.9, 100))
    recording = replace(labelled("vvvv"), header=Header(rhythms=rhythms))
    assert kinds(recording) == ["af", "v_run"] and episodes(recording)[1].beats == 4


def test_jumps_near_ectopic_beats_are_marked_only_in_a_patient_with_fibrillation():
    rr_ms = [800] * 100 + [550, 1050] + [800] * 5 + [960] * 100
    assert hrvtoolbox.clean(joined(rr_ms)).is_nn[107]
    assert hrvtoolbox.clean(joined(rr_ms, rhythms=(Section("af", 0, 40),))).reasons[107] == Reason.JUMP


@pytest.mark.parametrize(("beats", "counted"), [(4, 104), (10, 100)])
def test_only_a_brief_run_counts_in_its_minute(beats, counted):
    assert hrvtoolbox.clean(labelled("v" * beats)).sinus_intervals[0].size == counted
