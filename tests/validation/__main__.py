"""Rerun the comparisons with public data: `python -m tests.validation [TOPIC…] [--write]`.

With `--write`, the sections of docs/validation.md for those topics are replaced. Exit 1 if a check fails.
"""

import sys

from tests.locations import DATA, ROOT
from tests.pages import markdown_table, run_topics
from tests.validation.check import Check, Tuned

#: Each topic's module and its heading, in the order of the page. `installing` is run, but is not on the page.
HEADINGS = {
    "devices": "## Reading files",
    "ecg": "## Beat detection",
    "cleaning": "## Cleaning",
    "rhythm": "## Rhythm",
    "fibrillation": "### Atrial fibrillation",
    "beat_classes": "### Beat classes from the ECG",
    "patients": "## Findings and centiles",
    "standard": "## Standard measures",
    "scores": "## Stress scores",
    "calibration": "### Calibration",
    "statistics": "## Statistics",
    "ddfa": "## Dynamic DFA",
    "classifiers": "## Breathing and classifiers",
}

INTRODUCTION = f"""# Validation

How close the program comes to known answers. This shows that it computes what its methods say, not that a measure is
of clinical use: the [stress scores](scores.md) are not validated, and the program is no medical device.
`make check-real` rewrites this page from [public recordings](developing.md#real-data).

A missed target reads **no**. An observation has no target. F1 is the harmonic mean of sensitivity and positive
predictive value (PPV). The column *Tuned* says whether a figure's records were used in tuning:

- *{Tuned.NO.value}*: they were not.
- *{Tuned.YES.value}*: they were, or may have been. Expect less on new records.
- *{Tuned.NOT_FITTED.value}*: each was left out of the fit that it tests, but they guided the method's design.
- *{Tuned.NOTHING.value}*: the method is a fixed definition.
"""


def section(topic):
    """The topic's method, its checks and its observations; and whether every check passed."""
    checks, observations, passed = [], [], True
    for row in topic.rows():
        if isinstance(row, Check):
            verdict = "yes" if row.passed else "**no**"
            checks.append((row.what, row.limit, row.measured, verdict, row.tuned.value))
            passed &= row.passed
        else:
            observations.append((row.what, row.measured, row.tuned.value))
    parts = [" ".join(topic.METHOD.split())]
    parts.append(markdown_table(("Check", "Target", "Measured", "Met", "Tuned"), checks))
    if observations:
        parts.append(markdown_table(("Observation", "Measured", "Tuned"), observations))
    return "\n\n".join(parts), passed


if __name__ == "__main__":
    if not DATA.is_dir():
        sys.exit(
            f"The public recordings are not in {DATA}. Set HRVTOOLBOX_SHARED to the folder that holds them."
        )
    page = ROOT / "docs" / "validation.md"
    sys.exit(run_topics("tests.validation", "rows", section, page, INTRODUCTION, HEADINGS))
