"""What is said beside a score."""

from collections.abc import Mapping

from ..docstrings import documented
from ..measures.catalogue.score import WHOLE_DAY_H
from ..system.language import tr, translatable
from ..system.number_text import cell_number

CAVEAT = translatable(
    "The SCOREs are research indices. They are not validated as measures of stress, and are no diagnosis."
)

# The limits that the toolboxes of Kosowski (2011) remarked on, in 24-hour records.
ARRHYTHMIA_PNN50_PCT = 30
NEUROPATHY_NN50 = (500, 2000)
# NN50 is a count, which grows with the recording: its limits mean nothing for several days, or for a day
# that is mostly gaps.
_LONGEST_DAY_H = 30


@documented
def notes_on(values: Mapping[str, object]) -> list[str]:
    """Remarks on a high pNN50 and on a low NN50 in a whole day (Kosowski 2011).

    Parameters:
        values: One row of results, by column.

    Returns:
        The sentences, in the current language; none for a shorter recording.

    Example:
        >>> notes_on({"duration_h": 24, "pnn50_pct": 35})
        ['pNN50 is 35.0 %. Over 30 % in a whole day may be an arrhythmia.']
    """
    hours, pnn50, nn50 = (cell_number(values.get(column)) for column in ("duration_h", "pnn50_pct", "nn50"))
    if hours < WHOLE_DAY_H:
        return []
    notes = []
    if pnn50 > ARRHYTHMIA_PNN50_PCT:
        notes.append(
            tr("pNN50 is {value:.1f} %. Over 30 % in a whole day may be an arrhythmia.", value=pnn50)
        )
    normal_h = cell_number(values.get("n_nn")) * cell_number(values.get("mean_nn_ms")) / 3.6e6
    if NEUROPATHY_NN50[0] <= nn50 <= NEUROPATHY_NN50[1] and not (
        hours > _LONGEST_DAY_H or normal_h < WHOLE_DAY_H
    ):
        notes.append(
            tr(
                "NN50 is {value:.0f}. From 500 to 2,000 in a day has been linked to diabetic neuropathy, "
                "but also occurs in healthy older people.",
                value=nn50,
            )
        )
    return notes


def score_range_text(values: Mapping[str, object], column: str) -> str:
    """How exact a SCORE in a row of results is: “range 3.10 to 4.20”. Empty unless the ends differ as shown."""
    low, high = (round(cell_number(values.get(f"{column}_{end}")), 2) for end in ("low", "high"))
    return tr("range {low:.2f} to {high:.2f}", low=low, high=high) if low < high else ""
