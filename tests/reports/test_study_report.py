from typing import get_args

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hrvtoolbox
from hrvtoolbox.analysis import Result
from hrvtoolbox.profile import load_profile
from hrvtoolbox.profile.settings.cleaning import Method
from hrvtoolbox.profile.settings.spectrum import SpectrumMethod
from hrvtoolbox.study.study import Entry, Study
from tests.pdfs import text_of, untidy

GROUPS = ("=1+1 <b>x", "$x_ Łódź")


def cohort():
    """Twenty recordings whose SDNN is 100 to 119 ms, and one that could not be read."""
    random, entries, results = np.random.default_rng(0), [], []
    for number in range(20):
        values = {"sdnn_ms": 100.0 + number, "fm_bpm": 55.0 + number, "auc_bpm": random.uniform(10, 30)}
        values |= {"rgauss": 3.0, "duration_h": 24.0}
        entries.append(Entry(f"r{number}.txt", group=GROUPS[number // 10], target=1 + 0.4 * number))
        results.append(Result("ok", values=values, patient="Kowalska"))
    failed = Result("error", ("The file is empty.",))
    return Study.of([*entries, Entry("bad.txt")], [*results, failed], load_profile(), ("score", "time"))


def test_a_study_report_holds_the_cohort_and_every_kept_analysis(tmp_path):
    study = cohort()
    table = study.table()[:20]
    shifted = table.assign(sdnn_ms=table["sdnn_ms"] - 2 + np.tile([-0.5, 0.5], 10))
    fit = hrvtoolbox.calibrate(table, pd.DataFrame(table[["file", "target"]]), "target", "brack")
    study = study.with_note("comparison", hrvtoolbox.compare(table, by="group", measures="sdnn_ms").to_json())
    study = study.with_note("agreement", hrvtoolbox.agree(table, shifted, measures="sdnn_ms").to_json())
    hrvtoolbox.study_report(
        study.with_note("calibration", fit.to_json()), tmp_path / "s.pdf", comment="Pilot"
    )
    text = text_of(tmp_path / "s.pdf")
    assert f"SDNN (ms) 20 109.5 {np.sqrt(35):.1f} 109.5" in text
    half = stats.t.ppf(0.975, 18) * np.sqrt(2 * np.var(range(10), ddof=1) / 10)
    assert f"−10.0 (−{10 + half:.1f} to −{10 - half:.2f})" in text
    for words in (*GROUPS, "bad.txt The file is empty.", "Pilot", fit.verdict, "Bias 2.00", "Welch's t-test"):
        assert words in text
    assert "Kowalska" not in text
    assert not untidy(tmp_path / "s.pdf")


def test_a_study_without_usable_recordings_or_analyses_still_has_its_methods(tmp_path):
    study = Study((Entry(str(tmp_path / "gone.txt")),), notes={"comparison": "damaged"})
    hrvtoolbox.study_report(study, tmp_path / "s.pdf", jobs=1)
    text = text_of(tmp_path / "s.pdf")
    assert "gone.txt" in text
    assert "was analysed with HRV Toolbox" in text
    assert "Holm" not in text


def test_the_methods_follow_the_settings_and_the_families():
    changes = {"cleaning.method": "threshold", "cleaning.threshold.limit_ms": 150, "spectrum.hf_top_hz": 0.5}
    text = hrvtoolbox.methods_text(load_profile(None, changes | {"cleaning.repair": True}), "frequency")
    for words in ("over 150 ms at 60 bpm", "HF (0.15 to 0.5 Hz)", "up to 4 rejected intervals were repaired"):
        assert words in text
    assert "SCORE" not in text
    assert "λ = 10" in hrvtoolbox.methods_text("driving")


@pytest.mark.parametrize(("key", "kinds"), [("cleaning.method", Method), ("spectrum.method", SpectrumMethod)])
def test_every_method_has_words_of_its_own(key, kinds):
    texts = [hrvtoolbox.methods_text(load_profile(None, {key: kind}), "all") for kind in get_args(kinds)]
    assert len({text.partition(").")[2] for text in texts}) == len(texts)
    assert "{" not in "".join(texts)
