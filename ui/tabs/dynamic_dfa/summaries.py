"""The summary that three pages draw, computed once for all of them."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from hrvtoolbox.batch import Work
from hrvtoolbox.dynamic_dfa.section_exponents import WHOLE, recording_ddfa
from hrvtoolbox.dynamic_dfa.summary import DdfaSummary, pool_recordings, summarise_exponents
from hrvtoolbox.profile import Profile
from hrvtoolbox.segments.attaching import Sectioned, labels_of
from hrvtoolbox.study.study import Entry
from hrvtoolbox.system.language import render, tr

from ...session import Session
from ...session.jobs import JobSlot


class Summaries(QObject):
    """Keeps the last summary of one recording and the last of the study, so that turning between them is free."""

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.pooled = False
        self._session = session
        #: By `pooled`: what was asked for, and the summary or a sentence in its place.
        self._known: dict[bool, tuple[object, DdfaSummary | str]] = {}
        self._jobs = {pooled: JobSlot(session.jobs, self) for pooled in (False, True)}
        self._jobs[False].cancelled.connect(self._forget_recording)
        cancelled = tr("Pooling was cancelled. Choose “Whole study” again to start it.")
        self._jobs[True].cancelled.connect(lambda: self._arrive(True, cancelled))

    def choose(self, *, pooled: bool) -> None:
        """Choosing again also retries what was cancelled or failed."""
        self.pooled = pooled
        if not self._jobs[pooled].running and isinstance(self._known.get(pooled, (None, None))[1], str):
            del self._known[pooled]
        self.changed.emit()

    def current(self) -> DdfaSummary | str:
        """The summary, or a sentence while there is none. `changed` tells when to ask again."""
        session = self._session
        entries = session.usable_entries if self.pooled else [session.current] if session.current else []
        if not entries:
            return tr("Choose a recording in the list on the left.")
        profile = session.profile
        if profile.sections.baseline not in labels_of(entries):
            profile = profile.with_settings({"sections.baseline": None})
        asked = (
            [(each.path, each.reading, each.edits, each.sections, each.subject) for each in entries],
            [
                profile.input,
                profile.detection,
                profile.cleaning,
                profile.rhythm,
                profile.ddfa,
                profile.dfa.short,
            ],
            profile.sections.baseline,
        )
        if self._known.get(self.pooled, (None,))[0] != asked:
            self._known[self.pooled] = asked, tr("Working…")
            self._start(entries, profile)
        return self._known[self.pooled][1]

    def _start(self, entries: list[Entry], profile: Profile) -> None:
        arrive = partial(self._arrive, self.pooled)
        if self.pooled:
            function, title = (
                partial(summarise_exponents, Sectioned(list(entries)), profile),
                tr("Pooling dynamic DFA"),
            )
        else:
            function, title = partial(self._summarise_recording, entries[0], profile), ""
        self._jobs[self.pooled].start(function, arrive, arrive, title)

    def _summarise_recording(self, entry: Entry, profile: Profile, _: Work) -> DdfaSummary:
        baseline = profile.sections.baseline or next(iter(labels_of([entry])), WHOLE)
        series = self._session.load(entry, profile).series
        found = recording_ddfa(series, entry.sections, profile, baseline, keep_windows=True)
        return pool_recordings([entry], [found], profile.ddfa, baseline)

    def _arrive(self, of_study: bool, outcome: DdfaSummary | str) -> None:
        if isinstance(outcome, DdfaSummary) and not outcome.distributions:
            causes = [render(problem.message) for problem in outcome.problems[:1]]
            outcome = " ".join([tr("No recording gives a result."), *causes])
        self._known[of_study] = self._known[of_study][0], outcome
        self.changed.emit()

    def _forget_recording(self) -> None:
        del self._known[False]
        self.changed.emit()
