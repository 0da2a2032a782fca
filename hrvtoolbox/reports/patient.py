"""One recording's report: a first page to sign, then the hours, the plots and strips of ECG."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, time
from functools import partial
from itertools import chain

from reportlab.platypus import Flowable, PageBreak, Spacer

from ..analysis import Source
from ..batch.patient_columns import case_of, patient_of
from ..beats.edits import BeatEdits
from ..beats.quality import MANY_MARKED
from ..figures import printed
from ..figures.printed import PRINT, Panel
from ..measures.catalogue import CATALOGUE
from ..messages import Message, duration_text
from ..patients.findings import Finding
from ..profile import Profile
from ..study.study import as_entry
from ..system.language import render, tr, using_language
from ..system.number_text import fixed_text
from ..views.overview import Overview, overview
from .fonts import font_warnings
from .lettering import text
from .own_columns import printed_columns
from .pages import RestOfPage, build_pdf, comment_chapter, grid, labelled_values, text_width, title_lines
from .patient_tables import (
    SIGNS,
    further_measures,
    main_measures,
    scores_chapter,
    value_text,
    without_settings,
)
from .plots import Plot
from .rhythm_tables import count_table, hours_chapter, rate_table
from .stationery import Stationery
from .strips import strips_chapter

_LONGEST_NAME, _LONG_NAME = 300, 70
_MOST_WARNINGS, _LONGEST_WARNING = 6, 320
_FACTS_A_LINE = 6
#: A longer comment, in letters or in lines, goes on the second page.
_SHORT_COMMENT = (600, 6)
_MANY_REPAIRED = Message("Many intervals were rejected before the repair: check the recording.")
_BASES = {"labels": Message("the file’s labels"), "intervals": Message("intervals alone")}
_WRITING_ROOM = 64
_RATE_HEIGHT = 140
_ROW_HEIGHTS = (125, 240)


def patient_pdf(
    source: Source, name: str, comment: str, profile: Profile, stationery: Stationery
) -> tuple[bytes, Overview]:
    """The report of the recording that is called `name`, and what it was made from."""
    found = overview(source, profile)
    case, patient = case_of(source, found.result, profile), printed_name(source, found, stationery)
    entry = as_entry(source)
    words = "\n\n".join(filter(None, (entry.comment.strip(), comment.strip())))
    own = (
        patient,
        name,
        words,
        stationery.clinic,
        entry.subject,
        entry.group,
        *chain(*printed_columns(entry)),
    )
    found = replace(found, warnings=(*font_warnings(*own), *found.warnings))
    is_short = len(words) <= _SHORT_COMMENT[0] and len(words.splitlines()) <= _SHORT_COMMENT[1]

    def first_page() -> list[Flowable]:
        rhythm = [*title_lines(tr("Heart rate and rhythm")), rate_table(found), *count_table(found)]
        return [
            *_identity(found, source, patient, name),
            *_quality(found, source, profile),
            *_findings(found.summary.findings),
            grid([[rhythm, "", main_measures(found, case, profile)]], (36, 3, 61)),
            *scores_chapter(found, profile),
            *title_lines(tr("Comment and conclusion")),
            text(words) if is_short else text(tr("The comment is on the next page."), "note"),
        ]

    with using_language(stationery.language):
        story = [
            RestOfPage(first_page, _signature),
            PageBreak(),
            *([] if is_short else comment_chapter(words)),
            *_heart_rate(found),
            *hours_chapter(found, profile),
            *further_measures(found, profile),
            *_plots(found, profile),
            *strips_chapter(found, text_width(stationery)),
        ]
        about = " · ".join(
            filter(None, (patient[:60], source.subject[:30], name, _start(found.header.start)))
        )
        return build_pdf(story, tr("Heart rate variability"), about, profile, stationery, plain=True), found


def printed_name(source: Source, found: Overview, stationery: Stationery) -> str:
    """The patient's name on one line; empty unless names were asked for."""
    return " ".join((source.record.name or found.header.patient).split()) if stationery.names else ""


def _identity(found: Overview, source: Source, patient: str, name: str) -> list[Flowable]:
    record, entry = patient_of(source, found.result), as_entry(source)
    title = patient or source.subject or name
    facts = [
        (tr("Age"), tr("not known") if record.age is None else str(int(record.age))),
        (tr("Sex"), {"F": tr("female"), "M": tr("male")}.get(record.sex, tr("not known"))),
        (tr("Patient ID"), source.subject if patient else ""),
        (tr("Start"), _start(found.header.start) or record.start or tr("not known")),
        (tr("Duration"), render(duration_text(3600 * found.row["duration_h"]))),
        (tr("Pacemaker"), tr("yes") if record.pacemaker else ""),
        (tr("Recording"), "" if title == name else name),
        (tr("Format"), render(found.header.format)),
        (tr("ECG lead"), found.header.channel),
        (tr("Group"), entry.group),
        *printed_columns(entry),
    ]
    known = [fact for fact in facts if fact[1]]
    lines = (known[first : first + _FACTS_A_LINE] for first in range(0, len(known), _FACTS_A_LINE))
    return [
        text(title, "name" if len(title) < _LONG_NAME else "strong", most=_LONGEST_NAME),
        Spacer(0, 2),
        *(labelled_values(dict(line), _FACTS_A_LINE) for line in lines),
    ]


def _start(start: datetime | time | None) -> str:
    if isinstance(start, datetime):
        return f"{start.date().isoformat()} {start:%H:%M %Z}".strip()
    return "" if start is None else f"{start:%H:%M}"


