"""Recordings that can mislead a comparison: those that need attention, duplicates, and days among short ones."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from ...arrays import Floats, Mask
from ...measures.catalogue import CATALOGUE
from ...messages import Message, listed
from ...patients.limits import SHORTEST_H
from ...system.number_text import column_numbers
from ...system.paths import short_names
from ...tables.matching import column_texts

_SHORT_H = 9
#: Two recordings do not agree in all of these by chance.
_FINGERPRINT = ("duration_h", "mean_nn_ms", "sdnn_ms", "rmssd_ms")

Kind = Literal["attention", "duplicate", "length"]


@dataclass(frozen=True)
class Doubt:
    kind: Kind
    #: The recordings without which the doubt is gone.
    files: tuple[str, ...]
    sentence: Message


def find_doubts(rows: pd.DataFrame) -> list[Doubt]:
    """What speaks against comparing these rows of results as they are."""
    files, doubts = rows["file"].to_numpy(), []
    names = short_names(dict.fromkeys(files))

    def named(chosen: Mask) -> tuple[tuple[str, ...], Message]:
        paths = tuple(dict.fromkeys(files[chosen]))
        return paths, listed(names[path] for path in paths)

    if (ill := np.array(column_texts(rows, "finding_level"), dtype=object) == "attention").any():
        paths, text = named(ill)
        sentence = Message("Recordings with findings that need attention: {names}.", names=text)
        doubts.append(Doubt("attention", paths, sentence))
    if (copies := _copies(rows)).any():
        paths, text = named(copies)
        sentence = Message("Duplicates, with the same results as another recording: {names}.", names=text)
        doubts.append(Doubt("duplicate", paths, sentence))
    hours = _hours(rows)
    if (days := hours >= SHORTEST_H).any() and (short := hours < _SHORT_H).any():
        paths, text = min(named(short), named(days), key=lambda found: len(found[0]))
        sentence = Message(
            "Whole days and short recordings give measures that cannot be compared. The fewer are: {names}.",
            names=text,
        )
        doubts.append(Doubt("length", paths, sentence))
    return doubts


def _copies(rows: pd.DataFrame) -> Mask:
    """Rows that repeat an earlier one. Of epochs and sections, all those of a recording must."""
    usual = set(_FINGERPRINT) <= set(rows.columns)
    names = _FINGERPRINT if usual else [name for name in rows.columns if name in CATALOGUE]
    numbers = pd.DataFrame({name: column_numbers(rows, name) for name in names}, range(len(rows)))
    known = numbers.count(axis=1) >= len(_FINGERPRINT)
    copies = numbers.duplicated() & known
    if "start_s" in rows:
        copies &= (copies | ~known).groupby(rows["file"].to_numpy()).transform("all")
    return copies.to_numpy(dtype=bool)


def _hours(rows: pd.DataFrame) -> Floats:
    """The length of each row's recording or, of epochs and sections, the time that they cover in it."""
    if "start_s" not in rows:
        return column_numbers(rows, "duration_h")
    start, end = (column_numbers(rows, name) / 3600 for name in ("start_s", "end_s"))
    own = pd.DataFrame({"start": start, "end": end, "length": end - start}).groupby(rows["file"].to_numpy())
    # Windows may overlap, so that their lengths sum to more than their span.
    span = own["end"].transform("max") - own["start"].transform("min")
    return np.minimum(own["length"].transform("sum").to_numpy(), span.to_numpy())
