"""The columns that a table of results has on the patient, described as the catalogue describes measures."""

from ..measures.catalogue import CATALOGUE, Measure
from ..system.language import translatable
from .norms import NORMED, centile_column

_CENTILE = translatable("centile")
_CENTILE_MEANING = translatable("This percentage of healthy people of the patient’s age has a lower value.")

_MEASURES = (
    Measure("age", "Age", "years", "The patient was this old at the recording.", decimals=0),
    Measure("sex", "Sex", "", "The patient is female (F) or male (M).", decimals=None),
    Measure(
        "finding_level",
        "Level of the findings",
        "",
        "The most serious finding has this level: none, note or attention.",
        decimals=None,
    ),
    Measure(
        "findings",
        "Findings",
        "",
        "The findings are listed with the most serious first. They are not a diagnosis.",
        decimals=None,
    ),
    Measure(
        "parasympathetic_index",
        "Parasympathetic index",
        "",
        "This index averages the z-scores for age of a slow heart rate, RMSSD and HF at rest.",
        decimals=2,
    ),
    Measure(
        "sympathetic_index",
        "Sympathetic index",
        "",
        "This index averages the z-scores for age of the heart rate, the stress index and a small "
        "SD2 at rest.",
        decimals=2,
    ),
    *(
        Measure(centile_column(column), CATALOGUE[column].label, _CENTILE, _CENTILE_MEANING, decimals=0)
        for column in (*NORMED["day"], *NORMED["rest"])
    ),
)
PATIENT_COLUMNS = {measure.column: measure for measure in _MEASURES}
#: Every column that the program can describe.
DESCRIBED_COLUMNS = CATALOGUE | PATIENT_COLUMNS
