"""What the laboratory formats share: finding the ECG among the channels, and laying its runs out in time."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ...errors import AmbiguousTableError, NotARecordingError, ReadError
from ...messages import Message
from ...profile.settings.input import InputSettings
from ...recording import Ecg, Header
from ..binary import check_ecg_size
from ..ecg_channels import distinct_names, named_as_ecg, no_ecg_channel, unknown_channel
from ..limits import check_ecg_span
from ..plausibility import has_qrs_complexes
from ..stored_signal import HeldSamples, Leads, Piece
from ..text.fields import looks_like_ecg
from ..text.units import rate_conflict

#: The headings and the first rows, for the import preview.
Shown = tuple[Sequence[str], Sequence[Sequence[str]]]

_OTHER_SIGNAL = re.compile(
    r"e[emog]g|eda|gsr|ppg|bvp|pleth|puls|resp|breath|flow|press|temp|acc(?!ept)|gyro|trig|stim|mark|force|sound"
    r"|audio|digital|rate|(?<![a-z])(?:a?bp|hr|rsp|pzt|xyz|lux|c?o2|spo2|time|date|nseq|di|[io]\d)(?![a-z])",
    re.IGNORECASE,
)
_NAMELESS_OR_AXIS = re.compile(
    r"(?:ch|chan|channel|sig|signal|col|column)?[\s_]*\d*|v?[xyz]|v|[ea]s|ai|d\d", re.IGNORECASE
)
#: Between runs whose distance in time is unknown. It is long enough for no interval to be taken across it.
_UNKNOWN_BREAK_S = 5.0


@dataclass(frozen=True)
class Run:
    """Samples without a break, one array a lead."""

    leads: Sequence[NDArray[Any]]
    #: When it begins, on any clock that the runs share; None if the file does not say.
    onset_s: float | None = None


def says_ecg(name: str, unit: str = "") -> bool:
    return bool(named_as_ecg([name], [unit])) and not _NAMELESS_OR_AXIS.fullmatch(name)


def is_other_signal(name: str) -> bool:
    return _OTHER_SIGNAL.search(name) is not None


def is_shaped_like_ecg(samples: Floats) -> bool:
    return looks_like_ecg(samples) or has_qrs_complexes(samples)


def choose_channels(
    path: Path,
    titles: Sequence[str],
    units: Sequence[str],
    rates_hz: Sequence[float],
    top: Callable[[int], Floats],
    settings: InputSettings,
) -> dict[int, str]:
    """The leads and their names: the user's choice, else by name, else by the shape of each channel's `top`."""
    names = distinct_names(titles)
    if wanted := (settings.column or "").strip() or settings.channel:
        index = _wanted_channel(path, names, wanted)
        if settings.column or not says_ecg(names[index]) or names[index] != wanted:
            return {index: settings.channel or names[index]}
    leads = [index for index, title in enumerate(titles) if says_ecg(title, units[index])]
    unknown = [index for index, title in enumerate(titles) if not is_other_signal(title)]
    leads = leads or [index for index in unknown if is_shaped_like_ecg(np.nan_to_num(top(index)))]
    if not leads and settings.values == "ecg":
        leads = unknown
    if not leads:
        raise (AmbiguousTableError if unknown else NotARecordingError)(path, no_ecg_channel(names))
    rate_hz = rates_hz[names.index(wanted)] if wanted else max(rates_hz[index] for index in leads)
    return {index: names[index] for index in leads if rates_hz[index] == rate_hz}


def _wanted_channel(path: Path, names: list[str], wanted: str) -> int:
    """By its name, by its number, or by how a word of its name begins."""
    folded, key = [name.casefold() for name in names], " ".join(wanted.split()).casefold()
    if key in folded:
        return folded.index(key)
    if key.isdecimal() and 1 <= int(key) <= len(names):
        return int(key) - 1
    alike = [index for index, name in enumerate(folded) if re.search(rf"\b{re.escape(key)}(?!\d)", name)]
    if len(alike) != 1:
        raise ReadError(path, unknown_channel(names, wanted))
    return alike[0]


def chosen_rate(
    stated_hz: float | None, settings: InputSettings, header: Header
) -> tuple[float | None, Header]:
    """The user's sampling rate wins over the file's, with a warning if they differ."""
    rate_hz = settings.sampling_rate or stated_hz
    return rate_hz, header.with_remarks(warnings=rate_conflict(rate_hz, stated_hz) if rate_hz else ())


def other_rate_warnings(n_blocks: int) -> tuple[Message, ...]:
    warning = Message(
        "Blocks without this ECG, or at another sampling rate, were left out: {count}.", count=n_blocks
    )
    return (warning,) if n_blocks > 0 else ()


def assemble_ecg(
    path: Path,
    names: Sequence[str],
    millivolts: Sequence[float],
    rate_hz: float,
    runs: Sequence[Run],
    header: Header,
) -> Ecg:
    """An ECG that is held in memory, with gaps between its runs. `millivolts` is each lead's unit."""
    check_ecg_size(path, rate_hz, sum(run.leads[0].size for run in runs))
    leads: list[list[Piece]] = [[] for _ in names]
    end, origin_s, n_unknown = 0, None, 0
    for run in (run for run in runs if run.leads[0].size):
        place = np.nan if run.onset_s is None or origin_s is None else (run.onset_s - origin_s) * rate_hz
        if not place > end:
            n_unknown += end > 0
            place = end + _UNKNOWN_BREAK_S * rate_hz if end else 0
            origin_s = None if run.onset_s is None else run.onset_s - place / rate_hz
        check_ecg_span(path, place / rate_hz)
        for pieces, samples, scale in zip(leads, run.leads, millivolts, strict=True):
            pieces.append(Piece(HeldSamples(samples, scale), round(place), samples.size))
        end = round(place) + run.leads[0].size
    if n_unknown:
        warning = Message(
            "The recording was paused, and the file does not say for how long. Pauses taken as {seconds} s: {count}.",
            seconds=round(_UNKNOWN_BREAK_S),
            count=n_unknown,
        )
        header = header.with_remarks(warnings=[warning])
    return Ecg(rate_hz, end, tuple(names), Leads(leads), header)
