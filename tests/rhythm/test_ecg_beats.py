from dataclasses import replace

import numpy as np
import pytest

from hrvtoolbox.beats.detection import detect
from hrvtoolbox.errors import DataError
from hrvtoolbox.profile.settings.detection import DetectionSettings
from hrvtoolbox.recording import Header, Recording, Section
from hrvtoolbox.rhythm.ecg import examine_ecg, shape_overlays
from hrvtoolbox.simulate.ecg import simulate_ecg
from tests.ecgs import ecg_of, trace

#: The interval before a beat of each label; `n` is the normal beat after a pause that compensates.
_RR_MS = {"N": 850, "n": 1150, "V": 550, "S": 560}
MIXED = ("N" * 12 + "Vn" + "N" * 12 + "Sn") * 5 + "N" * 5


def beats_with(labels, rr_ms=None, rhythms=()):
    rr_ms = np.array([_RR_MS[label] for label in labels] if rr_ms is None else rr_ms, dtype=float)
    rr_ms += np.random.default_rng(0).normal(0, 0.012 * np.minimum(rr_ms, 850))
    recording = Recording.from_intervals(rr_ms, Header(rhythms=rhythms))
    return replace(recording, time_s=recording.time_s + 0.5, labels=np.array(list(labels.upper())))


def examine(ecg):
    return examine_ecg(ecg, detect(ecg, DetectionSettings()))


def letters(beats):
    """The classes of the beats that end an interval."""
    return "".join(beats.classes[1:])


def leads_with_pause(seconds):
    """Two leads without a beat from about 34.5 s on, and the samples of the silence."""
    ecg = simulate_ecg(beats_with("N" * 81, [850] * 40 + [1000 * seconds] + [850] * 40), n_leads=2)
    return [trace(ecg, 0), trace(ecg, 1)], slice(35 * 250, round((34 + seconds) * 250))


@pytest.mark.parametrize(("rate_hz", "n_leads", "gain"), [(250, 3, 1), (100, 1, -1e-3), (1000, 2, 4e4)])
def test_classes_hold_at_any_rate_scale_and_number_of_leads(rate_hz, n_leads, gain):
    ecg = simulate_ecg(beats_with(MIXED), rate_hz=rate_hz, n_leads=n_leads)
    beats = examine(ecg_of(*(gain * trace(ecg, lead) for lead in range(n_leads)), rate_hz=rate_hz))
    assert letters(beats) == MIXED.upper()
    assert beats.episodes == beats.notes == ()


def test_a_lone_odd_beat_that_keeps_the_rhythm_is_not_ventricular():
    labels = "N" * 30 + "V" + "N" * 30
    assert set(examine(simulate_ecg(beats_with(labels, [850] * 61))).classes) == {"N"}


def test_a_dead_lead_does_not_spoil_the_classes():
    live = trace(simulate_ecg(beats_with(MIXED)))
    assert letters(examine(ecg_of(0 * live, live, np.nan * live))) == MIXED.upper()


@pytest.mark.parametrize("cycle", ["Vn", "VVn"])
def test_ventricular_beats_are_not_taken_for_the_usual_ones_when_they_are_half_or_more(cycle):
    assert letters(examine(simulate_ecg(beats_with(cycle * 50)))) == cycle.upper() * 50


def test_classes_and_groups_carry_over_the_seams_of_blocks():
    beats = examine(simulate_ecg(beats_with(MIXED * 6), rate_hz=128))
    assert letters(beats) == MIXED.upper() * 6
    assert beats.shapes.tolist() == (beats.classes == "V").astype(int).tolist()


def test_an_overlay_holds_a_sample_of_its_group_each_less_its_level():
    ecg = simulate_ecg(beats_with(MIXED), n_leads=2)
    normal, ventricular = shape_overlays(ecg, examine(ecg), "V1", most_beats=20)
    assert (normal.count, ventricular.count, normal.channels) == (len(MIXED) - 4, 5, ("V1", "II"))
    assert normal.traces_mv.shape == (2, 20, normal.offset_s.size)
    heights_mv = [np.nanmedian(one.traces_mv[1], axis=0).max() for one in (normal, ventricular)]
    assert heights_mv == pytest.approx([1.1, 1.5], abs=0.15)


