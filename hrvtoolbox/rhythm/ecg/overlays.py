"""The beats of each group laid over one another, for review."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ...recording import Ecg, EcgBeats
from .leads import chosen_leads

_BEFORE_S, _AFTER_S = 0.3, 0.5


@dataclass(frozen=True, eq=False)
class Overlay:
    """A sample of one group's beats, as the file has them, each less its median level."""

    #: The number of the group in `EcgBeats.shapes`, and how many beats it has.
    shape: int
    count: int
    channels: tuple[str, ...]
    #: The beats that were sampled, as indices into the arrays of `EcgBeats`.
    beats: Ints
    #: The time of each sample from its beat.
    offset_s: Floats
    #: By lead, beat and sample. NaN where there is no signal.
    traces_mv: Floats


def shape_overlays(ecg: Ecg, beats: EcgBeats, channel: str = "", most_beats: int = 30) -> list[Overlay]:
    """One overlay a group, the largest first, of beats spread over the recording. `channel` is the first lead."""
    leads = chosen_leads(ecg, channel)
    offsets = np.arange(-round(_BEFORE_S * ecg.rate_hz), round(_AFTER_S * ecg.rate_hz) + 1)
    overlays = []
    for shape in np.unique(beats.shapes).tolist():
        members = np.flatnonzero(beats.shapes == shape)
        rows = members[np.linspace(0, members.size - 1, min(most_beats, members.size)).astype(np.int64)]
        firsts = (np.rint(beats.time_s[rows] * ecg.rate_hz).astype(np.int64) + offsets[0]).tolist()
        traces = np.array([[_window(ecg, lead, first, offsets.size) for first in firsts] for lead in leads])
        # np.nanmedian would warn of a beat with no signal.
        traces -= np.ma.filled(np.ma.median(np.ma.masked_invalid(traces), axis=2, keepdims=True), np.nan)
        names = tuple(ecg.channels[lead] for lead in leads)
        overlays.append(Overlay(shape, members.size, names, rows, offsets / ecg.rate_hz, traces))
    return overlays


def _window(ecg: Ecg, lead: int, first: int, length: int) -> Floats:
    low, high = max(first, 0), min(first + length, ecg.n_samples)
    return np.pad(ecg.samples(lead, low, high), (low - first, first + length - high), constant_values=np.nan)
