"""The review of a recording: go through its events and beats, and correct what the program made of them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLayout, QSplitter, QTabWidget

from hrvtoolbox.analysis import Loaded
from hrvtoolbox.figures.beat_poincare import BeatCloud
from hrvtoolbox.formats.companions import ecg_beside
from hrvtoolbox.profile import Profile
from hrvtoolbox.recording import Ecg
from hrvtoolbox.rhythm.review import Review
from hrvtoolbox.segments.attaching import labels_of
from hrvtoolbox.study.study import Entry
from hrvtoolbox.system.language import tr
from hrvtoolbox.views.beat_marks import BeatPairs
from hrvtoolbox.views.events import Event, EventLists, event_lists
from hrvtoolbox.views.ranges import range_table
from hrvtoolbox.views.shapes import shape_groups

from ...widgets.annotation_offer import AnnotationOffer
from ...widgets.controls import WarningLine, button, column
from ..tab import RecordingView
from .cloud_plot import CloudPlot
from .commands import Commands
from .dialogs import LabelDialog, RangeMeasures
from .ecg_plot import EcgPlot
from .editor import Editor
from .event_list import EventList
from .focus import Focus
from .interval_plot import IntervalPlot
from .shape_list import ShapeList

#: An event is shown among at least this much of its surroundings.
_CLOSE_UP_S = 120.0
#: A little longer than a plot takes to draw.
_BETWEEN_PLOTS_MS = 70


@dataclass(frozen=True)
class _Prepared:
    entry: Entry
    loaded: Loaded
    review: Review
    ecg: Ecg | None
    lists: EventLists
    cloud: BeatCloud
    use_labels: bool


class RecordingTab(RecordingView):
    def build(self) -> QLayout:
        session = self.session
        self._shown: _Prepared | None = None
        self._wanted_kind = ""
        self._undrawn: list[Callable[[], None]] = []
        self._drawing = QTimer(self, singleShot=True, interval=_BETWEEN_PLOTS_MS)
        self.focus = Focus(self)
        self.intervals, self.ecg = IntervalPlot(session, self.focus), EcgPlot(session, self.focus)
        self.editor = Editor(session, self.focus, self.ecg.shows_beat)
        self.events, self.shapes = EventList(session, self.focus), ShapeList(session, self.focus)
        self.cloud = CloudPlot(session, self.focus)
        self.commands = Commands(self.focus, self.editor, self.intervals, self.ecg)
        self.measures = RangeMeasures(self, session)
        self.warnings = WarningLine()
        self.annotations = AnnotationOffer(session)
        self.use_lead = button(
            tr("Find the beats in this lead"), lambda: self.editor.find_beats_in(self.ecg.lead.currentText())
        )
        self.ecg.add_controls(self.use_lead)
        self._connect()
        # The keys work wherever in the tab the keyboard is.
        self.addActions(self.commands.actions())
        return column(self.warnings, self.annotations, (self._body(), 1), self.commands)

    def _body(self) -> QSplitter:
        self.side = QTabWidget()
        self.side.setAccessibleName(tr("What to review"))
        self.side.setProperty("role", "pages")
        for page, title in (
            (self.events, tr("Events")),
            (self.shapes, tr("Shapes")),
            (self.cloud, "Poincaré"),
        ):
            self.side.addTab(page, title)
        plots = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        plots.addWidget(self.intervals)
        plots.addWidget(self.ecg)
        plots.setSizes([450, 550])
        self.ecg.hide()
        body = QSplitter(childrenCollapsible=False, handleWidth=8)
        body.addWidget(self.side)
        body.addWidget(plots)
        body.setStretchFactor(1, 1)
        body.setSizes([315, 770])
        return body

    def prepare(self, loaded: Loaded, entry: Entry, profile: Profile, options: Any) -> _Prepared:
        review = Review.of(loaded.recording, profile.cleaning, entry.edits, profile.rhythm)
        ecg, cloud = loaded.ecg or ecg_beside(Path(entry.path)), BeatCloud(BeatPairs.of(review.rhythm))
        return _Prepared(
            entry, loaded, review, ecg, event_lists(review), cloud, profile.cleaning.auto.use_labels
        )

    def present(self, prepared: _Prepared) -> None:
        before, self._shown = self._shown, prepared
        entry, header = prepared.entry, prepared.loaded.recording.header
        another = before is None or before.entry.path != entry.path
        if another:
            self.focus.clear()
            self.measures.hide()
        self.editor.path = entry.path
        self.focus.follow(prepared.review, entry.sections or header.sections, prepared.lists)
        self.events.show_lists(prepared.lists, another=another)
        sentences = (*header.warnings, *prepared.loaded.series.warnings)
        self.warnings.say(*sentences)
        self.annotations.offer(entry, header.sections)
        self.intervals.redraw()
        self._present_ecg(prepared, another=another)
        self.cloud.show_cloud(prepared.cloud)
        self._undrawn = [self.ecg.redraw, self.cloud.redraw]
        self._drawing.start()
        if kind := self._wanted_kind:
            self._wanted_kind = ""
            self.events.show_kind(kind)

    def show_events(self, kind: str | None = None) -> None:
        """List the current recording's events of one kind, or all episodes, and go to the worst.

        A kind is that of an episode, the class of a beat such as `V`, or another key of `LIST_NAMES`.
        """
        self.side.setCurrentWidget(self.events)
        self.events.table.setFocus()
        if self._shown and self._shown.entry == self.session.current:
            self.events.show_kind(kind)
        else:
            self._wanted_kind = kind or "all"

    def jump(self, direction: int) -> None:
        """Go to the next of the selected beats or else the next event; to the previous if `direction` is -1."""
        self.events.step(direction) if self.focus.beats_s is None else self.focus.step_in_beats(direction)

    def _go_to_chosen(self) -> None:
        """Bring what is chosen into both plots."""
        beat_s = self.focus.beat_s
        if event := self.focus.current or (None if beat_s is None else Event("", beat_s, beat_s)):
            width_s = max(1.5 * (event.end_s - event.start_s), _CLOSE_UP_S)
            self.intervals.go((event.start_s + event.end_s - width_s) / 2, width_s)
            self._centre_strip(event.strip_start_s(self.ecg.width_s) + self.ecg.width_s / 2)

    def _draw_next(self) -> None:
        """One plot at a time, so that the window can answer in between."""
        if self._undrawn:
            self._undrawn.pop(0)()
            self._drawing.start()

    def _connect(self) -> None:
        self._drawing.timeout.connect(self._draw_next)
        self.focus.sought.connect(self._go_to_chosen)
        self.intervals.episode_resized.connect(self.editor.resize_episode)
        self.intervals.moved.connect(self._share_range)
        self.session.time_range_changed.connect(self._follow_range)
        self.ecg.moved.connect(self._follow_strip)
        self.ecg.beat_added.connect(self.editor.add_beat)
        self.ecg.beat_moved.connect(self.editor.move_beat)
        self.ecg.lead.activated.connect(self._offer_lead)
        self.focus.changed.connect(self._follow_beat)
        self.commands.jump.connect(self.jump)
        self.commands.analyse.connect(self._analyse)
        self.commands.label_section.connect(self._ask_label)

    def _present_ecg(self, prepared: _Prepared, *, another: bool) -> None:
        ecg, recording, (_, last_s) = prepared.ecg, prepared.loaded.recording, prepared.review.extent_s
        if ecg and (another or self.ecg.ecg is None or ecg.channels != self.ecg.ecg.channels):
            # A recorder often runs for minutes before the electrodes are on.
            start_s = float(recording.time_s[0]) - 2 if self.intervals.is_whole else self.intervals.middle_s
            self.ecg.start(ecg, recording.header.channel, start_s)
        if another or not ecg:
            self.ecg.clear()
        self.ecg.ecg, self.ecg.extent_s = ecg, (0.0, max(ecg.duration_s if ecg else 0, last_s))
        if ecg:
            self.ecg.show_range(self.ecg.range_s[0], self.ecg.width_s)
        self.ecg.setVisible(ecg is not None)
        find = partial(shape_groups, ecg, recording, prepared.use_labels) if ecg else None
        self.shapes.show_source((recording, prepared.use_labels), find)
        self._offer_lead()
        self._show_strip_place()

    def _offer_lead(self) -> None:
        """Another lead can be searched only where this program found the beats."""
        loaded = self._shown.loaded if self._shown else None
        self.use_lead.setVisible(
            bool(loaded and loaded.ecg and self.ecg.lead.currentText() != loaded.recording.header.channel)
        )

    def _share_range(self) -> None:
        self.session.set_time_range(None if self.intervals.is_whole else self.intervals.range_s)

    def _follow_range(self) -> None:
        self.intervals.follow_session()
        if not self.intervals.shows(self.ecg.middle_s):
            self._centre_strip(self.intervals.middle_s)

    def _follow_strip(self) -> None:
        self.intervals.reveal(self.ecg.middle_s)
        self._show_strip_place()

    def _follow_beat(self) -> None:
        if self.focus.beat_s is not None and not self.ecg.shows(self.focus.beat_s):
            self._centre_strip(self.focus.beat_s)

    def _centre_strip(self, time_s: float) -> None:
        if self.ecg.ecg:
            self.ecg.show_range(time_s - self.ecg.width_s / 2, self.ecg.width_s)
            self._show_strip_place()

    def _show_strip_place(self) -> None:
        self.intervals.strip_s = self.ecg.range_s if self.ecg.ecg else None
        self.intervals.glass.update()

    def _analyse(self) -> None:
        session, entry, range_s = self.session, self.session.current, self.focus.range_s
        if entry and range_s:
            heading = f"{session.name(entry.path)}  ·  {self.focus.describe()}"
            profile, families = session.profile, session.study.families
            self.session.jobs.start(
                lambda _: range_table(session.load(entry, profile), *range_s, profile, families),
                lambda table: self.measures.show_table(heading, table),
                self.session.failed.emit,
                tr("Analysing the range"),
            )

    def _ask_label(self) -> None:
        known = dict.fromkeys([*(one.label for one in self.focus.sections), *labels_of(self.session.entries)])
        section = self.editor.section
        dialog = LabelDialog(self, self.focus.describe(), list(known), section.label if section else "")
        dialog.accepted.connect(lambda: self.editor.label(dialog.name.currentText()))
        dialog.open()
