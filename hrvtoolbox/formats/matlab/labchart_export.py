"""LabChart's export for MATLAB, which puts every block of every channel end to end in one vector."""

from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from ...profile.settings.input import InputSettings
from ...recording import Ecg, Header
from ..binary import damaged_error
from ..laboratory.channels import Run, assemble_ecg, choose_channels, other_rate_warnings
from ..limits import DAY_S
from ..stored_signal import millivolts_by_size
from .variables import Variables
from .vectors import as_floats

#: Each has a row a channel and a column a block. A channel that was off in a block starts at -1.
_LAYOUT = ("datastart", "dataend", "samplerate")
#: MATLAB's number for the first day of Python's calendar.
_FIRST_DAY = 367


def recognises(found: Variables) -> bool:
    return {"data", *_LAYOUT} <= found.numbers.keys() and "titles" in found.texts


def read(path: Path, found: Variables, settings: InputSettings) -> Ecg:
    titles, data = found.texts["titles"], found.numbers["data"].ravel()
    firsts, lasts, rates_hz = (np.nan_to_num(as_floats(found.numbers[name])).clip(0, 1e9) for name in _LAYOUT)
    if (
        not firsts.shape == lasts.shape == rates_hz.shape
        or len(firsts) != len(titles)
        or firsts.size > 100_000
    ):
        raise damaged_error(path)
    stretches = [
        [
            data[int(first) - 1 : int(last)] if first >= 1 else data[:0]
            for first, last in zip(*ends, strict=True)
        ]
        for ends in zip(firsts, lasts, strict=True)
    ]
    longest = [int(np.argmax([block.size for block in blocks])) for blocks in stretches]
    tops = [as_floats(blocks[at][:100_000]) for blocks, at in zip(stretches, longest, strict=True)]
    rates = [float(row[at]) for row, at in zip(rates_hz, longest, strict=True)]
    leads = choose_channels(path, titles, [""] * len(titles), rates, tops.__getitem__, settings)
    first = next(iter(leads))
    blocks = np.flatnonzero(rates_hz[first] == rates[first]).tolist()
    days = as_floats(found.numbers.get("blocktimes", np.empty(0))).ravel()
    is_dated, start = days.size == firsts.shape[1], None
    with suppress(ValueError, OverflowError):
        start = datetime.min + timedelta(days[blocks[0]] - _FIRST_DAY) if is_dated else None
    runs = [
        Run([stretches[lead][at] for lead in leads], days[at] * DAY_S if is_dated else None) for at in blocks
    ]
    header = Header(
        "MATLAB (LabChart)",
        start,
        warnings=other_rate_warnings(int(np.count_nonzero(rates_hz[first])) - len(blocks)),
    )
    scales = [millivolts_by_size(tops[lead]) for lead in leads]
    return assemble_ecg(path, list(leads.values()), scales, rates[first], runs, header)