def test_in_fibrillation_there_is_no_p_wave_and_early_beats_are_not_supraventricular():
    rr_ms = np.random.default_rng(1).uniform(450, 1100, 200)
    beats = examine(simulate_ecg(beats_with("N" * 200, rr_ms, (Section("af", 0, 999),))))
    assert set(beats.classes) == {"N"}
    assert np.median(beats.p_wave) < 0.4
    assert np.median(examine(simulate_ecg(beats_with("N" * 60))).p_wave) > 0.8


def test_at_a_fast_rate_the_t_wave_does_not_pass_for_a_p_wave():
    assert np.isnan(examine(simulate_ecg(beats_with("N" * 99, [420] * 99))).p_wave).all()


@pytest.mark.parametrize("seconds", [3.3, 6, 20])
def test_a_live_silence_is_a_pause(seconds):
    (pause,) = examine(ecg_of(*leads_with_pause(seconds)[0])).episodes
    assert (pause.label, pause.end_s - pause.start_s) == ("pause", pytest.approx(seconds, abs=0.05))


@pytest.mark.parametrize("seconds", [6, 15])
def test_p_waves_that_are_not_conducted_do_not_end_a_pause(seconds):
    leads, silence = leads_with_pause(seconds)
    phase_s = np.arange(silence.stop - silence.start) / 250 % 0.85 - 0.15
    leads[0][silence] += 0.15 * np.exp(-0.5 * (phase_s / 0.022) ** 2)
    (pause,) = examine(ecg_of(leads[0])).episodes
    assert (pause.label, pause.end_s - pause.start_s) == ("pause", pytest.approx(seconds, abs=0.05))


@pytest.mark.parametrize(("level", "noise_mv"), [(0, 0), (5, 0), (np.nan, 0), (0, 0.001)])
def test_a_dead_or_clipped_lead_is_no_pause(level, noise_mv):
    (lead, _), silence = leads_with_pause(10)
    lead[silence] = level + np.random.default_rng(0).normal(0, noise_mv, lead[silence].size)
    assert examine(ecg_of(lead)).episodes == ()


def test_beats_in_another_lead_make_it_no_pause():
    (lead, _), _ = leads_with_pause(6.8)
    other = trace(simulate_ecg(beats_with("N" * 99)))[: lead.size]
    ecg = ecg_of(lead, other)
    episodes = examine_ecg(ecg, detect(ecg, DetectionSettings(), "A")).episodes
    assert [one.label for one in episodes] == ["unreadable"]


def test_ventricular_fibrillation_is_unreadable():
    beats = examine(simulate_ecg(beats_with("N" * 120, rhythms=(Section("unreadable", 40, 70),))))
    (episode,) = beats.episodes
    assert episode.label == "unreadable"
    assert (episode.start_s, episode.end_s) == pytest.approx((40, 70), abs=2)


def test_ventricular_fibrillation_throughout_is_not_called_flat():
    with pytest.raises(DataError, match="ventricular flutter or fibrillation"):
        examine(simulate_ecg(beats_with("N" * 60, rhythms=(Section("unreadable", 0, 999),))))


@pytest.mark.parametrize("n_sinus", [0, 40])
def test_a_wide_tachycardia_is_ventricular_even_as_the_dominant_shape(n_sinus):
    beats = examine(simulate_ecg(beats_with("N" * n_sinus + "V" * 600, [850] * n_sinus + [400] * 600)))
    assert set(letters(beats)[n_sinus + 2 :]) == {"V"}
    assert set(letters(beats)[: max(n_sinus - 2, 0)]) <= {"N"}


@pytest.mark.parametrize(("label", "fastest_ms", "n_notes"), [("N", 310, 0), ("V", 480, 1)])
def test_sinus_tachycardia_stays_normal_with_narrow_beats_and_with_a_bundle_branch_block(
    label, fastest_ms, n_notes
):
    beats = examine(simulate_ecg(beats_with(label * 400, np.linspace(900, fastest_ms, 400))))
    assert (set(beats.classes), beats.episodes, len(beats.notes)) == ({"N"}, (), n_notes)


def test_a_narrow_tachycardia_that_starts_at_a_stroke_is_supraventricular():
    labels = "N" * 60 + "S" * 200 + "N" * 60
    beats = examine(simulate_ecg(beats_with(labels, [850] * 60 + [380] * 200 + [850] * 60)))
    assert letters(beats) == labels


def test_three_beats_are_enough():
    assert letters(examine(simulate_ecg(beats_with("NN")))) == "NN"
