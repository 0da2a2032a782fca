"""WFDB (PhysioNet) beat annotations, decoded with numpy.

The file is a run of 16-bit words: a code in the top six bits, and in the other ten the samples since the
annotation before. A few codes are no annotations but qualify one, and two of those carry further words.
"""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...arrays import Ints, Mask
from ...errors import NotARecordingError, ReadError
from ...messages import Message
from ...profile.settings.input import InputSettings
from ...recording import Header, Recording
from ..binary import (
    annotated_recording,
    cut_off_error,
    damaged_error,
    read_annotation_bytes,
    sibling,
    size_of,
)
from ..probe import HEAD_BYTES, Probe
from .header import is_signal_file, read_header
from .rhythms import FLUTTER_OFF, FLUTTER_ON, FLUTTER_WAVE

_FORMAT = Message("WFDB annotations")
#: The usual extensions of beat annotations, the most trusted first.
SUFFIXES = (".atr", ".ecg", ".qrsc", ".qrs", ".ari", ".ann", ".gqrs", ".xqrs", ".wqrs", ".sqrs")

#: The codes that are beats. 41 is a ventricular beat that falls on the T wave, which WFDB writes `r`.
BEAT_LABELS = {
    **dict(enumerate("NLRaVFJASEj/Q", start=1)),
    **{25: "B", 30: "?", 34: "e", 35: "n", 38: "f", 41: "V"},
}
_LABELS = np.array([BEAT_LABELS.get(code, "") for code in range(64)])
#: A change in the quality of the signal (`~`), and an artefact (`|`).
_IS_NOISE = np.isin(np.arange(64), (14, 16))
_IS_BEAT = _LABELS != ""
_IS_NORMAL = np.isin(_LABELS, list("NLRB"))
_RHYTHM, _LAST_ANNOTATION, _SKIP, _AUX = 28, 49, 59, 63
_WAVE = 31
_FLUTTER_MARKS = {_WAVE: FLUTTER_WAVE, 32: FLUTTER_ON, 33: FLUTTER_OFF}

_TIME_RESOLUTION = re.compile(rb"\x00\x58.\xfc## time resolution: (\d{1,7}(?:\.\d+)?)", re.DOTALL)
_RHYTHM_LABEL = re.compile(rb"\(\w+|\)")
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0e-\x19]")
#: Sleep stages and apnoeas are annotated with the beats' codes, but far more sparsely than any heart beats.
_SLOWEST_TYPICAL_MS = 10_000

_Words = NDArray[np.uint16]


@dataclass(frozen=True)
class Annotations:
    samples: Ints
    codes: _Words
    #: The sample and the text of each change of rhythm, such as `(AFIB`.
    rhythms: list[tuple[int, str]]


def recognises(probe: Probe) -> bool:
    """The format has no signature: go by the header beside the file, or else by the look of its words."""
    suffix = probe.path.suffix.lower()
    if suffix in (".hea", ".dat") or probe.head.startswith((b"ISHNE", b"ANN  ")):
        return False
    if not _CONTROL_BYTE.search(probe.head) or probe.head.startswith((b"\xff\xfe", b"\xfe\xff")):
        return False
    if is_signal_file(probe.path):
        return False
    return (suffix in SUFFIXES and sibling(probe.path, ".hea") is not None) or _looks_like_beats(probe.head)


def read(path: Path, settings: InputSettings) -> Recording:
    content = read_annotation_bytes(path)
    annotations = decode(path, content)
    rate_hz, header = _rate_and_header(path, content, settings.sampling_rate)
    is_beat = _IS_BEAT.take(annotations.codes)
    codes, samples = annotations.codes[is_beat], annotations.samples[is_beat].astype(np.float64)
    if samples.size < 2 or np.median(np.diff(samples[:1000])) * 1000 / rate_hz > _SLOWEST_TYPICAL_MS:
        cause = Message(
            "These WFDB annotations mark no run of heart beats. Open the record's beats or its ECG."
        )
        raise NotARecordingError(path, cause)
    noise_s = annotations.samples[_IS_NOISE.take(annotations.codes)] / rate_hz
    header = replace(header, noise_s=tuple(noise_s.tolist()))
    return annotated_recording(path, samples, rate_hz, _LABELS.take(codes), _IS_NORMAL.take(codes), header)


def rhythm_labels(path: Path, given_hz: float | None) -> list[tuple[float, str]]:
    """The time in seconds and the text of each change of rhythm."""
    content = read_annotation_bytes(path)
    rate_hz, _ = _rate_and_header(path, content, given_hz)
    return [(sample / rate_hz, label) for sample, label in decode(path, content).rhythms]


def lacks_beats(path: Path) -> bool:
    """Whether these are sound annotations of something else, such as rhythms or sleep stages."""
    try:
        if size_of(path) <= HEAD_BYTES:  # Only beats fill more.
            read(path, InputSettings())
    except ReadError as error:
        return isinstance(error, NotARecordingError)
    return False


def holds_only_rhythms(path: Path) -> bool:
    return lacks_beats(path) and bool(rhythm_labels(path, None))