def _quality(found: Overview, source: Source, profile: Profile) -> list[Flowable]:
    columns = ("beats", "rhythm_from", "marked_pct", "unreadable_min")
    renamed = {"marked_pct": tr("Rejected after repair (%)")} if profile.cleaning.repair else {}
    values = {renamed.get(name, CATALOGUE[name].heading): value_text(found.row, name) for name in columns}
    if basis := _BASES.get(found.row["rhythm_from"]):
        values[CATALOGUE["rhythm_from"].heading] = render(basis)
    values |= {
        tr("Lost in gaps (%)"): fixed_text(found.gaps_pct, 1),
        tr("Cleaning rule"): profile.cleaning.method,
    }
    counts = sorted(found.review.counts.items(), key=lambda item: -item[1])
    reasons = ", ".join(f"{reason.text} ({count})" for reason, count in counts)
    remarks = [tr("Why rejected: {reasons}", reasons=reasons)] if reasons else []
    if profile.cleaning.repair:
        remarks.append(tr("Short runs of rejected intervals were repaired."))
    if source.edits != BeatEdits():
        remarks.append(tr("The beats were corrected by hand."))
    remarks += map(without_settings, found.result.notes[:3])
    # Why there is no score is said in place of the score.
    elsewhere = {found.summary.why_no_score, *(one.sentence for one in found.summary.findings)}
    said = [one for one in found.warnings if one not in elsewhere]
    if profile.cleaning.repair:  # That warning's share is from before the repair, and would be a second one.
        said = [_MANY_REPAIRED if getattr(one, "identifier", "") == MANY_MARKED else one for one in said]
    warnings = [without_settings(one) for one in said]
    lines = list(filter(None, warnings[:_MOST_WARNINGS]))
    if (more := len(warnings) - _MOST_WARNINGS) > 0:
        lines.append(tr("Further warnings, listed in the table of results: {count}.", count=more))
    return [
        *title_lines(tr("Signal quality")),
        labelled_values(values),
        *(text(remark, "note", most=_LONGEST_WARNING) for remark in remarks if remark),
        *(text(f"! {line}", "small", most=_LONGEST_WARNING) for line in lines),
    ]


def _findings(findings: Iterable[Finding]) -> list[Flowable]:
    """The chapter of findings. A limit that was to be expected has no sign and no tint."""
    rows, tints = [], []
    for number, one in enumerate(findings):
        sign, tint = SIGNS.get("" if one.kind == "limit" else one.level, ("", PRINT.background))
        look = "strong" if one.level == "attention" else "cell"
        rows.append([text(sign, "strong", "centre"), text(without_settings(one.sentence), look)])
        tints.append(("BACKGROUND", (0, number), (-1, number), tint))
    nothing = tr("The program found nothing to remark on. That does not rule out disease.")
    return [*title_lines(tr("Findings")), grid(rows, (1, 32), *tints) if rows else text(nothing, "cell")]


def _signature() -> list[Flowable]:
    """Room to write, and the lines to sign on."""
    labels = [text(tr("Doctor"), "note"), "", text(tr("Date"), "note"), "", text(tr("Signature"), "note")]
    lines = (("LINEABOVE", (place, 0), (place, 0), 0.5, PRINT.border) for place in (0, 2, 4))
    return [Spacer(0, _WRITING_ROOM), grid([labels], (10, 1, 5, 1, 10), *lines)]


def _heart_rate(found: Overview) -> list[Flowable]:
    if isinstance(found.rate, str):
        return []
    return [Plot(partial(printed.patient_figure, [[partial(printed.draw_rate, found.rate)]]), _RATE_HEIGHT)]


def _plots(found: Overview, profile: Profile) -> list[Flowable]:
    """The plots that the recording can give, and a line on each of the others."""
    top: list[Panel] = []
    middle: list[Panel] = []
    bottom: list[Panel] = []
    if not isinstance(found.gaussians, str):
        top.append(partial(printed.draw_gaussians, found.gaussians))
    if not isinstance(found.spectrum, str):
        middle.append(partial(printed.draw_bands, found.spectrum))
    if not isinstance(found.cloud, str):
        middle.append(partial(printed.draw_cloud, found.cloud))
    if not isinstance(found.surface, str):
        bottom.append(partial(printed.draw_alpha, found.surface, found.header.start_clock_s))
    named = {
        tr("Heart rate"): found.rate,
        tr("Gaussians"): found.gaussians,
        tr("Spectrum"): found.spectrum,
        tr("Poincaré plot"): found.cloud,
        tr("Dynamic DFA"): found.surface,
    }
    remarks = [
        text(tr("{plot}: not drawn. {reason}", plot=title, reason=without_settings(view)), "note")
        for title, view in named.items()
        if isinstance(view, str)
    ]
    if top and profile.gaussian.placement == "averaged":
        sentence = tr(
            "The Gaussians are drawn for minutes counted from the first beat. The Wgauss values of the score are "
            "means over all 60 starting seconds, and so differ from the widths drawn."
        )
        remarks.append(text(sentence, "note"))
    rows = [row for row in (top, middle, bottom) if row]
    lowest, highest = (len(rows) * height for height in _ROW_HEIGHTS)
    if not rows:
        return [Spacer(0, 4), *remarks]
    return [Plot(partial(printed.patient_figure, rows), lowest, highest, followed_by=remarks), *remarks]
