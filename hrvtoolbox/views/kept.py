"""Analyses whose last outcome a study keeps, and the fingerprint that tells when one has gone stale."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ..errors import HrvError
from ..messages import NO_MESSAGE, Message
from ..profile import Profile
from ..score import CODE_COLUMNS
from ..score.inputs import RANGE_COLUMNS, SCORE_COLUMNS
from ..study.study import NOT_ANALYSED, Entry, Study

T = TypeVar("T")

#: What the user chose when running an analysis, such as the source of the groups.
Question = Mapping[str, str | None]

#: The name in `Study.notes` of what the user wrote for the study's report.
COMMENT = "comment"
#: The name there of the files of the other clinics that a calibration pools.
CLINICS = "clinics"
#: The name there of the visits chosen as baselines, the latest choice first. They go by content, as files may move.
_BASELINES = "baselines"
STALE = Message("The recordings or settings have changed since this analysis. Run it again.")
UNCHECKED = Message("This analysis has no record of its inputs, and may be out of date. Run it again.")
_QUESTION, _FINGERPRINT = "window", "fingerprint"


@dataclass(frozen=True)
class KeptAnalysis(Generic[T]):
    """One kind of study-wide analysis, whose outcome is a `T`."""

    #: Its key in `Study.notes`.
    name: str
    title: str
    from_json: Callable[[Any], T]
    #: Everything in the study on which an outcome depends, and nothing else.
    inputs: Callable[[Study, T, Question], object]
    #: Its chapter of the study report, and its sentences in the methods paragraph.
    chapter: Callable[[T], list[Any]]
    methods: Callable[[T], str]

    def record(self, study: Study, found: Any, question: Question) -> dict[str, Any]:
        """What to keep of an outcome. `study` is the study as it was when the analysis began."""
        made_from = fingerprint(self.inputs(study, found, question))
        stored = found.to_json() if hasattr(found, "to_json") else found.model_dump()
        return {**stored, _QUESTION: question, _FINGERPRINT: made_from}

    def outcome(self, study: Study) -> T | None:
        """The kept outcome. None if there is none, or if it is damaged: the analysis can be run again."""
        try:
            stored = study.notes[self.name].items()
            return self.from_json({key: part for key, part in stored if key not in (_QUESTION, _FINGERPRINT)})
        except (LookupError, TypeError, ValueError, AttributeError, HrvError):
            return None

    def question(self, study: Study) -> Question:
        """What was chosen for the kept outcome."""
        stored = study.notes[self.name].get(_QUESTION)
        return {k: v for k, v in stored.items() if isinstance(v, str)} if isinstance(stored, dict) else {}

    def stale_warning(self, study: Study, found: T) -> Message:
        """Why the kept outcome `found` should not be trusted; empty if it is up to date."""
        if not (made_from := study.notes[self.name].get(_FINGERPRINT)):
            return UNCHECKED
        now = fingerprint(self.inputs(study, found, self.question(study)))
        return NO_MESSAGE if made_from == now else STALE


def kept_comment(study: Study) -> str:
    comment = study.notes.get(COMMENT)
    return comment if isinstance(comment, str) else ""


def kept_clinics(study: Study) -> list[str]:
    """The files of the other clinics that the study's calibration pools."""
    return _kept_texts(study, CLINICS)


def kept_baseline(study: Study, paths: Iterable[str]) -> str | None:
    """Of one patient's recordings, the one that was last chosen as the baseline."""
    by_content = {study.results[path].content_hash: path for path in paths}
    return next((by_content[one] for one in _kept_texts(study, _BASELINES) if one in by_content), None)


def with_baseline(study: Study, path: str) -> Study:
    chosen = dict.fromkeys([study.results[path].content_hash, *_kept_texts(study, _BASELINES)])
    return study.with_note(_BASELINES, list(chosen))


def _kept_texts(study: Study, name: str) -> list[str]:
    kept = study.notes.get(name)
    return [text for text in kept if isinstance(text, str)] if isinstance(kept, list) else []


def fingerprint(inputs: object) -> str:
    """A short text that changes whenever `inputs` does, and is the same after saving and reopening."""
    plain = json.loads(json.dumps(inputs, default=vars), parse_int=float)  # A saved 4 may come back as 4.0.
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()[:16]


def usable_entries(study: Study) -> list[Entry]:
    """The entries, without those known to be unreadable or no recordings."""
    failed = {path for path, result in study.results.items() if result.status in ("error", "skipped")}
    return [entry for entry in study.entries if entry.path not in failed]


def recordings_of(study: Study, *fields: str) -> list[object]:
    """Each usable recording by its content, reading, edits, subject and further `fields`, but not by its path."""
    names = ("choices", "subject", *fields)
    return [
        (study.results.get(entry.path, NOT_ANALYSED).content_hash, [getattr(entry, name) for name in names])
        for entry in usable_entries(study)
    ]


def settings_without(profile: Profile, *unused: str) -> dict[str, object]:
    """The settings, except for the profile's name and the dotted names or headings in `unused`."""
    prefixes = tuple(f"{name}." for name in ("name", *unused))
    return {key: value for key, value in profile.settings().items() if not f"{key}.".startswith(prefixes)}


def measuring_inputs(study: Study, measures: Iterable[str], part: str | None) -> object:
    """What decides the values of `measures` over whole recordings, epochs or sections (`part`)."""
    unused, fields = (
        ["calibration", "training", "ddfa", "groups.correlation", "sections.baseline", "epochs.step_s"],
        ["idle_modes"],
    )
    if {*SCORE_COLUMNS, *RANGE_COLUMNS, *CODE_COLUMNS.values()}.isdisjoint(measures):
        unused.append("score")
    if part == "recordings":
        unused += ["epochs", "sections"]
    else:
        fields.append("sections")
    return recordings_of(study, *fields), settings_without(study.profile, *unused)