def decode(path: Path, content: bytes) -> Annotations:
    """Every annotation of a whole file, beats and notes alike."""
    words = _words(content)
    is_code, skips = _find_codes(words)
    ends = np.flatnonzero(is_code & (words == 0))
    if not ends.size:
        raise cut_off_error(path)
    end = ends[0]
    if words[end:].any():
        raise damaged_error(path)

    codes = words[:end] >> 10
    is_annotation = is_code[:end] & (codes < _SKIP)
    steps = ((words[:end] & 1023) * is_annotation).astype(np.int64)
    skips = skips[skips < end]
    # A long step is a signed 32-bit number, its high half first.
    steps[skips] = (words[skips + 1].astype(np.int16).astype(np.int64) << 16) + words[skips + 2]
    samples, kinds = np.cumsum(steps)[is_annotation], codes[is_annotation].astype(np.uint16)
    if (kinds > _LAST_ANNOTATION).any():
        raise damaged_error(path)

    labels = {
        at: mark for code, mark in _FLUTTER_MARKS.items() for at in np.flatnonzero(kinds == code).tolist()
    }
    if labels:  # Waves need no brackets: the next beat ends them.
        marks = np.flatnonzero(_IS_BEAT[kinds] | (kinds == _WAVE))
        labels |= dict.fromkeys(
            marks[1:][(kinds[marks[:-1]] == _WAVE) & _IS_BEAT[kinds[marks[1:]]]].tolist(), FLUTTER_OFF
        )
    texts = np.flatnonzero(is_code[:end] & (codes == _AUX))
    owners = np.cumsum(is_annotation)[texts] - 1
    is_rhythm = np.append(kinds, 0)[owners] == _RHYTHM
    for at, owner in zip(texts[is_rhythm].tolist(), owners[is_rhythm].tolist(), strict=True):
        if label := _RHYTHM_LABEL.match(content, 2 * at + 2, 2 * at + 2 + content[2 * at]):
            labels[owner] = label[0].decode()
    return Annotations(samples, kinds, [(int(samples[at]), labels[at]) for at in sorted(labels)])


def _words(content: bytes) -> _Words:
    return np.frombuffer(content, dtype="<u2", count=len(content) // 2)


def _find_codes(words: _Words) -> tuple[Mask, Ints]:
    """Which words are codes and not the load of a SKIP or an AUX, and where the SKIPs are.

    A load may look like a SKIP or an AUX itself, so these few words have to be walked through in order.
    """
    codes = words >> 10
    candidates = np.flatnonzero((codes == _SKIP) | (codes == _AUX))
    load_words = np.where(codes[candidates] == _SKIP, 2, ((words[candidates] & 255) + 1) // 2)
    is_code = np.ones(words.size, dtype=bool)
    free = 0
    # Through the buffers, which give plain numbers without a list of them all.
    for at, stop in zip(candidates.data, (candidates + 1 + load_words).data, strict=True):
        if at >= free:
            is_code[at + 1 : stop] = False
            free = stop
    return is_code, np.flatnonzero(is_code & (codes == _SKIP))


def _looks_like_beats(head: bytes) -> bool:
    words = _words(head)
    marks = words[_find_codes(words)[0] & (words >> 10 < _SKIP) & (words != 0)]
    if marks.size < 8:
        return False
    codes = marks >> 10
    # Digits in big-endian UTF-16 pass for paced beats, but for their empty low bytes.
    return bool(
        _IS_BEAT[codes].mean() > 0.7
        and (codes > _LAST_ANNOTATION).mean() < 0.01
        and (marks & 255 == 0).mean() < 0.5
        and (_IS_NORMAL[codes] & (codes != 2)).mean() + _ends_like_annotations(head) > 0.5
    )


def _ends_like_annotations(head: bytes) -> bool:
    """Whether a short file ends as annotations do. Text, whose digits and line ends pass for beats, does not."""
    return head.endswith(b"\0\0") and not head.endswith(b"\0\0\0\0")


def _rate_and_header(path: Path, content: bytes, given_hz: float | None) -> tuple[float, Header]:
    """A rate noted in the annotations wins over the header's, and that over the user's."""
    header_path = sibling(path, ".hea")
    try:
        record = read_header(header_path) if header_path else None
    except ReadError as error:
        raise ReadError(path, error.cause) from error
    header = record.described(_FORMAT) if record else Header(_FORMAT)
    noted = _TIME_RESOLUTION.search(content, 0, 4096)
    if noted and float(noted[1]) >= 1:
        return float(noted[1]), header
    if record:
        return record.frame_rate_hz, header
    if given_hz:
        note = Message("No header was found; the sampling rate is taken as {rate} Hz.", rate=f"{given_hz:g}")
        return given_hz, Header(format=header.format, notes=(note,))
    cause = Message(
        "The header {name}, which gives the sampling rate, is missing. "
        "Put it in the same folder, or set input.sampling_rate.",
        name=path.with_suffix(".hea").name,
    )
    raise ReadError(path, cause)
