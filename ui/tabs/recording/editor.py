"""Turn the user's commands into changes of the study, each of which is one step of undo."""

from collections.abc import Callable
from dataclasses import replace

from hrvtoolbox.beats.edits import BeatClass, BeatEdits
from hrvtoolbox.beats.rhythm import KIND_NAMES
from hrvtoolbox.errors import DataError
from hrvtoolbox.recording import Section
from hrvtoolbox.segments.section_checks import ordered_sections
from hrvtoolbox.system.language import render, tr
from hrvtoolbox.views.events import Event

from ...session import Session
from .focus import Focus


class Editor:
    def __init__(self, session: Session, focus: Focus, shows_beat: Callable[[float], bool]) -> None:
        self._session, self._focus, self._shows_beat = session, focus, shows_beat
        #: The recording on screen. Just after another is chosen it is not the current one, and takes no edits.
        self.path = ""

    @property
    def edits(self) -> BeatEdits:
        """The study's, which are ahead of the plot while it is being redrawn."""
        entry = self._session.current
        return entry.edits if entry else BeatEdits()

    @property
    def section(self) -> Section | None:
        """The section that is selected, edge to edge."""
        return next((s for s in self._focus.sections if (s.start_s, s.end_s) == self._focus.range_s), None)

    def interval_ends_s(self, *, rejected: bool) -> list[float]:
        """The ends of the chosen intervals that are rejected, or that are normal."""
        review, rows = self._focus.review, self._focus.rows
        if review is None:
            return []
        chosen = ((review.reasons[rows] != 0) == rejected) & ~review.is_excluded[rows]
        return review.recording.time_s[rows][chosen].tolist()

    def reject_intervals(self) -> None:
        self._change(tr("Reject intervals"), edits=self.edits.mark(self.interval_ends_s(rejected=False)))

    def accept_intervals(self) -> None:
        self._change(tr("Accept intervals"), edits=self.edits.unmark(self.interval_ends_s(rejected=True)))

    def mark_ectopic(self) -> None:
        """An ectopic beat spoils the interval that it ends and the one that it starts."""
        if (beat_s := self._focus.beat_s) is not None:
            both_s = [beat_s, self._focus.beat_near(beat_s, 1) or beat_s]
            self._change(tr("Mark as an ectopic beat"), edits=self.edits.mark(both_s))

    def relabel(self, name: BeatClass | None) -> None:
        """Give the chosen beats a class, or with None leave them to the program again."""
        times_s = self._focus.chosen_beats_s
        if name is None:
            step = tr("Take back the relabelling of beats")
        elif times_s.size == 1:
            step = tr("Relabel the beat at {time} as {name}", time=self._focus.clock(times_s[0]), name=name)
        else:
            step = tr("Relabel {count} beats as {name}", count=times_s.size, name=name)
        self._change(step, edits=self.edits.relabel(times_s, name))

    def confirm_episode(self, event: Event) -> None:
        step = tr("Confirm: {episode}", episode=self._episode_text(event))
        self._change(step, edits=self.edits.add_episode(event.kind, event.start_s, event.end_s))

    def reject_episode(self, event: Event) -> None:
        if event.episode:
            step = tr("Reject: {episode}", episode=self._episode_text(event))
            self._change(step, edits=self.edits.reject_episode(event.episode))

    def add_episode(self, kind: str) -> None:
        if range_s := self._focus.range_s:
            event = Event(kind, *range_s)
            self._change(
                tr("Add: {episode}", episode=self._episode_text(event)),
                edits=self.edits.add_episode(kind, *range_s),
            )
            self._focus.choose_event(event, seek=False)

    def resize_episode(self, start_s: float, end_s: float) -> None:
        """Give new edges to the episode that was last gone to."""
        event = self._focus.last_event
        if event and event.episode and start_s < end_s:
            step = tr("Resize: {episode}", episode=self._episode_text(event))
            self._change(step, edits=self.edits.resize_episode(event.episode, start_s, end_s))
            episode = replace(event.episode, start_s=start_s, end_s=end_s)
            self._focus.choose_event(Event(event.kind, start_s, end_s, episode), seek=False)

    def exclude(self) -> None:
        if range_s := self._focus.range_s:
            self._change(tr("Exclude a range"), edits=self.edits.exclude(*range_s))

    def include(self) -> None:
        if range_s := self._focus.range_s:
            self._change(tr("Include a range"), edits=self.edits.include(*range_s))

    def clear_range(self) -> None:
        if range_s := self._focus.range_s:
            self._change(tr("Remove the edits in the range"), edits=self.edits.cleared(*range_s))

    def clear_all(self) -> None:
        self._change(tr("Remove all edits"), edits=BeatEdits())

    def add_beat(self, time_s: float) -> None:
        self._change(
            tr("Add a beat"), edits=self._unclassified_if_unseen(self.edits.add_beat(time_s), time_s)
        )
        self._focus.choose_beat(time_s)

    def move_beat(self, from_s: float, to_s: float) -> None:
        if abs(to_s - from_s) > 1e-6:
            edits = self.edits.move_beat(from_s, to_s)
            if self._shows_beat(from_s):
                edits = self._unclassified_if_unseen(edits, to_s)
            elif self._shows_beat(to_s):
                edits = edits.relabel(to_s, None)
            self._change(tr("Move a beat"), edits=edits)
        self._focus.choose_beat(to_s)

    def delete_beat(self) -> None:
        if (beat_s := self._focus.beat_s) is not None:
            self._change(tr("Delete a beat"), edits=self.edits.delete_beat(beat_s))
            self._focus.choose_beat(self._focus.beat_near(beat_s, 1))

    def label(self, name: str) -> None:
        """Make the selected range a section, or rename the selected section."""
        if range_s := self._focus.range_s:
            self._set_sections(tr("Label a section"), Section(name.strip(), *range_s))

    def remove_section(self) -> None:
        self._set_sections(tr("Remove a section"))

    def find_beats_in(self, lead: str) -> None:
        if entry := self._session.current:
            self._change(tr("Choose the ECG lead"), reading={**entry.reading, "input.channel": lead})

    def _episode_text(self, event: Event) -> str:
        return f"{render(KIND_NAMES[event.kind])}, {self._focus.clock(event.start_s)}"

    def _unclassified_if_unseen(self, edits: BeatEdits, time_s: float) -> BeatEdits:
        """A beat that is put where the ECG shows none must not pass for a normal one."""
        if self._shows_beat(time_s):
            return edits
        self._session.notice.emit(
            tr("The ECG shows no beat here, so this one is unclassified (Q) and not measured.")
        )
        return edits.relabel(time_s, "Q")

    def _set_sections(self, label: str, *new: Section) -> None:
        """The sections on screen may be the file's own; a change makes them the study's."""
        try:
            others = [one for one in ordered_sections(self._focus.sections) if one != self.section]
        except DataError:
            # A file's annotations may overlap, which must not keep the user from drawing sections.
            entry = self._session.current
            others = [one for one in (entry.sections if entry else ()) if one != self.section]
        try:
            self._change(label, sections=ordered_sections([*others, *new]))
        except DataError as error:
            self._session.failed.emit(render(error.message))

    def _change(self, label: str, **fields: object) -> None:
        entry = self._session.current
        if entry and entry.path == self.path:
            self._session.update_entries({entry.path: fields}, label)
