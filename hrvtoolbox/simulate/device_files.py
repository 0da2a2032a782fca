"""Write a recording as each text, spreadsheet and wearable format would hold it, to whole milliseconds."""

import gzip
import json
import struct
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np

from ..formats.devices.garmin_fit import FIT_EPOCH, checksum
from ..recording import Recording
from .workbook_files import Sheets, write_ods, write_xls, write_xlsx

_SOME_MORNING = datetime(2024, 3, 14, 8, 30)


def write_column(recording: Recording, path: Path) -> None:
    _write_lines(path, (str(rr) for rr, _, _ in _beats(recording)))


def write_beat_times(recording: Recording, path: Path) -> None:
    _write_lines(path, ["0.000", *(f"{time:.3f}" for _, time, _ in _beats(recording))])


def write_european_table(recording: Recording, path: Path) -> None:
    rows = (f"{time:.3f};{rr / 1000:.3f}".replace(".", ",") for rr, time, _ in _beats(recording))
    _write_lines(path, ["Zeit (s);RR (s)", *rows], "utf-16")


def write_day_log(recording: Recording, path: Path) -> None:
    first_day = _start(recording).toordinal() - 1
    rows = (
        f"{row},{rr / 1000},{moment.toordinal() - first_day},{moment:%H:%M:%S}"
        for row, (rr, _, moment) in enumerate(_beats(recording), 1)
    )
    _write_lines(path, [",ibi_s,day,time", *rows])


def write_hrv_logger(recording: Recording, path: Path) -> None:
    """The phone hears from the strap once a second, so the stamps come late."""
    origin_ms = round(_start(recording).replace(tzinfo=UTC).timestamp() * 1000)
    rows, summed = [], 0
    for rr, time, _ in _beats(recording):
        summed += rr
        rows.append(f"{origin_ms + int(np.ceil(time)) * 1000 + rr % 40},{rr},{summed}")
    _write_lines(path, ["timestamp, rr, since_start ", "", *rows])


def write_polar_logger(recording: Recording, path: Path) -> None:
    rows = (f"{_iso(moment - timedelta(milliseconds=rr))};{rr}" for rr, _, moment in _beats(recording))
    _write_lines(path, ["Phone timestamp;RR-interval [ms]", *rows])


def write_vu_ams(recording: Recording, path: Path) -> None:
    beats = [(0, 0.0, _start(recording)), *_beats(recording)]
    rows = (
        f"{moment:%d-%m-%y}/{_iso(moment)[11:]}\t{round(time * 1000)}\t{rr}\tO\t-9999\t"
        for rr, time, moment in beats
    )
    _write_lines(
        path, ["Subject Id: P01", "R-peak time\tibi_cumulative\tibi\tinterpolated\tLabelCode1\t", *rows]
    )


def write_lifecard(recording: Recording, path: Path) -> None:
    labels = ["N"] * len(recording) if recording.labels is None else recording.labels
    rows = (
        f"{time + 4:.3f}    {label}" for (_, time, _), label in zip(_beats(recording), labels, strict=True)
    )
    _write_lines(path, ["00000000", "4.000    N", *rows])


def write_empatica(recording: Recording, path: Path) -> None:
    rows = (f"{time:.6f},{rr / 1000:.6f}" for rr, time, _ in _beats(recording))
    _write_lines(path, [f"{_start(recording).replace(tzinfo=UTC).timestamp():.6f}, IBI", *rows])


def write_polar_hrm(recording: Recording, path: Path) -> None:
    start, length = _start(recording), datetime.min + timedelta(milliseconds=recording.rr_ms.sum())
    params = [f"Date={start:%Y%m%d}", f"StartTime={start:%H:%M:%S}.0", f"Length={length:%H:%M:%S}.0"]
    data = (str(rr) for rr, _, _ in _beats(recording))
    _write_lines(path, ["[Params]", "Version=106", *params, "Interval=238", "", "[HRData]", *data])


def write_suunto_sml(recording: Recording, path: Path) -> None:
    header = f"<Header><DateTime>{_start(recording):%Y-%m-%dT%H:%M:%S}</DateTime></Header>"
    data = f"<R-R><Data>{' '.join(str(rr) for rr, _, _ in _beats(recording))}</Data></R-R>"
    _write_lines(path, ['<?xml version="1.0"?>', "<sml>", f"<DeviceLog>{header}{data}</DeviceLog>", "</sml>"])


