"""The options that `compare`, `correlate` and `agree` share."""

from typing import Annotated

import typer

_MOST_PANELS = 12
_USUAL_PANELS = (
    "mean_nn_ms", "sdnn_ms", "rmssd_ms", "pnn50_pct", "lf_ms2", "hf_ms2", "lf_hf", "dfa_alpha1", "dc_ms",
    "fm_bpm", "score_gauss", "score_brack",
)  # fmt: skip

Measures = Annotated[
    str | None,
    typer.Option("--measures", metavar="LIST", help="Columns or families, with commas: sdnn_ms,frequency."),
]
Length = Annotated[
    float | None,
    typer.Option("--length", metavar="SECONDS", help="Measure epochs of this length, not whole recordings."),
]


def measures_to_draw(measures: list[str]) -> list[str]:
    """All of a few measures; of many, the best known."""
    if len(measures) <= _MOST_PANELS:
        return measures
    return [name for name in _USUAL_PANELS if name in measures] or measures[:_MOST_PANELS]
