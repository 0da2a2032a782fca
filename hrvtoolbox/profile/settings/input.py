"""How files are read."""

from typing import Literal

from ..fields import Settings, setting


class InputSettings(Settings):
    values: Literal["auto", "intervals", "beat-times", "ecg"] = setting(
        "auto", "Kind of values", "The numbers in a text file or spreadsheet are read as this kind of value."
    )
    unit: Literal["auto", "ms", "s", "samples"] = setting(
        "auto", "Unit", "Intervals or beat times in a text file or spreadsheet have this unit."
    )
    column: str | None = setting(
        None, "Column", "The column with this name or number is read. If empty, the program chooses."
    )
    sheet: str | None = setting(
        None, "Sheet", "The sheet with this name or number is read. If empty, the program chooses."
    )
    sampling_rate: float | None = setting(
        None,
        "Sampling rate (Hz)",
        "Sample numbers and ECG samples in a table have this rate in Hz, whatever the file says.",
        ge=1,
        le=1e6,
    )
    channel: str | None = setting(
        None, "ECG channel", "Beats are found in this ECG lead. If empty, the cleanest lead is used."
    )
    not_normal_labels: str = setting(
        "",
        "Labels that are not normal",
        "These letters, such as V S, label abnormal beats in a Sorin export or a table.",
    )
    date_order: Literal["auto", "day-first", "month-first"] = setting(
        "auto",
        "Order of dates",
        "A date such as 03/04/2024 is read in this order. With auto, the file's dates decide.",
    )
    utc_offset_h: float | None = setting(
        None,
        "Local time minus UTC (h)",
        "These hours are added to a start time in UTC, to give local day and night.",
        ge=-12,
        le=14,
    )