def write_suunto_json(recording: Recording, path: Path) -> None:
    def sample(content: object, moment: datetime) -> dict[str, str]:
        return {"Attributes": json.dumps({"suunto/sml": content}), "TimeISO8601": f"{_iso(moment)}+01:00"}

    beats = list(_beats(recording))
    samples = [sample({"Sample": {}}, _start(recording))]
    for batch in (beats[first : first + 10] for first in range(0, len(beats), 10)):
        samples.append(sample({"R-R": {"Data": ",".join(str(rr) for rr, _, _ in batch)}}, batch[-1][2]))
    path.write_bytes(gzip.compress(json.dumps({"Samples": samples}).encode(), mtime=0))


def write_fit(recording: Recording, path: Path) -> None:
    """A record with the time, then a message with up to two intervals in five places, and so on."""
    began = round((_start(recording).replace(tzinfo=UTC) - FIT_EPOCH).total_seconds())
    definitions = [(20, 253, 4, 0x86), (78, 0, 10, 0x84), (18, 2, 4, 0x86)]
    body = b"".join(
        struct.pack("<BBBHBBBB", 0x40 | local, 0, 0, message, 1, *field)
        for local, (message, *field) in enumerate(definitions)
    )
    beats = list(_beats(recording))
    for batch in (beats[first : first + 2] for first in range(0, len(beats), 2)):
        padded = [rr for rr, _, _ in batch] + [0xFFFF] * (5 - len(batch))
        body += struct.pack("<BIB5H", 0, began + int(batch[0][1]), 1, *padded)
    body += struct.pack("<BI", 2, began)
    content = struct.pack("<BBHI4s", 12, 0x10, 2100, len(body), b".FIT") + body
    path.write_bytes(content + struct.pack("<H", checksum(content)))


def _in_workbook(write: Callable[[Sheets, Path], None]) -> Callable[[Recording, Path], None]:
    def write_recording(recording: Recording, path: Path) -> None:
        rows = [[round(time, 3), rr] for rr, time, _ in _beats(recording)]
        write({"Notes": [["Resting test"]], "Beats": [["Time (s)", "RR (ms)"], *rows]}, path)

    return write_recording


#: A fitting file name for each format that holds intervals, and its writer. An `.xls` sheet ends at 65,536 rows.
WRITERS: dict[str, Callable[[Recording, Path], None]] = {
    "column.txt": write_column,
    "2024-03-14 08-30-00.txt": write_column,
    "beat_times.txt": write_beat_times,
    "european.csv": write_european_table,
    "day_log.csv": write_day_log,
    "hrv_logger.csv": write_hrv_logger,
    "polar_logger_RR.txt": write_polar_logger,
    "vu_ams.txt": write_vu_ams,
    "lifecard.txt": write_lifecard,
    "IBI.csv": write_empatica,
    "polar.hrm": write_polar_hrm,
    "suunto.sml": write_suunto_sml,
    "suunto.json.gz": write_suunto_json,
    "garmin.fit": write_fit,
    "workbook.xlsx": _in_workbook(write_xlsx),
    "workbook.xls": _in_workbook(write_xls),
    "workbook.ods": _in_workbook(write_ods),
}


def _start(recording: Recording) -> datetime:
    start = recording.header.start
    return start.replace(tzinfo=None) if isinstance(start, datetime) else _SOME_MORNING


def _beats(recording: Recording) -> Iterator[tuple[int, float, datetime]]:
    """Each interval in ms, and its end in seconds and by the clock. Rounding never adds up to a drift."""
    rr_ms = np.round(recording.rr_ms)
    lost_ms = np.diff(recording.time_s * 1000, prepend=0) - recording.rr_ms
    time_s = np.cumsum(rr_ms + np.round(lost_ms) * recording.gap_before) / 1000
    start = _start(recording)
    for rr, time in zip(rr_ms.tolist(), time_s.tolist(), strict=True):
        yield int(rr), time, start + timedelta(seconds=time)


def _iso(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds")


def _write_lines(path: Path, lines: Iterable[str], encoding: str = "utf-8") -> None:
    path.write_text("".join(f"{line}\n" for line in lines), encoding=encoding, newline="\r\n")
