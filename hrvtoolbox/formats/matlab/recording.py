"""The recording in a MAT-file: intervals, beat times or an ECG, among whatever else was saved with it."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import AmbiguousTableError, NotARecordingError, ReadError
from ...messages import Message
from ...profile.settings.input import InputSettings
from ...recording import Ecg, Header, Recording
from ..ecg_channels import distinct_names
from ..laboratory.channels import Run, Shown, assemble_ecg, chosen_rate, says_ecg
from ..limits import check_cells, check_rows
from ..probe import Probe, probe_file
from ..remarks import NEEDS_SAMPLING_RATE, SAMPLING_RATE_UNUSED, abridged_list
from ..stored_signal import millivolts_by_size
from ..text.column_names import Role, read_heading
from ..text.fields import positive_median, unit_by_size
from ..text.grid import CELL_END, ROW_END, Grid, split
from ..text.interval_table import read_grid
from ..text.plan import heart_rate_only, not_a_recording
from ..text.units import rate_conflict
from ..wfdb.header import is_signal_file
from . import labchart_export
from .own_table import SIGNATURE, read_own_table
from .variables import Variables, is_version_4, is_version_5, read_variables
from .vectors import Vector, as_floats, stated_rate_hz, vectors_of

_FORMAT = "MATLAB"
#: Kubios saves its intervals here, beside many series that it has derived from them.
_KUBIOS_INTERVALS = ".HRV.Data.RR"
_ROWS_AT_ONCE = 100_000


def recognises(probe: Probe) -> bool:
    is_old = probe.path.suffix.lower() == ".mat" and is_version_4(probe.head)
    return (is_old or is_version_5(probe.head)) and not is_signal_file(probe.path)


def read(path: Path, settings: InputSettings) -> Recording | Ecg:
    if probe_file(path).head.startswith(SIGNATURE):
        return read_grid(path, read_own_table(path), settings, _FORMAT)
    found = read_variables(path)
    if labchart_export.recognises(found):
        return labchart_export.read(path, found, settings)
    vectors = vectors_of(found)
    chosen = _chosen_by_user(path, vectors, settings) or _only_candidate(path, found, vectors, settings)
    first = chosen[0]
    note = Message("The variable {name} was read.", name=first.variable)
    rate_hz, header = chosen_rate(stated_rate_hz(found, first), settings, Header(_FORMAT, notes=(note,)))
    kind: str = settings.values
    if kind == "auto":
        kind = "ecg" if settings.channel == first.name else first.kind
    times = [
        vector
        for vector in vectors
        if vector.values.size == first.values.size and vector not in chosen
        if vector.kind == "clock" or (vector.kind == "beat-times" and kind != "beat-times")
    ][:1]
    if kind == "ecg":
        even_hz = _even_rate_hz(times[0]) if times else None
        # Times that are uneven show gaps, which the reader of tables finds.
        if even_hz or not times or (np.diff(times[0].sample) == 1).all():
            header = header.with_remarks(warnings=rate_conflict(rate_hz, even_hz) if rate_hz else ())
            return _ecg(path, chosen, rate_hz or even_hz, header)
    elif kind == "intervals" and _may_be_samples(first, rate_hz) and settings.unit == "auto":
        header = header.with_remarks(warnings=[SAMPLING_RATE_UNUSED])
    return _read_as_table(path, vectors, chosen, times, kind, settings, rate_hz, header)


def show(path: Path, n_rows: int) -> Shown:
    found = read_variables(path)
    if labchart_export.recognises(found):
        return found.texts["titles"], []
    vectors = vectors_of(found)
    columns = [[f"{value:.10g}" for value in as_floats(vector.values[:n_rows])] for vector in vectors]
    depth = max(map(len, columns), default=0)
    return [vector.name for vector in vectors], [
        [cells[row] if row < len(cells) else "" for cells in columns] for row in range(depth)
    ]


def _chosen_by_user(path: Path, vectors: list[Vector], settings: InputSettings) -> list[Vector]:
    """By its number in the preview, or by its name, with or without those of the structs around it."""
    wanted = (settings.column or "").strip() or settings.channel or ""
    if wanted.isdecimal() and 1 <= int(wanted) <= len(vectors):
        return [vectors[int(wanted) - 1]]
    for spell in (str, str.casefold):
        for names in ("name", "variable"), ("word",):
            if matches := [
                v
                for v in vectors
                if wanted and any(spell(getattr(v, name)) == spell(wanted) for name in names)
            ]:
                return _single_recording(path, _best_candidates(matches, settings) or matches)
    if settings.column and vectors:
        listed = abridged_list([vector.name for vector in vectors], 12)
        cause = Message("There is no variable {name}. Choose one of: {names}.", name=wanted, names=listed)
        raise AmbiguousTableError(path, cause)
    return []


def _only_candidate(
    path: Path, found: Variables, vectors: list[Vector], settings: InputSettings
) -> list[Vector]:
    if candidates := _best_candidates(vectors, settings):
        return _single_recording(path, candidates)
    others = [vector for vector in vectors if vector.kind != "clock"]
    if others and settings.values != "auto":
        return _single_recording(path, others, as_leads=settings.values == "ecg")
    if found.has_objects:
        cause = Message(
            "MATLAB tables, timetables and other objects cannot be read. Save the values as plain vectors, "
            "or as text with writetable."
        )
        raise ReadError(path, cause)
    if any(read_heading(vector.word).role is Role.HEART_RATE for vector in others):
        raise heart_rate_only(path)
    if not others:
        raise not_a_recording(path)
    if len(others) == 1 and others[0].sample.size >= 30 and (settings.unit != "auto" or not others[0].word):
        return others
    cause = Message(
        "No variable is named or shaped like intervals, beat times or an ECG. If one of these is, choose it "
        "in the preview, or set input.column: {names}.",
        names=abridged_list([vector.name for vector in others], 12),
    )
    raise NotARecordingError(path, cause)


def _best_candidates(vectors: list[Vector], settings: InputSettings) -> list[Vector]:
    """Names count before shapes, and beats that were already found before the ECG that they come from."""
    kinds = ("intervals", "beat-times", "ecg") if settings.values == "auto" else (settings.values,)
    for kind in kinds:
        if named := [vector for vector in vectors if vector.named_kind == kind]:
            return [vector for vector in named if vector.name.endswith(_KUBIOS_INTERVALS)] or named
    shaped = [vector for vector in vectors if vector.kind in kinds]
    counts = {
        vector.values.size + more for vector in shaped if vector.kind != "beat-times" for more in (0, 1)
    }
    return [vector for vector in shaped if vector.kind != "beat-times" or vector.values.size not in counts]


def _single_recording(path: Path, candidates: list[Vector], as_leads: bool = False) -> list[Vector]:
    """One vector, or the leads of one ECG."""
    first, *rest = candidates
    if (as_leads or all(v.kind == "ecg" for v in candidates)) and all(
        _is_further_lead(first, v) for v in rest
    ):
        return candidates
    if all(_is_copy(first, vector) for vector in rest):
        return [first]
    cause = Message(
        "Several variables could hold the recording: {names}. Choose one in the preview, or set input.column.",
        names=abridged_list([vector.name for vector in candidates], 12),
    )
    raise AmbiguousTableError(path, cause)


def _is_further_lead(first: Vector, other: Vector) -> bool:
    """`II` and `V1` belong together; `ecg_rest` and `ecg_tilt` need not."""
    is_lead = says_ecg(other.word) and "g" not in other.word.lower() and other.word != first.word
    return other.variable == first.variable or (is_lead and other.values.size == first.values.size)


def _is_copy(first: Vector, other: Vector) -> bool:
    """The same values, perhaps in another unit."""
    return (first.values.size, first.sample.size) == (other.values.size, other.sample.size) and any(
        np.allclose(other.sample * factor, first.sample, rtol=1e-3) for factor in (1, 1000, 0.001)
    )


def _may_be_samples(intervals: Vector, rate_hz: float | None) -> bool:
    """Whole numbers that would pass for milliseconds, and are too fine for those of a slower recorder."""
    values = intervals.sample
    if rate_hz in (None, 1000) or read_heading(intervals.word).unit or (values % 1).any():
        return False
    return unit_by_size(positive_median(values)) == "ms" and 1 in np.diff(np.unique(values))


def _even_rate_hz(clock: Vector) -> float | None:
    """The rate of times in seconds or milliseconds; None if they have gaps, or merely count the samples."""
    start, end = as_floats(clock.values[[0, -1]])
    step = float(np.median(np.diff(clock.sample)))
    if clock.kind != "clock" or step == 1 or not abs((end - start) / step - clock.values.size + 1) < 1:
        return None
    return float(f"{(clock.values.size - 1) / (end - start) * (1000 if step > 0.03 else 1):.7g}")


def _ecg(path: Path, leads: list[Vector], rate_hz: float | None, header: Header) -> Ecg:
    if rate_hz is None:
        raise AmbiguousTableError(path, NEEDS_SAMPLING_RATE)
    names = distinct_names([lead.name for lead in leads])
    scales = [millivolts_by_size(lead.sample) for lead in leads]
    return assemble_ecg(path, names, scales, rate_hz, [Run([lead.values for lead in leads])], header)


def _read_as_table(
    path: Path,
    vectors: list[Vector],
    chosen: list[Vector],
    times: list[Vector],
    kind: str,
    settings: InputSettings,
    rate_hz: float | None,
    header: Header,
) -> Recording | Ecg:
    """Units, gaps and doubts are settled as for any table, with each vector in the column that the preview shows."""
    headings = dict.fromkeys(times, "time") | {
        v: "ECG" if kind == "ecg" else v.word or "values" for v in chosen
    }
    column = str(vectors.index(chosen[0]) + 1) if settings.column and kind != "ecg" else None
    update = {"column": column, "sampling_rate": rate_hz}
    found = read_grid(path, _grid(path, vectors, headings), settings.model_copy(update=update), _FORMAT)
    notes, warnings = header.notes + found.header.notes, header.warnings + found.header.warnings
    return replace(found, header=replace(found.header, notes=notes, warnings=warnings))


def _grid(path: Path, vectors: list[Vector], headings: dict[Vector, str]) -> Grid:
    columns = vectors[: max(map(vectors.index, headings)) + 1]
    n_rows = next(iter(headings)).values.size
    check_rows(path, n_rows * len(headings))
    check_cells(path, n_rows * len(columns))
    text = bytearray((CELL_END.join(headings.get(vector, "") for vector in columns) + ROW_END).encode())
    for first in range(0, n_rows, _ROWS_AT_ONCE):
        rows = slice(first, min(first + _ROWS_AT_ONCE, n_rows))
        cells = [
            [f"{value:.15g}" for value in as_floats(vector.values[rows]).tolist()]
            if vector in headings
            else [""] * (rows.stop - first)
            for vector in columns
        ]
        text += "".join(CELL_END.join(row) + ROW_END for row in zip(*cells, strict=True)).encode()
    grid = split(bytes(text), CELL_END, ROW_END)
    return replace(grid, lines=grid.lines - 1)
