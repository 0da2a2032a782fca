import json
import re
import shutil
import subprocess
import sys
import zipfile
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest

import hrvtoolbox
from hrvtoolbox.batch import Work, sources_of
from hrvtoolbox.batch.measuring import measure_all
from hrvtoolbox.beats.edits import BeatEdits
from hrvtoolbox.errors import ReadError
from hrvtoolbox.measures.catalogue import DEFAULT_FAMILIES
from hrvtoolbox.patients.record import PatientRecord
from hrvtoolbox.recording import Section
from hrvtoolbox.reports.analyses.calibration import CALIBRATION
from hrvtoolbox.reports.analyses.comparison import COMPARISON
from hrvtoolbox.reports.analyses.listing import kept_analyses
from hrvtoolbox.study.relocation import find_moved, missing_entries
from hrvtoolbox.study.study import Study
from hrvtoolbox.system.language import render, tr, using_language
from hrvtoolbox.system.paths import short_names
from hrvtoolbox.views.kept import UNCHECKED, kept_clinics, kept_comment
from tests.locations import SAMPLES


@pytest.fixture
def study(holter_folder, tmp_path):
    sources = sources_of(shutil.copytree(holter_folder, tmp_path / "clinic" / "holter"))
    profile = hrvtoolbox.load_profile(settings={"score.gauss.fm.weight": 0.25})
    results = measure_all(sources, profile, DEFAULT_FAMILIES, Work(jobs=1))
    said = {
        "target": 4.5, "group": "=1+1", "subject": "007", "comment": "Żółć", "columns": {"age": 61.0, "sex": "f"},
        "idle_modes": "two", "reading": {"input.unit": "ms"}, "sections": (Section("rest", 0.0, 600.0),),
        "edits": BeatEdits(marked_s=(10.5,), excluded_s=((100.0, 200.0),)),
    }  # fmt: skip
    made = Study.of(sources, results, profile, DEFAULT_FAMILIES, keep_names=True)
    return made.with_entries_changed({sources[0].path: said}).with_note("own", {"n": [1, 2]})


@pytest.fixture
def saved(study, tmp_path):
    hrvtoolbox.save_study(study, path := tmp_path / "clinic" / "work.hrvstudy")
    return path


def unpacked(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_a_study_opens_as_it_was_saved(study, saved):
    assert hrvtoolbox.open_study(saved) == study


def test_a_file_name_that_is_not_valid_unicode_survives(study, saved):
    odd = replace(
        study, entries=(replace(study.entries[0], path=str(saved.with_name("\udce9.txt"))),), results={}
    )
    hrvtoolbox.save_study(odd, saved)
    assert hrvtoolbox.open_study(saved) == odd


def test_names_are_stored_only_when_asked_for(study, saved):
    assert b"Kowalska" in unpacked(saved)["recordings.jsonl"]
    hrvtoolbox.save_study(replace(study, keep_names=False), saved)
    assert not any(b"Kowalska" in content for content in unpacked(saved).values())


def test_a_study_finds_its_recordings_when_they_move_together_or_it_moves_alone(saved, tmp_path):
    assert not missing_entries(hrvtoolbox.open_study(shutil.copy(saved, tmp_path)))
    moved = saved.parent.rename(tmp_path / "elsewhere")
    assert not missing_entries(hrvtoolbox.open_study(moved / saved.name))


def test_moved_recordings_keep_their_results_and_are_found_by_content(study, saved, tmp_path):
    old = saved.parent / "holter"
    new = old.rename(tmp_path / "archive")
    (new / "a.txt").rename(new / "renamed.txt")
    (new / "b.txt").write_text("800\n" * 100)
    opened = hrvtoolbox.open_study(saved)
    assert opened.table().equals(study.table())
    found = {str(old / "a.txt"): str(new / "renamed.txt"), str(old / "c.txt"): str(new / "c.txt")}
    assert find_moved(opened, str(new), Work()) == found


def test_a_damaged_study_is_refused_or_whole_and_is_left_as_it_was(study, saved):
    whole, rng, refused = saved.read_bytes(), np.random.default_rng(0), 0
    for place in rng.integers(0, len(whole), 60):
        for content in (whole[:place], whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :]):
            saved.write_bytes(content)
            try:
                assert hrvtoolbox.open_study(saved) == study
            except ReadError as error:
                assert saved.name in str(error)
                refused += 1
            assert saved.read_bytes() == content
    assert refused > 100


