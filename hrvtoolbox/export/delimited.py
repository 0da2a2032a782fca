"""Tables as CSV: the standard form for programs, and a regional form for the user's own Excel."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TextIO

import numpy as np
import pandas as pd

_ROWS_AT_ONCE = 50_000
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@dataclass(frozen=True)
class CsvForm:
    separator: str = ","
    decimal: str = "."
    #: Excel takes a file for UTF-8 only if it starts with a byte-order mark.
    encoding: str = "utf-8"

    @classmethod
    def regional(cls, decimal: str, separator: str | None = None) -> "CsvForm":
        """The form that Excel opens in columns where numbers are written with `decimal`."""
        if not separator or len(separator) != 1 or separator == decimal:
            separator = ";" if decimal == "," else ","
        return cls(separator, decimal, "utf-8-sig")


STANDARD = CsvForm()


def write_csv(parts: Iterable[pd.DataFrame], stream: TextIO, form: CsvForm = STANDARD) -> None:
    """One header row, then the rows of every part, at full precision."""
    writer = csv.writer(stream, delimiter=form.separator, lineterminator="\n")
    for number, part in enumerate(parts):
        if number == 0:
            writer.writerow([spreadsheet_text(str(name)) for name in part.columns])
        for first in range(0, len(part), _ROWS_AT_ONCE):
            rows = part.iloc[first : first + _ROWS_AT_ONCE]
            writer.writerows(zip(*(_cells(column, form.decimal) for _, column in rows.items()), strict=True))


def spreadsheet_text(text: str) -> str:
    """Text that a spreadsheet will not run as a formula. `read_table` takes the apostrophe off again."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return "'" + text if text.lstrip(" \n").startswith(_FORMULA_STARTS) else text


def _cells(column: pd.Series, decimal: str) -> list[object]:
    values = column.tolist()
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iub":
        return values
    if isinstance(column.dtype, np.dtype) and column.dtype.kind == "f":
        return [_number(value, decimal) for value in values]
    texts: dict[str, str] = {}
    return [_cell(value, decimal, texts) for value in values]


def _cell(value: object, decimal: str, texts: dict[str, str]) -> object:
    if isinstance(value, str):
        return texts.get(value) or texts.setdefault(value, spreadsheet_text(value))
    if isinstance(value, float):
        return _number(float(value), decimal)
    return "" if value is None or value is pd.NA or value is pd.NaT else value


def _number(value: float, decimal: str) -> str:
    return "" if value != value else repr(value).removesuffix(".0").replace(".", decimal)
