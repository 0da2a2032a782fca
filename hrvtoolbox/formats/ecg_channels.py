"""Tell the ECG leads of a file from its other signals, by name."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..errors import NotARecordingError, ReadError
from ..messages import Message
from .remarks import abridged_list

_SAYS_ECG = re.compile(r"e[ck]g|electrocardio|elektrokardio|экг", re.IGNORECASE)
_SAYS_DERIVED = re.compile(r"rate|\bhr\b|\brri?\b|resp|edr|quality|status|imped|\boff\b", re.IGNORECASE)
_LEAD = re.compile(
    r"(?:lead|mod\.?|modified|ml|d)?\s*(?:i{1,3}|av[rlf]|v[1-9]?r?|v?[xyz]|mcl\d?|c[mcsb]\d|mv\d|d[1-3]|[ea]s|ai)"
    r"[+-]?|lead\s*\d+",
    re.IGNORECASE,
)
_NAMELESS = re.compile(r"(?:record .*, )?(?:ch|chan|channel|sig|signal|col|column)?\s*\d*", re.IGNORECASE)
_NOT_A_VOLTAGE = re.compile(r"m?g|m/s.*|deg.*|mmhg|%|bpm|ms|s", re.IGNORECASE)
#: A table's heading may end in its unit, which nobody types with the lead's name.
_UNIT = re.compile(r"[ _]+[(\[]?[muμ]?v[)\]]?$|[(\[][muμ]?v[)\]]$")
_MOST_NAMES_LISTED = 16
#: Of the hundreds of leads of a surface map, a few will do; any other can be asked for by name.
_MOST_LEADS = 24


def distinct_names(names: Sequence[str]) -> list[str]:
    """Names by which every signal can be asked for: blanks and repeats get their place in the file."""
    tidy = [" ".join(name.split()) for name in names]
    uses = Counter(name.casefold() for name in tidy)
    return [
        name if name and uses[name.casefold()] == 1 else f"{name or 'Signal'} {place}"
        for place, name in enumerate(tidy, start=1)
    ]


def find_channel(names: Sequence[str], wanted: str) -> int | None:
    folded = [name.casefold() for name in names]
    key = " ".join(wanted.split()).casefold()
    if key not in folded:
        folded = [_UNIT.sub("", name) for name in folded]
    return folded.index(key) if key in folded else None


def unknown_channel(names: Sequence[str], wanted: str) -> Message:
    listed = abridged_list(names, _MOST_NAMES_LISTED)
    return Message("There is no channel {name}. Choose one of: {names}.", name=wanted, names=listed)


def no_ecg_channel(names: Sequence[str]) -> Message:
    return Message(
        "No channel is named as an ECG. If one of these is, choose it with input.channel: {names}.",
        names=abridged_list(names, _MOST_NAMES_LISTED),
    )


def named_as_ecg(names: Sequence[str], units: Sequence[str]) -> list[int]:
    """The signals called ECG or after a lead; failing those, the ones whose names say nothing."""
    voltages = [
        (index, name.replace("_", " "))
        for index, name in enumerate(names)
        if not _NOT_A_VOLTAGE.fullmatch(units[index])
    ]
    leads = [
        index
        for index, name in voltages
        if _LEAD.fullmatch(name) or (_SAYS_ECG.search(name) and not _SAYS_DERIVED.search(name))
    ]
    return leads or [index for index, name in voltages if _NAMELESS.fullmatch(name)]


def choose_leads(
    path: Path, names: Sequence[str], units: Sequence[str], rates_hz: Sequence[float], wanted: str | None
) -> list[int]:
    """The ECG leads that share one sampling rate. A signal that the user names is a lead, whatever it is called."""
    leads = named_as_ecg(names, units)[:_MOST_LEADS]
    if wanted:
        chosen = find_channel(names, wanted)
        if chosen is None:
            raise ReadError(path, unknown_channel(names, wanted))
        leads = sorted({*leads, chosen})
    elif leads:
        chosen = max(leads, key=lambda index: rates_hz[index])
    elif names:
        raise NotARecordingError(path, no_ecg_channel(names))
    else:
        raise NotARecordingError(path, Message("The file holds no signal. Open the file that holds the ECG."))
    return [index for index in leads if rates_hz[index] == rates_hz[chosen]]
