"""The rhythm labels of WFDB annotations, as stretches of time."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from ...messages import Message, listed
from ...recording import Header, Section
from ..remarks import LABELLED_DANGER

#: The marks that open and close ventricular flutter or fibrillation, and that of one of its waves.
FLUTTER_ON, FLUTTER_OFF, FLUTTER_WAVE = "[", "]", "!"
#: Bigeminy, trigeminy, a slow rate and first-degree block are sinus rhythm, whose odd beats have labels.
_LABELS = {
    "sinus": "(N (NSR (SR (SBR (STACH (SA (B (T (AB (BI (PREX",
    "af": "(AFIB (AF (WPWAF",
    "flutter": "(AFL",
    "v_run": "(VT",
    "s_run": "(SVTA (SVT (AT",
    "paced": "(P (PM",
    "v_flutter": f"(VFL (VF (VFIB {FLUTTER_ON} {FLUTTER_WAVE}",
    "pause": "(ASYS",
    "unreadable": "(NOISE",
}
_KINDS = {label: kind for kind, labels in _LABELS.items() for label in labels.split()}
#: The kinds in which a file may mark no beat.
_BEATLESS = ("v_run", "v_flutter", "pause", "unreadable")
#: Dangerous rhythms that no kind of episode names.
_DANGERS = (
    (_LABELS["v_flutter"], Message("ventricular flutter or fibrillation")),
    (_LABELS["pause"], Message("asystole")),
    ("(BII (BIII", Message("second- or third-degree heart block")),
    ("(IVR (VER", Message("a ventricular escape rhythm")),
    ("(HGEA", Message("high-grade ventricular ectopy")),
)
#: A first label this soon after the first beat tells the rhythm in which the record began.
_OPENING_S = 10.0


def with_rhythm_labels(
    header: Header, labels: list[tuple[float, str]], first_s: float, last_s: float, record_s: float
) -> Header:
    """The header with the rhythms between the first and the last beat, and a warning of the dangerous ones.

    A record may end in a rhythm without beats, which then lasts until `record_s`.
    """
    end_s, last_label_s = max(last_s, record_s), max(labels)[0]
    # Where the record's length is unknown, its last label still counts.
    sections = _sections(labels, first_s, end_s if end_s > last_label_s else last_label_s + 1)
    rhythms = tuple(
        one if one.end_s <= last_s or one.label in _BEATLESS else replace(one, end_s=last_s)
        for one in sections
        if one.start_s < last_s or one.label in _BEATLESS
    )
    waves_s = tuple(sorted(time_s for time_s, label in labels if label == FLUTTER_WAVE))
    header = replace(header, rhythms=rhythms, flutter_waves_s=waves_s)
    present = {label.upper() for _, label in labels}
    if names := [name for codes, name in _DANGERS if present.intersection(codes.split())]:
        return header.with_remarks(warnings=[Message(LABELLED_DANGER, rhythms=listed(names))])
    return header


def _sections(labels: list[tuple[float, str]], first_s: float, end_s: float) -> tuple[Section, ...]:
    """Stretches without a break from 0 to `end_s`. Each label, with its time, holds until the next one."""
    changes = dict(_changes(sorted(labels, key=lambda label: label[0])))
    onset_s, opening = next(iter(changes.items()))
    is_opening = onset_s <= first_s + _OPENING_S and (opening not in _BEATLESS or onset_s < 1)
    changes = {0.0: opening if is_opening else "sinus"} | changes
    starts = [next(run) for _, run in groupby(changes.items(), key=lambda change: change[1])]
    ends_s = [*(time_s for time_s, _ in starts[1:]), end_s]
    return tuple(Section(kind, time_s, end) for (time_s, kind), end in zip(starts, ends_s, strict=False))


def _changes(labels: Iterable[tuple[float, str]]) -> Iterator[tuple[float, str]]:
    kind = before_flutter = "sinus"
    for time_s, label in labels:
        if label != FLUTTER_OFF:
            kind = _KINDS.get(label.upper(), "other")
        elif kind in ("v_flutter", "unreadable"):
            kind = before_flutter
        if kind not in _BEATLESS:
            before_flutter = kind
        yield max(time_s, 0.0), kind