def test_a_study_from_a_newer_version_says_so(saved):
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("study.json", json.dumps({"format_version": 99}))
    with pytest.raises(ReadError, match="newer"):
        hrvtoolbox.open_study(saved)


@pytest.mark.parametrize("dying_call", ["zipfile._ZipWriteFile.close", "os.fsync"])
def test_a_kill_during_a_save_leaves_the_old_study(study, saved, dying_call):
    script = (
        "import hrvtoolbox, os, sys, zipfile\n"
        "study = hrvtoolbox.open_study(sys.argv[1]).with_note('own', 'changed')\n"
        f"{dying_call} = lambda *_: os._exit(9)\n"
        "hrvtoolbox.save_study(study, sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, saved], check=False).returncode == 9
    assert hrvtoolbox.open_study(saved) == study


@pytest.mark.parametrize(
    ("version", "unscored"),
    [(1, []), (2, ["patient-b.atr", "patient-d-ecg.edf", "paced.atr", "empty.txt", "waiting.txt"])],
)
def test_the_sample_of_each_format_opens_whole(version, unscored):
    study = hrvtoolbox.open_study(SAMPLES / f"study-{version}.hrvstudy")
    first, table = study.entries[0], study.table()
    assert (first.target, first.subject, first.comment, first.columns) == (4.5, "007", "Żółć", {"age": 61.0})
    assert (first.sections, first.edits.excluded_s) == ((Section("rest", 0, 600),), ((100, 200),))
    assert study.profile.score.gauss.fm.weight == 0.25
    assert table["idle_modes"][0] == "two"
    assert [Path(file).name for file in table["file"][~table["score_gauss"].between(1, 10)]] == unscored
    assert len(study.results[first.path].hours) == 25
    is_unchecked = [each.stale_warning(study, found) == UNCHECKED for each, found in kept_analyses(study)]
    assert is_unchecked == [version == 1] * 4


@pytest.fixture(scope="module")
def sample():
    """Simulated: twelve healthy days, five recordings of ill patients, one paced, one empty and one waiting."""
    return hrvtoolbox.open_study(SAMPLES / "study-2.hrvstudy")


def entry_named(study, name):
    return next(entry for entry in study.entries if Path(entry.path).name == name)


def test_format_2_keeps_patients_records_and_what_the_headers_said(sample):
    first = sample.entries[0]
    assert first.record == PatientRecord(61, "F", False, "2024-03-05T09:30:00", "Zofia Przykładowa")
    assert (sample.keep_names, sample.results[first.path].patient) == (True, "Simulated 01")
    assert (first.reading, first.group) == ({"input.unit": "ms"}, "calm")
    paced = sample.results[entry_named(sample, "paced.atr").path]
    assert (paced.age, paced.sex, paced.pacemaker) == (81, "M", True)
    assert sample.table()["status"].tolist()[-2:] == ["error", "skipped"]


def test_format_2_keeps_visits_with_their_findings_and_medication(sample):
    visits = hrvtoolbox.visits(sample.table(), "patient-a")
    assert visits["days"].tolist() == [0, (date(2024, 10, 14) - date(2024, 3, 4)).days]
    assert visits["age"].tolist() == [67, 68]
    assert visits["af_burden_pct"].tolist() == pytest.approx([20, 0], abs=1)
    assert visits["finding_level"][0] == "attention"
    assert [entry.columns for entry in sample.entries if entry.subject == "patient-a"] == [
        {"Medication": "sotalol"},
        {"Medication": "none"},
    ]


def test_format_2_keeps_every_kind_of_edit(sample):
    edits = entry_named(sample, "patient-a-visit-1.atr").edits
    assert replace(edits, relabelled=()) == BeatEdits(
        marked_s=(9.553,),
        unmarked_s=(18.21,),
        added_s=(27.26,),
        deleted_s=(35.019,),
        confirmed=(Section("af", 3000, 3600),),
        rejected=(Section("s_run", 7000, 7010),),
    )
    relabelled = {name: times_s.tolist() for name, times_s in edits.relabelled_s().items()}
    assert relabelled == {"S": [60.65], "V": [43.582, 52.052]}


def test_format_2_keeps_a_calibration_s_record_own_norms_and_the_notes(sample):
    record = sample.profile.score.brack_survey.calibrated
    assert (record.target, record.people, record.youngest, record.oldest) == ("PSS-14", 12, 25, 69)
    assert CALIBRATION.outcome(sample).context.baseline.n == 12
    assert COMPARISON.question(sample) == {"source": "group", "measures": "main", "part": "recordings"}
    own = sample.profile.norms.own
    assert (own.kind, [curve.split()[0] for curve in own.curves][:2]) == ("rest", ["mean_hr_bpm", "sdnn_ms"])
    assert (kept_comment(sample), kept_clinics(sample)) == ("Simulated days.", ["/clinic/other.hrvstudy"])


def test_the_sample_of_format_2_names_no_real_folder():
    stored = b"".join(unpacked(SAMPLES / "study-2.hrvstudy").values())
    assert set(re.findall(rb'"(/[^/"]+)', stored)) == {b"/clinic"}


def test_files_of_one_name_are_told_apart_by_their_folders():
    paths = ["/d/ann/RR.csv", "/d/bob/RR.csv", "/e/bob/RR.csv", "/d/other.txt"]
    assert [short_names(paths)[path] for path in paths] == [
        "ann/RR.csv",
        "d/bob/RR.csv",
        "e/bob/RR.csv",
        "other.txt",
    ]


def rewritten(saved, change):
    members = unpacked(saved)
    change(head := json.loads(members["study.json"]))
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("study.json", json.dumps(head))
        archive.writestr("recordings.jsonl", members["recordings.jsonl"])
    return saved


@pytest.mark.parametrize(
    "change",
    [lambda head: head["profile"]["cleaning"].update(later=1), lambda head: head["families"].append("later")],
)
def test_a_study_with_a_setting_from_a_later_release_is_not_called_damaged(saved, change):
    with pytest.raises(ReadError, match="newer") as refusal:
        hrvtoolbox.open_study(rewritten(saved, change))
    assert "damaged" not in str(refusal.value)


def test_the_python_functions_take_a_study_file_with_its_edits_and_profile(study, saved):
    table = hrvtoolbox.analyze(saved, jobs=1)
    assert table.equals(hrvtoolbox.analyze(study.entries, study.profile, jobs=1))
    assert hrvtoolbox.epochs(str(saved), 300, measures="time", jobs=1).label[0] == "rest"
    with pytest.raises(ReadError, match="This is a study"):
        hrvtoolbox.read(saved)


@pytest.mark.parametrize("sample", ["study-1.hrvstudy", "study-2.hrvstudy"])
def test_the_messages_of_a_stored_study_follow_the_language(sample):
    study = hrvtoolbox.open_study(SAMPLES / sample)
    said = [*study.notes["calibration"]["notes"]]
    said += [each for found in study.results.values() for each in (*found.problems, *found.missing.values())]
    assert said[0] == "12 people are few for 5 coefficients. Aim for 50 or more."
    with using_language("fr"):
        assert render(said[0]).startswith("12 personnes")
        assert all(render(message) != message for message in said)


def test_format_1_gives_up_remarks_in_any_language_and_leaves_the_user_s_words(tmp_path):
    def remark():
        return tr("There is only one group, “{name}”. A comparison needs two.", name="Night")

    with using_language("fr"):
        notes = [remark(), tr("{pct:.0f} % of the time is lost in gaps.", pct=12), "From elsewhere {x}."]
    old = shutil.copy(SAMPLES / "study-1.hrvstudy", tmp_path)
    rewritten(old, lambda head: head["notes"]["comparison"].update(notes=notes))
    opened = hrvtoolbox.open_study(old).notes["comparison"]["notes"]
    assert opened == [remark(), "12 % of the time is lost in gaps.", "From elsewhere {x}."]
    with using_language("fr"):
        assert [render(note) for note in opened] == notes
