from types import SimpleNamespace

import numpy as np
import pytest

from tests.pages import replace_section
from tests.validation.__main__ import section
from tests.validation.check import (
    ALL,
    NONE,
    Check,
    Observation,
    Tally,
    Tuned,
    at_least,
    at_most,
    between,
    over,
    under,
)


@pytest.mark.parametrize(
    ("found", "limit", "target", "measured", "passed"),
    [
        (5, at_most(5, "%"), "at most 5 %", "5 %", True),
        (5, under(5, "%"), "under 5 %", "5 %", False),
        (10, over(10), "over 10", "10", False),
        (5.0004, at_most(5), "at most 5", "5.0004", False),
        (1.04e-9, at_most(1e-9), "at most 1e−9", "1.04e−9", False),
        ([99, 96.4], at_least(96.5), "at least 96.5", "worst 96.4", False),
        ([0.46, 0.58], between(0.43, 0.57), "0.43 to 0.57", "0.46 to 0.58", False),
        ([1, np.nan], at_most(5), "at most 5", "worst nan", False),
        ([], at_most(5), "at most 5", "nan", False),
        (0, NONE, "0", "0", True),
        (Tally({"a": True, "b": False}), ALL, "all", "1 of 2, not b", False),
        (Tally([True] * 4 + [False]), at_least(80, "%"), "at least 80 %", "4 of 5", True),
        (Tally([]), ALL, "all", "0 of 0", False),
    ],
)
def test_the_printed_target_and_value_agree_with_the_verdict(found, limit, target, measured, passed):
    check = Check("What", found, limit, Tuned.NO)
    assert (str(check.limit), check.measured, check.passed) == (target, measured, passed)


def test_a_missed_target_fails_its_topic_and_an_observation_has_no_verdict():
    rows = [Observation("Seen", "3 ms", Tuned.YES), Check("Error", 6.2, at_most(5, "%"), Tuned.NO)]
    text, passed = section(SimpleNamespace(METHOD="How.", rows=lambda: rows))
    assert not passed
    assert "| Error | at most 5 % | 6.2 % | **no** | no |" in text
    assert text.endswith("| Seen | 3 ms | yes |")


def test_a_page_keeps_the_other_sections_in_the_given_order(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# Old\n\n## Gone\n\nx\n\n### B\n\nb\n\n## A\n\nold\n")
    replace_section(page, "# New\n", "## A", "a", ["## A", "### B", "## Not run"])
    assert page.read_text() == "# New\n\n## A\n\na\n\n### B\n\nb\n"
