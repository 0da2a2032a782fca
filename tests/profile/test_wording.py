"""The labels and tooltips of the settings and measures, and the pages that list them."""

import re

import pytest

from hrvtoolbox.measures.catalogue import CATALOGUE
from hrvtoolbox.patients.columns import DESCRIBED_COLUMNS
from hrvtoolbox.profile import Profile
from hrvtoolbox.profile.values import declared_settings
from hrvtoolbox.system.language import LANGUAGES, tr, using_language
from scripts.reference_pages import measures_page, settings_page

SETTINGS = dict(declared_settings(Profile))
TOOLTIPS = {key: info.description for key, info in SETTINGS.items()}
TOOLTIPS |= {column: measure.meaning for column, measure in DESCRIBED_COLUMNS.items()}
WINDOW_STEPS = ("epochs.step_s", "sections.window_step", "training.window_step")
PRIVATE_WORDS = re.compile(
    r"\b(steps?|(un)?mark(s|ed)?|placements?|ours?|we|the source|normal intervals?|artifacts?)\b",
    re.IGNORECASE,
)


def test_labels_and_tooltips_use_the_words_of_the_field():
    texts = [*TOOLTIPS.values(), *(info.title for key, info in SETTINGS.items() if key not in WINDOW_STEPS)]
    texts += [text for measure in DESCRIBED_COLUMNS.values() for text in (measure.label, measure.source)]
    assert not [text for text in texts if PRIVATE_WORDS.search(text)]


@pytest.mark.parametrize("code", LANGUAGES)
def test_every_tooltip_starts_and_ends_as_a_sentence(code):
    with using_language(code):
        texts = [tr(text) for text in TOOLTIPS.values()]
    assert not [text for text in texts if not (text.removeprefix("p")[0].isupper() and text.endswith("."))]


def test_no_tooltip_is_a_fragment_or_leans_on_the_one_before():
    fragment = re.compile(r"^(How|What|Whether|Which|It|They)\b|Empty:")
    assert not [text for text in TOOLTIPS.values() if fragment.search(text)]


@pytest.mark.parametrize(
    ("page", "names"),
    [(settings_page, set(SETTINGS) - set(Profile.model_fields)), (measures_page, CATALOGUE)],
)
def test_every_full_name_can_be_found_on_its_page(page, names):
    assert not set(names) - set(re.findall(r"`([\w.]+)[`=]", page()))
