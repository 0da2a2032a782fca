"""The commands on a chosen beat or range, and the row of buttons that offers them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import get_args

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QToolButton, QWidget

from hrvtoolbox.beats.edits import BeatClass, BeatEdits
from hrvtoolbox.beats.rhythm import CLASS_NAMES, KIND_NAMES, KINDS
from hrvtoolbox.system.language import render, tr, translatable
from hrvtoolbox.views.events import Event

from ...widgets.controls import button, column, label, menu_button, restyle, row, tip
from .ecg_plot import EcgPlot
from .editor import Editor
from .focus import Focus
from .interval_plot import IntervalPlot

_NUDGE_S = 0.004
#: A beat added in the middle of an interval settles on a peak within this share of the interval.
_SNAP_SHARE = 0.2
_CLASS_BUTTON_LOOK = (
    "QToolButton { min-width: 18px; padding: 4px; } QToolButton:!focus { border-color: palette(mid); }"
)


class Commands(QWidget):
    """Each command is a key and a line of the plots' menu; the common ones are buttons too."""

    analyse = Signal()
    label_section = Signal()
    #: 1 for the next event, -1 for the previous one.
    jump = Signal(int)

    def __init__(self, focus: Focus, editor: Editor, intervals: IntervalPlot, ecg: EcgPlot) -> None:
        super().__init__()
        self._focus, self._editor, self._intervals, self._ecg = focus, editor, intervals, ecg
        self._needs: dict[QAction, Callable[[], object]] = {}
        self._buttons: dict[QPushButton, QAction] = {}
        self.chosen = label()
        self.chosen.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        more = menu_button(tr("More"), {})
        self._menus: list[QWidget] = [more.menu(), intervals.glass, ecg.glass]
        classes = self._add_classes()
        self._add_for_episodes()
        self._add_for_intervals()
        self._add_for_ranges()
        self._add_for_beats()
        self._add_moving_about()
        caveat = label(tr("The program proposes; it makes no diagnosis."), "note")
        caveat.setMinimumWidth(caveat.sizeHint().width())
        buttons = row(label(tr("Relabel as")), *classes, *self._buttons, None, more)
        for pressed in self._buttons:
            pressed.setMinimumWidth(40)  # Many at once must not widen the window.
        buttons.insertSpacing(1 + len(classes), 12)
        self.setLayout(column(row((self.chosen, 1), caveat), buttons))
        focus.changed.connect(self._follow)
        self._follow()

    def _add_classes(self) -> list[QToolButton]:
        def has_beats() -> int:
            return self._focus.chosen_beats_s.size

        buttons = []
        with self._submenu(tr("Relabel as")):
            for name in get_args(BeatClass):
                action = self._add(
                    render(CLASS_NAMES[name]), name, partial(self._editor.relabel, name), has_beats
                )
                action.setIconText(name)
                hint = tr(
                    "Relabel the chosen beats as “{name}”. The key {key} does the same.",
                    name=action.text(),
                    key=name,
                )
                action.setToolTip(tip(hint))
                buttons.append(made := QToolButton())
                made.setStyleSheet(_CLASS_BUTTON_LOOK)
                made.setDefaultAction(action)
                made.setAccessibleName(action.text())
            self._add(tr("As the program found"), "0", partial(self._editor.relabel, None), has_beats)
        return buttons

    def _add_for_episodes(self) -> None:
        editor, focus = self._editor, self._focus

        def judge(verdict: Callable[[Event], None]) -> None:
            if event := focus.current:
                verdict(event)
                self.jump.emit(1)

        def can_confirm() -> object:
            return (event := focus.current) and (
                event.is_rejected or (event.episode and not event.is_confirmed)
            )

        def can_reject() -> object:
            return focus.current and focus.current.episode

        def edges_s(edge: int) -> list[float] | None:
            """Those of the episode with one of them at the chosen beat, if that leaves anything of it."""
            if not (focus.last_event and focus.last_event.episode and focus.beat_s is not None):
                return None
            moved_s = list(focus.last_event[1:3])
            moved_s[edge] = focus.beat_s
            return moved_s if moved_s[0] < moved_s[1] else None

        #: The only buttons that are shown for an episode.
        self._verdicts = [
            self._add(tr("Confirm"), "C", lambda: judge(editor.confirm_episode), can_confirm, shown=True),
            self._add(
                tr("Reject"),
                translatable("Del"),
                lambda: judge(editor.reject_episode),
                can_reject,
                shown=True,
            ),
        ]
        for edge, (text, key) in enumerate(
            ((tr("Begin the episode here"), "B"), (tr("Finish the episode here"), "F"))
        ):
            edges = partial(edges_s, edge)
            self._add(text, key, lambda edges=edges: editor.resize_episode(*edges()), edges)  # type: ignore[misc]
        self.episode_kinds = QMenu(self)
        for kind in KINDS[:0:-1]:
            self.episode_kinds.addAction(render(KIND_NAMES[kind]), partial(editor.add_episode, kind))
        self._add(tr("Add an episode…"), "O", self._ask_kind, self._has_range, shown=True)
        self._separate()

    def _add_for_intervals(self) -> None:
        editor = self._editor
        normal, rejected = (partial(editor.interval_ends_s, rejected=state) for state in (False, True))
        self._add(tr("Reject RR"), "M", editor.reject_intervals, normal, shown=True)
        self._add(tr("Accept RR"), "U", editor.accept_intervals, rejected, shown=True)
        self._add(tr("Mark as an ectopic beat"), "E", editor.mark_ectopic, self._has_beat)
        self._separate()

    def _add_for_ranges(self) -> None:
        editor, focus = self._editor, self._focus

        def holds(*, excluded: bool) -> bool:
            review = focus.review
            return bool(review and focus.range_s and (review.is_excluded[focus.rows] == excluded).any())

        def can_include() -> bool:
            return bool(focus.range_s and editor.edits.include(*focus.range_s) != editor.edits)

        self._add(tr("Exclude"), "X", editor.exclude, lambda: holds(excluded=False), shown=True)
        self._add(tr("Include"), "I", editor.include, can_include, shown=True)
        self._add(tr("Analyse…"), "R", self.analyse.emit, self._has_range, shown=True)
        self._add(tr("Label…"), "L", self.label_section.emit, self._has_range, shown=True)
        self._add(tr("Remove the section"), "", editor.remove_section, lambda: editor.section)
        self._add(tr("Zoom to the range"), "Z", self._zoom_to_range, self._has_range)
        self._separate()

    def _add_for_beats(self) -> None:
        editor = self._editor
        self._add(tr("Add a beat"), "A", self._add_missed_beat, self._has_interval, shown=True)
        self._add(tr("Delete the beat"), "D", editor.delete_beat, self._has_beat, shown=True)
        self._add(tr("Move the beat earlier"), "Ctrl+Left", lambda: self._nudge(-1), self._has_beat)
        self._add(tr("Move the beat later"), "Ctrl+Right", lambda: self._nudge(1), self._has_beat)
        self._separate()
        self._add(tr("Remove the edits in the range"), "", editor.clear_range, self._has_range)
        self._add(tr("Remove all edits"), "", editor.clear_all, lambda: editor.edits != BeatEdits())
        self._separate()

    def _add_moving_about(self) -> None:
        focus = self._focus
        self._add(tr("Next event"), "J", lambda: self.jump.emit(1))
        self._add(tr("Previous event"), "K", lambda: self.jump.emit(-1))
        self._add(tr("Next beat"), "Shift+Right", lambda: self._step_beats(1))
        self._add(tr("Previous beat"), "Shift+Left", lambda: self._step_beats(-1))
        self._add(
            tr("Select what is in view"), "Ctrl+A", lambda: focus.choose_range(*self._intervals.range_s)
        )
        self._add(tr("Select nothing"), "Esc", focus.clear)

    def _add(
        self,
        text: str,
        key: str,
        do: Callable[[], object],
        needs: Callable[[], object] = lambda: True,
        *,
        shown: bool = False,
    ) -> QAction:
        action = QAction(text, self, shortcutVisibleInContextMenu=True)
        action.setShortcut(QKeySequence(key))
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        action.triggered.connect(lambda: do())
        self._needs[action] = needs
        self._offer(action)
        if shown:
            self._buttons[
                button(text, action.trigger, hint=tr("The key {key} does the same.", key=tr(key)))
            ] = action
        return action

    @contextmanager
    def _submenu(self, title: str) -> Iterator[None]:
        """The commands added in the block go one level down in the menus."""
        self._offer((menu := QMenu(title, self)).menuAction())
        menus, self._menus = self._menus, [menu]
        yield
        self._menus = menus

    def _ask_kind(self) -> None:
        self.episode_kinds.popup(
            self.mapToGlobal(self.rect().center()) - QPoint(0, self.episode_kinds.sizeHint().height())
        )

    def _separate(self) -> None:
        line = QAction(self)
        line.setSeparator(True)
        self._offer(line)

    def _offer(self, action: QAction) -> None:
        for widget in (self, *self._menus):
            widget.addAction(action)

    def _follow(self) -> None:
        for action, needs in self._needs.items():
            action.setEnabled(bool(needs()))
        is_episode = bool((event := self._focus.current) and (event.episode or event.is_rejected))
        for pressed, action in self._buttons.items():
            if pressed.hasFocus() and not action.isEnabled():
                self._intervals.glass.setFocus()
            pressed.setVisible(action.isEnabled() and (action in self._verdicts) == is_episode)
        described = self._focus.describe()
        self.chosen.setText(described or tr("Choose an event, click a beat, or select a range."))
        restyle(self.chosen, "role", "heading" if described else "note")

    def _has_beat(self) -> bool:
        return self._focus.beat_s is not None and self._focus.beats_s is None

    def _has_interval(self) -> bool:
        return self._has_beat() and self._focus.row is not None

    def _has_range(self) -> bool:
        return self._focus.range_s is not None

    def _zoom_to_range(self) -> None:
        if range_s := self._focus.range_s:
            width_s = range_s[1] - range_s[0]
            self._intervals.go(range_s[0] - 0.05 * width_s, 1.1 * width_s)

    def _add_missed_beat(self) -> None:
        """Put a missed beat back in the middle of the chosen interval."""
        review, place = self._focus.review, self._focus.row
        if review and place is not None:
            length_s = review.recording.rr_ms[place] / 1000
            middle_s = review.recording.time_s[place] - length_s / 2
            self._editor.add_beat(self._ecg.peak_near(middle_s, _SNAP_SHARE * min(length_s, 2)))

    def _nudge(self, direction: int) -> None:
        if (beat_s := self._focus.beat_s) is not None:
            self._editor.move_beat(beat_s, beat_s + direction * _NUDGE_S)

    def _step_beats(self, steps: int) -> None:
        focus = self._focus
        in_view = self._ecg if self._ecg.glass.hasFocus() else self._intervals
        from_s, steps = (in_view.middle_s, 0) if focus.beat_s is None else (focus.beat_s, steps)
        focus.choose_beat(focus.beat_near(from_s, steps))
        if focus.beat_s is not None:
            self._intervals.reveal(focus.beat_s)
