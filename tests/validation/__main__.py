"""Rerun the comparisons with public data: `python -m tests.validation [TOPIC…] [--write]`.

With `--write`, the sections of docs/validation.md for those topics are replaced. Exit 1 if a check fails.
"""

import sys

from tests.locations import DATA, ROOT
from tests.pages import markdown_table, run_topics

INTRODUCTION = """# Validation

What has been compared with a known answer, and how close it came. `make check-real` reruns every comparison
and rewrites this page; [Developing](developing.md#real-data) says which public recordings it needs.

These checks show that the program computes what its methods say. They do not show that a measure is of
clinical use: the [stress scores](scores.md) in particular are not validated, and the program is no medical device.
"""


def section(topic):
    checks = list(topic.checks())
    rows = [(c.what, c.target, c.measured, "yes" if c.passed else "**no**") for c in checks]
    text = (
        " ".join(topic.METHOD.split()) + "\n\n" + markdown_table(("Check", "Target", "Measured", "Met"), rows)
    )
    return text, all(check.passed for check in checks)


if __name__ == "__main__":
    if not DATA.is_dir():
        sys.exit(
            f"The public recordings are not in {DATA}. Set HRVTOOLBOX_SHARED to the folder that holds them."
        )
    sys.exit(run_topics("tests.validation", "checks", section, ROOT / "docs" / "validation.md", INTRODUCTION))
