"""One patient's scores, what they are made of, the idle-mode class and the notes."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QLayout

from hrvtoolbox.figures.score_patient import contributions_chart
from hrvtoolbox.measures.catalogue import CATALOGUE
from hrvtoolbox.measures.idle_modes import IDLE_CLASSES
from hrvtoolbox.score import contributions, notes_on
from hrvtoolbox.score.inputs import SCORE_COLUMNS
from hrvtoolbox.score.remarks import score_range_text
from hrvtoolbox.system.language import render, tr
from hrvtoolbox.system.number_text import fixed_text

from ...widgets.controls import Choice, column, label, row, scrolled, tip
from ...widgets.figure_view import FigureView
from .page import ScorePage

_AS_COMPUTED = ""


class PatientPage(ScorePage):
    def body(self) -> QLayout:
        self.name = label(role="heading", wrap=True)
        self.scores = {name: label(role="title") for name in (*SCORE_COLUMNS, "target")}
        self.extent = label(role="note")
        self.extent.setToolTip(tip(tr(CATALOGUE["score_gauss_low"].meaning)))
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        for place, (name, value) in enumerate(self.scores.items()):
            called = tr(CATALOGUE[name].label) if name in CATALOGUE else tr("Target")
            value.setAccessibleDescription(called)
            figure = column(label(called, "note"), value, margin=2)
            figure.setSpacing(0)
            grid.addLayout(figure, 2 * (place // 2), place % 2)
        grid.addWidget(self.extent, 1, 0)
        self.idle = Choice(tr("Idle modes"))
        self.idle.activated.connect(self._overrule)
        self.notes = label(wrap=True)
        self.view = FigureView(self.session, tr("What makes up the score"))
        idle_hint = tr(
            "Look at the Gaussians tab, and overrule the class if you read it otherwise. It changes no score."
        )
        facts = column(
            self.name,
            grid,
            self.doubt,
            label(tr("Idle modes"), "heading"),
            row(self.idle, None),
            label(idle_hint, "note", wrap=True),
            label(tr("Notes"), "heading"),
            self.notes,
            None,
        )
        facts.setContentsMargins(0, 0, 12, 0)
        return row((scrolled(facts), 1), (self.view, 2))

    def refresh(self) -> None:
        results, entry, place = self.current_row("score_gauss"), self.session.current, self.current_place()
        result = self.session.result(entry.path) if entry else None
        if results is None or entry is None or result is None:
            return
        self.name.setText(self.session.name(entry.path))
        for name, shown in self.scores.items():
            shown.setText(fixed_text(results[name]) if name in results else "–")
        self.extent.setText(score_range_text(results, "score_gauss"))
        computed = tr("As computed: {kind}", kind=tr(str(result.values.get("idle_modes", "–"))))
        self.idle.set_options({_AS_COMPUTED: computed} | {kind: tr(kind) for kind in IDLE_CLASSES})
        self.idle.set_value(entry.idle_modes or _AS_COMPUTED)
        self.doubt.say(self.cautions(entry))
        found = [one.sentence for one in self.session.findings(entry.path) if one.level == "attention"]
        notes = [*map(render, (*found, *result.problems)), *notes_on(results)]
        self.notes.setText("\n\n".join(notes) or ("–" if self.doubt.text() else tr("Nothing to remark on.")))
        gauss = self.session.profile.score.gauss
        points = contributions(self.session.table.iloc[[place]], gauss).iloc[0].to_dict()
        self.view.show_chart(partial(contributions_chart, results, points, gauss.constant))

    def _overrule(self) -> None:
        if entry := self.session.current:
            change = {entry.path: {"idle_modes": self.idle.value or None}}
            self.session.update_entries(change, tr("Overrule the idle modes"))
