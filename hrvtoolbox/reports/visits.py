"""One patient's visits on one page."""

import os
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from reportlab.platypus import Flowable, KeepInFrame

from ..docstrings import documented
from ..errors import DataError
from ..figures.printed import PRINT
from ..figures.visits import visits_chart
from ..messages import Message
from ..profile import Profile, ProfileLike, load_profile
from ..score.remarks import CAVEAT
from ..system.language import current_language, tr, using_language
from ..system.paths import short_names
from ..views.visits import CHANGE_NOTE, main_measures, side_by_side, visit_notes
from .lettering import text
from .pages import build_pdf, comment_chapter, heading, ruled_table
from .plots import Plot
from .printing import write_pdf
from .stationery import Stationery

_MOST_COLUMNS = 4
_PLOT_HEIGHT = 125


@documented
def visits_report(
    visits: pd.DataFrame,
    out: str | os.PathLike[str],
    profile: ProfileLike = None,
    *,
    clinic: str = "",
    comment: str = "",
    paper: str = "a4",
    language: str | None = None,
) -> Path:
    """Print one patient's visits on one page: the plots over time, the table and the findings.

    Parameters:
        visits: What `visits` gave for one patient.
        out: The PDF file to write.
        profile: The profile that made the results, which the page names.
        clinic: The name at the top of the page.
        comment: Text to print at its end.
        paper: `"a4"` or `"letter"`.
        language: `"en"`, `"fr"` or `"pl"`; by default, the current language.

    Returns:
        The file that was written.

    Example:
        >>> hrvtoolbox.visits_report(hrvtoolbox.visits(table.head(2).assign(subject="A")), "visits.pdf").name
        'visits.pdf'
    """
    if visits["subject"].nunique() > 1:
        raise DataError(Message("The page of visits is for one patient. Name the subject."))
    stationery = Stationery(clinic, paper=paper, language=language or current_language())
    names = short_names(visits["file"])
    write_pdf(make_visits_pdf(visits, names, load_profile(profile), stationery, comment), out)
    return Path(out)


def make_visits_pdf(
    visits: pd.DataFrame, names: Mapping[str, str], profile: Profile, stationery: Stationery, comment: str
) -> bytes:
    """The page of visits. The plots have every visit; of many, the table has the baseline and the latest."""
    latest = visits["visit"][~visits["is_baseline"]].tail(_MOST_COLUMNS - 1)
    listed = visits[visits["is_baseline"] | visits["visit"].isin(latest)]
    with using_language(stationery.language):
        subject = str(visits["subject"].iloc[0])
        who = tr("Patient {name}", name=subject) if subject else tr("No patient ID was given.")
        table, count = side_by_side(listed, names), len(listed)
        left_out = tr("Of {count} visits, the table has the baseline and the latest.", count=len(visits))
        story: list[Flowable] = [
            text(who, "name", most=120),
            Plot(lambda: visits_chart(visits, main_measures(visits)[:4], PRINT).figure, _PLOT_HEIGHT),
            ruled_table(
                list(table),
                table.to_numpy().tolist(),
                [1.2, *[1] * count],
                "l" + "r" * count,
                small=count > 2,
            ),
            text(tr(CHANGE_NOTE) + (f" {left_out}" if count < len(visits) else ""), "note"),
            *heading(tr("Findings"))[1:],
            *(text(note, "cell") for note in visit_notes(visits, profile)),
            text(f"{tr('The program makes no diagnosis.')} {tr(CAVEAT)}", "note"),
            *comment_chapter(comment)[1:],
        ]
        return build_pdf([KeepInFrame(0, 0, story, mode="shrink")], tr("Visits"), who, profile, stationery)
