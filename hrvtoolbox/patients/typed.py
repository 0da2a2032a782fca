"""Ages, sexes, pacemakers and dates as people type them. Blank or unknown gives none; nonsense is a `DataError`."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, time

from ..errors import DataError
from ..formats.patient_facts import OLDEST
from ..formats.text.clock import read_date
from ..messages import Message
from ..recording import Sex
from ..system.number_text import cell_number

_UNKNOWN = {"", "?", "-", "–", "n/a", "na", "nan", "unknown", "inconnu", "inconnue", "nieznany", "nieznana"}
_AGE = re.compile(
    r"([\d.,]+) ?(?:(?:y|yo|yrs?|years?(?: old)?|ans?|lata?|l|jahre|anos)|(months?|mois|mies))?\.?"
)
_MALE = ("m", "male", "man", "h", "homme", "masculin", "mezczyzna", "meska", "mann", "mannlich", "hombre")
_FEMALE = (
    "f",
    "female",
    "woman",
    "femme",
    "feminin",
    "k",
    "kobieta",
    "zenska",
    "w",
    "frau",
    "weiblich",
    "mujer",
)
_OTHER_SEX = ("x", "u", "o", "d", "other", "autre", "inna", "divers")
_YES = ("yes", "y", "true", "1", "x", "oui", "o", "vrai", "tak", "t", "prawda", "ja", "si", "pacemaker", "pm")
_NO = ("no", "n", "false", "0", "none", "non", "faux", "nie", "falsz", "brak", "nein")
_CLOCK = re.compile(r"(?:^|[t ,]+)(\d\d?)(?:[:h](\d\d)(?::(\d\d)(?:\.\d+)?)?|h|(?= ?[ap]m)) ?([ap]m)?$")
_NUMERIC_DATE = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.]\d\d")


def _fold_text(text: str) -> str:
    """Text in lower case, without accents, and with single spaces."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l").replace("_", " "))
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def parse_age(text: str) -> float | None:
    """Years from `54`, `54,5`, `54 ans` or `18 months`."""
    if (word := _fold_text(text)) in _UNKNOWN:
        return None
    found = _AGE.fullmatch(word)
    if found and 0 <= (years := cell_number(found[1]) / (12 if found[2] else 1)) <= OLDEST:
        return years
    raise DataError(Message("“{value}” is not an age from 0 to 120 years.", value=text.strip()))


def parse_sex(text: str) -> Sex:
    """`F` or `M`, from a word or its initial in English, French, Polish or German. Numbers follow no one code."""
    if (word := _fold_text(text).rstrip(".")) in (*_UNKNOWN, *_OTHER_SEX):
        return ""
    if word in (*_FEMALE, *_MALE):
        return "F" if word in _FEMALE else "M"
    raise DataError(Message("“{value}” is not a sex. Write F or M.", value=text.strip()))


def parse_pacemaker(text: str) -> bool | None:
    """Whether there is a pacemaker, from yes or no in several languages."""
    if (word := _fold_text(text)) in _UNKNOWN:
        return None
    if word in (*_YES, *_NO):
        return word in _YES
    raise DataError(Message("“{value}” is neither yes nor no.", value=text.strip()))


def parse_date(text: str, order: str = "auto") -> date | None:
    """A date such as `2024-03-05`, `5.3.2024`, `5 March 2024` or `20240305`. `order` is `input.date_order`."""
    if (word := _fold_text(text)) in _UNKNOWN:
        return None
    word = re.sub(r"^((?:19|20)\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", word)
    if order == "auto":
        order = date_order([word]) or "day-first"
    if day := read_date(word, order)[0]:
        return day
    raise DataError(Message("This is not a date. Write it as 2024-03-05."))  # It may be a date of birth.


def parse_start(text: str, order: str = "auto") -> str:
    """A date, a time of day such as `9:30`, `9h30` or `9:30 pm`, or both, as `PatientRecord.start` holds them."""
    if (word := _fold_text(text)) in _UNKNOWN:
        return ""
    clock = _CLOCK.search(word)
    day = word[: clock.start()] if clock else word
    with suppress(ValueError, DataError):
        parts = [parse_date(day, order), _time_of_day(*clock.groups()) if clock else None]
        # A date that is followed by something else, such as a time zone, must not pass for the date alone.
        if ":" not in day and len(re.findall(r"\d+|[a-z]{3,}", day)) <= 3:
            return "T".join(part.isoformat() for part in parts if part)
    raise DataError(
        Message(
            "“{value}” is not a start. Write a local time as 09:30 or 2024-03-05 09:30.", value=text.strip()
        )
    )


def date_order(texts: Iterable[str]) -> str | None:
    """The order that a column of dates proves; None where day and month could be swapped in all of them."""
    pairs = [(int(found[1]), int(found[2])) for text in texts if (found := _NUMERIC_DATE.match(text))]
    if any(first > 12 for first, _ in pairs) or all(first == second for first, second in pairs):
        return "day-first"
    return "month-first" if any(second > 12 for _, second in pairs) else None


def _time_of_day(hour: str, minute: str | None, second: str | None, half: str | None) -> time:
    hours = int(hour)
    if half and hours <= 12:
        hours = hours % 12 + 12 * (half == "pm")
    return time(hours, int(minute or 0), int(second or 0))
