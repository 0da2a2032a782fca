import re
from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
from matplotlib import get_data_path
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch
from matplotlib.textpath import TextPath
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

import hrvtoolbox
from hrvtoolbox.analysis import Source
from hrvtoolbox.beats.edits import BeatEdits
from hrvtoolbox.errors import ReadError
from hrvtoolbox.figures.colours import code_letter
from hrvtoolbox.messages import Message
from hrvtoolbox.patients.record import PatientRecord
from hrvtoolbox.profile import load_profile
from hrvtoolbox.reports import fonts, patient
from hrvtoolbox.reports.patient_tables import without_settings
from hrvtoolbox.reports.plots import Plot
from hrvtoolbox.reports.stationery import Stationery, read_logo
from hrvtoolbox.score import CAVEAT, CODE_COLUMNS
from hrvtoolbox.simulate.signal_files import write_wfdb_annotations
from hrvtoolbox.simulate.sorin_file import write_sorin
from hrvtoolbox.study.study import Entry
from hrvtoolbox.system import language
from hrvtoolbox.views.overview import overview
from scripts.translations import english_texts
from tests.pdfs import pages_of, text_of, untidy

NAME = "Żółć Παπαδόπουλος Иванов =1+1 <b>x $x_"


@pytest.fixture(scope="module")
def whole_day(day, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "day.txt"
    write_sorin(day, path, patient=NAME)
    return path, overview(Source(str(path)), load_profile())


def printed(source, comment="", **stationery):
    return patient.patient_pdf(source, "day.txt", comment, load_profile(), Stationery(**stationery))[0]


def intervals(tmp_path, rr_ms):
    np.savetxt(tmp_path / "rr.txt", rr_ms, fmt="%.0f")
    return Source(str(tmp_path / "rr.txt"))


def test_a_day_fills_three_tidy_pages_with_the_numbers_of_the_table(whole_day, monkeypatch):
    path, found = whole_day
    monkeypatch.setattr(patient, "overview", lambda *_: found)
    pdf = printed(Source(str(path)), "=2+2 <i>y &amp; $y_", names=True, clinic="Łódź <b>")
    first, second, third = pages_of(pdf)
    row = hrvtoolbox.analyze(path, jobs=1).iloc[0]
    assert f"SCORE Gauss {row['score_gauss']:.2f}" in first
    assert f"SCORE Brack {row['score_brack']:.2f}" in first
    assert "Hour by hour" in second
    assert f"SDNN (ms) {row['sdnn_ms']:.1f}" in first
    assert " ".join(f"{code_letter(row[c])} · {row[c].title()}" for c in CODE_COLUMNS.values()) in first
    assert (first + second + third).count(CAVEAT) == 1
    for words in (NAME, "Łódź <b>", "=2+2 <i>y &amp; $y_", "Clock time", "Signature", "Page 1 of 3"):
        assert words in first
    for words in (
        NAME,
        "One Gaussian",
        "Spectrum (Welch)",
        "Poincaré plot",
        "Dynamic DFA",
        "not a medical device",
    ):
        assert words in third
    assert not untidy(pdf)


def test_long_texts_and_many_warnings_leave_the_signature_on_the_first_page(whole_day, monkeypatch):
    class Longer(dict):
        def get(self, text, default=None):
            return text + " " + ("żółte " * 99)[: round(0.3 * len(text))]

    path, found = whole_day
    warnings = tuple(f"Line {number} holds no number, and was skipped." for number in range(40))
    found = replace(found, warnings=warnings, header=replace(found.header, patient="Wolfeschlegel" * 99))
    monkeypatch.setattr(patient, "overview", lambda *_: found)
    monkeypatch.setattr(language, "translations", lambda code: Longer())
    comment = "A remark that goes on. " * 60 + "THE END"
    pdf = printed(
        Source(str(path)), comment, names=True, clinic="Clinic " * 99, paper="letter", language="pl"
    )
    assert "Signature" in pages_of(pdf)[0]
    assert "THE END" in text_of(pdf)
    assert "table of results: 34." in text_of(pdf)
    assert not untidy(pdf)


def test_five_minutes_get_no_norms_and_no_score(day, tmp_path):
    pdf = printed(intervals(tmp_path, day.rr_ms[:380]))
    assert "Risk limits" not in text_of(pdf)
    assert "This recording has no stress score. That does not mean low stress." in text_of(pdf)
    assert "Gaussians: not drawn." in text_of(pdf)
    assert "Spectrum (Welch)" in text_of(pdf)
    assert not untidy(pdf)


@pytest.mark.parametrize("rr_ms", [[800, 820] * 5, [900] * 400], ids=["ten", "constant"])
def test_a_poor_recording_says_what_is_missing(rr_ms, tmp_path):
    pdf = printed(intervals(tmp_path, rr_ms))
    page = text_of(pdf)
    assert f"Mean NN (ms) {np.mean(rr_ms):.1f}" in page
    assert "Spectrum: not drawn." in page
    assert not untidy(pdf)


def test_a_comment_of_any_length_is_printed_whole(tmp_path):
    source = replace(intervals(tmp_path, [800] * 10), edits=BeatEdits().exclude(0, 99))
    text = text_of(printed(source, "\n".join(f"line{number}\x00" for number in range(200))))
    assert all(f"line{number} " in text for number in range(200))


def test_the_first_page_has_the_record_the_findings_and_the_times(tmp_path):
    # Two hours at 75 bpm with an SDNN of 7 ms, but for a minute at 100 bpm that ends at 23:01.
    rr_ms = np.concatenate([[800] * 4500, [600] * 100, [800] * 4500]) + 7 * (-1) ** np.arange(9100)
    record = PatientRecord(age=61, sex="F", start="2026-03-02T22:00")
    path = intervals(tmp_path, rr_ms).path
    first, second, *_ = pages_of(
        printed(Entry(path, record=record, columns={"Medication": "sotalol", "Surname": "Nowak"}))
    )
    for words in ("61 female 2026-03-02 22:00", "Medication", "sotalol", "Highest 100 23:00:", "Lowest 75"):
        assert words in first
    assert "Nowak" not in first
    assert "Do not take these SCOREs at face value. With an SDNN under 50 ms" in first
    # The second hour has 100 quick beats, and 3540 s of slow ones.
    assert re.search(r"23:00 452[456] 75 75 10[01] ", second)


def test_the_table_of_people_gives_the_age_and_the_medication(tmp_path):
    (tmp_path / "people.csv").write_text("file,age,Medication,Phone\nrr.txt,47,sotalol,555123\n")
    hrvtoolbox.report(
        intervals(tmp_path, [800] * 10).path, tmp_path / "a.pdf", people=tmp_path / "people.csv", jobs=1
    )
    first = pages_of(tmp_path / "a.pdf")[0]
    assert "Medication 47 " in first
    assert "sotalol" in first
    assert "555123" not in first


def test_a_medication_of_none_is_printed(tmp_path):
    (tmp_path / "people.csv").write_text("file,age,Medication\nrr.txt,47,none\n")
    hrvtoolbox.report(
        intervals(tmp_path, [800] * 10).path, tmp_path / "a.pdf", people=tmp_path / "people.csv", jobs=1
    )
    assert re.search(r"Medication .* none\b", pages_of(tmp_path / "a.pdf")[0].partition("Signal quality")[0])


@pytest.mark.parametrize(("high", "words"), [(4.2, ["range 3.10 to 4.20"]), (3.1, []), (3.104, [])])
def test_a_score_s_range_is_printed_only_if_its_ends_differ(whole_day, monkeypatch, high, words):
    path, found = whole_day
    row = found.row | {"score_gauss_low": 3.1, "score_gauss_high": high}
    found = replace(found, summary=replace(found.summary, row=row))
    monkeypatch.setattr(patient, "overview", lambda *_: found)
    monkeypatch.setattr(patient, "_plots", lambda *_: [])
    assert re.findall(r"range [\d.]+ to [\d.]+", pages_of(printed(Source(str(path))))[0]) == words


def test_the_name_of_a_format_is_translated(tmp_path, monkeypatch):
    assert {"WFDB annotations", "WFDB signals", "ISHNE annotations", "ISHNE ECG"} <= set(english_texts())
    monkeypatch.setitem(language.translations("fr"), "WFDB annotations", "Annotations WFDB")
    write_wfdb_annotations(tmp_path / "a.atr", hrvtoolbox.simulate_day(hours=0.01))
    assert "Annotations WFDB" in pages_of(printed(Source(str(tmp_path / "a.atr")), language="fr"))[0]


def test_ectopic_beats_count_once_and_a_repair_leaves_one_share(tmp_path):
    rr_ms = 800 + 5 * np.sin(np.arange(800.0))
    rr_ms[10:790:6], rr_ms[11:790:6] = 500, 1100
    source, profile = intervals(tmp_path, rr_ms), load_profile(None, {"cleaning.repair": True})
    assert "32.5 % of the intervals" in pages_of(printed(source))[0]
    first = pages_of(patient.patient_pdf(source, "", "", profile, Stationery())[0])[0]
    assert "Ectopic beat (130)" in first
    assert "Premature beats 130" in first
    assert "rejected before the repair" in first
    assert "32.5" not in first
    assert "cleaning.repair" not in first


@pytest.mark.parametrize("code", ["en", "fr", "pl"])
def test_advice_on_settings_is_left_out(code):
    note = Message("Dates were read with the day first. If that is wrong, set input.date_order.")
    with language.using_language(code):
        assert without_settings(note) == language.render(note).partition(". ")[0] + "."


def test_a_strip_runs_at_25_mm_a_second(tmp_path):
    time_s = np.arange(0, 60, 1 / 250)
    ecg_mv = np.exp(-(((time_s % 1 - 0.5) / 0.012) ** 2)) + np.random.default_rng(0).normal(
        0, 0.005, time_s.size
    )
    np.savetxt(tmp_path / "ecg.csv", np.c_[time_s, ecg_mv], "%.4f", ",", header="time,ECG (mV)", comments="")
    page = pypdfium2.PdfDocument(printed(Source(str(tmp_path / "ecg.csv")), paper="letter"))
    text = page[len(page) - 1].get_textpage()
    assert "25 mm/s · 10 mm/mV" in text.get_text_range()
    beats = [text.get_charbox(found.start()) for found in re.finditer(r"\bN\b", text.get_text_range())]
    assert np.diff([box[0] for box in beats[:4]]) * 25.4 / 72 == pytest.approx([25] * 3, abs=0.15)


def test_arabic_is_joined_up_and_runs_from_right_to_left():
    # Seen, lam with alef, and meem; the number keeps its order.
    assert fonts.printable("سلام 12") == "\ufee1\ufefc\ufeb3 12"


def test_a_system_font_lends_its_letters_and_a_letter_in_none_is_warned_of(tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "_system_fonts", lambda: [f"{get_data_path()}/fonts/ttf/STIXGeneral.ttf"])
    monkeypatch.setattr(fonts, "_font_of", fonts._font_of.__wrapped__)
    source = intervals(tmp_path, [800] * 10)
    for name, is_lacking in (("A\u210a", False), ("王", True)):
        named = replace(source, record=PatientRecord(name=name))
        pdf, found = patient.patient_pdf(named, "", "", load_profile(), Stationery(names=True))
        assert (name in text_of(pdf)) != is_lacking
        assert any("cannot be printed" in warning for warning in found.warnings) == is_lacking


def test_a_figure_on_the_page_looks_as_matplotlib_draws_it(tmp_path):
    def build():
        figure = Figure((5, 2.5), dpi=144)
        axes = figure.add_axes((0.1, 0.1, 0.8, 0.8), xticks=[], yticks=[], frameon=False)
        axes.imshow([[0, 1], [2, 3]], extent=(0, 3, 0, 4), aspect="auto")
        axes.plot([3, 5, np.nan, 6, 20], [1, 9, 0, 9, 1], "--", color="black", lw=5)
        axes.scatter([1], [8], 900, "green", rasterized=True)
        axes.add_patch(Circle((8, 2), 1.5, color="red", alpha=0.5))
        axes.add_patch(PathPatch(TextPath((5, 0), "S", size=7), color="blue"))
        axes.set(xlim=(0, 10), ylim=(0, 10))
        return figure

    canvas, plot = Canvas(str(tmp_path / "plot.pdf"), (288, 144)), Plot(build, 144)
    plot.wrap(288, 144)
    plot.drawOn(canvas, 0, 0)
    canvas.save()
    (agg := FigureCanvasAgg(build())).draw()
    ours = pypdfium2.PdfDocument(tmp_path / "plot.pdf")[0].render(2.5, rev_byteorder=True).to_numpy()
    apart = np.abs(ours[..., :3].astype(int) - np.asarray(agg.buffer_rgba())[..., :3]).max(axis=2)
    assert np.mean(apart > 100) < 0.01


def test_a_large_logo_is_made_small_and_a_damaged_one_is_named(tmp_path):
    Image.new("CMYK", (4000, 1000)).save(tmp_path / "large.jpg")
    (tmp_path / "small.png").write_bytes(read_logo(tmp_path / "large.jpg"))
    with Image.open(tmp_path / "small.png") as small:
        assert small.size == (720, 180)
    (tmp_path / "cut.png").write_bytes((tmp_path / "small.png").read_bytes()[:80])
    with pytest.raises(ReadError, match=r"cut\.png: The logo is damaged"):
        read_logo(tmp_path / "cut.png")
