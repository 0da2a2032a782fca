"""The patient's age, sex and pacemaker, from the free text and the dates of a file's header."""

import re
from dataclasses import replace
from datetime import date, datetime, time

from ..recording import Header, Sex

OLDEST = 120
#: Anonymisers write this year, or an earlier one, for a hidden date of birth.
_PLACEHOLDER_YEAR = 1900
_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_AGE = re.compile(rf"\b[aâ]ge>?[ \t]*[:=]?[ \t]*{_NUMBER}(?![\d.,/-]?\d)[ \t]*([a-z]*)", re.IGNORECASE)
_YEARS_IN = {"month": 1 / 12, "mois": 1 / 12, "week": 7 / 365.25, "day": 1 / 365.25, "jour": 1 / 365.25}
_SEX = re.compile(r"\b(?:sexe?|gender)>?[ \t]*[:=]?[ \t]*([a-zé]+)", re.IGNORECASE)
_SEXES: dict[str, Sex] = {
    **dict.fromkeys(("m", "male", "man", "h", "homme", "masculin"), "M"),
    **dict.fromkeys(("f", "female", "woman", "femme", "féminin"), "F"),
}
#: The MIT-BIH databases open their comments with the age and the sex alone, as in `69 M`.
_BARE = re.compile(rf"\s*(?:{_NUMBER}|\?+|-1)[ \t]+([MF?])(?!\S)")
_PACEMAKER = re.compile(r"pace-?maker|\bpaced\b|(?:ventricular|atrial) pacing|stimulateur", re.IGNORECASE)
#: A wandering or ectopic pacemaker is the heart's own.
_NO_DEVICE = re.compile(
    r"\b(?:no|not|non|without|sans|wandering|ectopic)\b[\w -]{0,20}(?:pac|stim)|(?:atrial|junctional) pacem"
    rf"|(?:{_PACEMAKER.pattern})[^:=,]{{0,12}}[:=][ \t]*(?:no|non|none|n|0|false|unknown|n/a|\?|$)(?!\w)",
    re.IGNORECASE,
)


def with_stated_facts(header: Header, text: str) -> Header:
    """The header with what lines such as `Age: 64 Sex: F` say of the patient."""
    bare, stated_age, stated_sex = _BARE.match(text), _AGE.search(text), _SEX.search(text)
    years, unit = stated_age.groups() if stated_age else (bare and bare[1], "")
    age = float(years.replace(",", ".")) if years else 0
    age *= next((share for name, share in _YEARS_IN.items() if unit.lower().startswith(name)), 1)
    sex = stated_sex[1] if stated_sex else bare[2] if bare else ""
    clauses = re.split(r"[\n.;]", text)
    return replace(
        header,
        age=age if 0 < age <= OLDEST else header.age,
        sex=_SEXES.get(sex.lower(), header.sex),
        pacemaker=any(_PACEMAKER.search(clause) and not _NO_DEVICE.search(clause) for clause in clauses),
    )


def age_at(start: datetime | time | None, born: date | None) -> float | None:
    """Whole years, from which the date of birth cannot be worked out. None if either date is unknown."""
    if not isinstance(start, datetime) or born is None:
        return None
    years = start.year - born.year - ((start.month, start.day) < (born.month, born.day))
    is_true = born.year > _PLACEHOLDER_YEAR and born < start.date() and years <= OLDEST
    return float(years) if is_true else None
