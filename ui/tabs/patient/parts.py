"""The parts of the summary: findings, measures on bars of centiles, and SCOREs."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QLayout, QToolButton, QWidget

from hrvtoolbox.figures.colours import CODE_NAMES, Theme
from hrvtoolbox.measures.catalogue import CATALOGUE
from hrvtoolbox.messages import joined
from hrvtoolbox.patients.findings import Finding
from hrvtoolbox.patients.norms import USUAL_CENTILES
from hrvtoolbox.score import CODE_COLUMNS
from hrvtoolbox.score.inputs import SCORE_COLUMNS
from hrvtoolbox.score.remarks import score_range_text
from hrvtoolbox.system.language import render, tr, translatable
from hrvtoolbox.system.number_text import cell_number
from hrvtoolbox.views.events import FINDING_LISTS
from hrvtoolbox.views.summary import RankedMeasure, Summary

from ...widgets.controls import Role, column, label, panel, row, tip

#: The shape, the colour and the meaning of each level, and of a limit that was to be expected.
_LOOKS: dict[str, tuple[str, Role, str]] = {
    "attention": ("▲", "error", translatable("This finding needs attention.")),
    "note": ("◆", "warning", translatable("This finding is worth noting.")),
    "limit": ("○", "note", translatable("This limit is to be expected of such a recording.")),
    "none": ("–", "note", translatable("This is for information only.")),
}
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Part(QWidget):
    """A heading that leads to a page, over content that is made anew for each patient."""

    def __init__(self, title: str, turn_to_page: Callable[[], object]) -> None:
        super().__init__()
        self.link = QToolButton(autoRaise=True)
        self.link.setText(f"{title} ›")
        self.link.setCursor(Qt.CursorShape.PointingHandCursor)
        self.link.setStyleSheet("QToolButton { font-weight: 600; color: palette(link); padding: 0; }")
        self.link.clicked.connect(lambda: turn_to_page())
        self._content = QWidget()
        self._layout = column(row(self.link, None), (self._content, 1))
        self._layout.setSpacing(2)
        self.setLayout(self._layout)

    def fill(self, content: QLayout) -> None:
        self._content.hide()
        self._content.deleteLater()
        self._content = panel(content)
        self._layout.addWidget(self._content, 1)
        self._content.show()


class FindingLink(QLabel):
    """A finding that leads to its events."""

    def __init__(self, text: str, role: Role, follow: Callable[[], object]) -> None:
        super().__init__(f"{text}\u00a0›", textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", role)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._follow = follow

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._follow()


def findings_layout(findings: Sequence[Finding], show_events: Callable[[str], object]) -> QLayout:
    grid = _grid()
    grid.setColumnStretch(1, 1)
    for place, finding in enumerate(findings):
        shape, role, meaning = _LOOKS["limit" if finding.kind == "limit" else finding.level]
        mark = label(shape, role)
        mark.setToolTip(tip(tr(meaning)))
        mark.setAccessibleName(tr(meaning))
        look: Role = "heading" if finding.level == "attention" else "note" if role == "note" else ""
        grid.addWidget(mark, place, 0, Qt.AlignmentFlag.AlignTop)
        text, kind = render(finding.sentence), FINDING_LISTS.get(finding.column)
        line = FindingLink(text, look, partial(show_events, kind)) if kind else label(text, look, wrap=True)
        grid.addWidget(line, place, 1)
    if not findings:
        grid.addWidget(
            label(tr("The program found nothing to report. That does not rule out disease."), wrap=True), 0, 1
        )
    return grid


def measures_layout(summary: Summary, theme: Theme) -> QLayout:
    grid = _grid()
    grid.setColumnStretch(2, 1)
    for place, ranked in enumerate(summary.measures):
        measure = CATALOGUE[ranked.column]
        value = label(
            f"{shown} {tr(measure.unit)}" if (shown := measure.show(ranked.value)) else "–", "heading"
        )
        value.setToolTip(tip(render(ranked.reason)))
        grid.addWidget(_measure_label(ranked.column), place, 0)
        grid.addWidget(value, place, 1, _RIGHT)
        if ranked.words:
            grid.addWidget(CentileBar(ranked, theme), place, 2)
            grid.addWidget(label(render(ranked.words), "note" if ranked.is_usual else "warning"), place, 3)
    note = render(joined([summary.other_rate, summary.centile_basis]))
    return _tight_column(grid, label(note, "note", wrap=True))


def scores_layout(summary: Summary, theme: Theme) -> QLayout:
    if summary.why_no_score:
        return column(label(render(summary.why_no_score), wrap=True))
    figures = _grid()
    figures.setVerticalSpacing(0)
    for place, name in enumerate(name for name in SCORE_COLUMNS if cell_number(summary.row.get(name)) > 0):
        figure = label(CATALOGUE[name].show(summary.row[name]), "title")
        figure.setEnabled(not summary.score_doubt)
        figures.addWidget(_measure_label(name), 0, place)
        figures.addLayout(row(figure, label(score_range_text(summary.row, name), "note"), None), 1, place)
    criteria = _grid()
    criteria.setSpacing(3)
    for place, (name, code_column) in enumerate(CODE_COLUMNS.items()):
        criteria.addWidget(_criterion(name, summary.row.get(code_column), summary, theme), *divmod(place, 4))
    if summary.score_doubt:
        reading = label(tr("Read with care. {doubt}", doubt=render(summary.score_doubt)), "error", wrap=True)
    else:
        reading = label(tr("The scores run from 1 (low stress) to 10 (high stress)."), "note", wrap=True)
    layout = _tight_column(figures, reading, criteria)
    if summary.calibration:
        layout.addWidget(label(render(summary.calibration), "note", wrap=True))
    return layout


class CentileBar(QWidget):
    """A dot on a bar from 0 to 100. The 5th to the 95th centile are tinted, and the median is ticked."""

    def __init__(self, ranked: RankedMeasure, theme: Theme) -> None:
        super().__init__(accessibleName=render(ranked.words))
        self._ranked, self._theme = ranked, theme
        self.setMinimumSize(70, 14)
        self.setToolTip(
            tip(tr("The tinted part holds nine healthy people in ten: the 5th to the 95th centile."))
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, middle, (low, high) = self._theme, self.height() / 2, USUAL_CENTILES

        def x(centile: float) -> float:
            return 6 + (self.width() - 12) * centile / 100

        tint = QColor(theme.accent)
        tint.setAlphaF(0.3)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(QRectF(x(0), middle - 1, x(100) - x(0), 2), QColor(theme.border))
            painter.fillRect(QRectF(x(low), middle - 4, x(high) - x(low), 8), tint)
            painter.fillRect(QRectF(x(50) - 0.5, middle - 4, 1, 8), QColor(theme.muted))
            painter.setPen(QColor(theme.background))
            painter.setBrush(QColor(theme.text if self._ranked.is_usual else theme.bad))
            painter.drawEllipse(QPointF(x(self._ranked.centile), middle), 5.5, 5.5)


def _criterion(name: str, code: object, summary: Summary, theme: Theme) -> QLabel:
    """One measure of SCORE Gauss on its colour. Where the SCORE is in doubt, green would reassure."""
    measure, colour = CATALOGUE[name], code if isinstance(code, str) else ""
    word = tr(CODE_NAMES[colour]) if colour else ""
    made = label(f"{tr(measure.label)}\n{measure.show(summary.row.get(name)) or '–'} {word.lower()}")
    made.setToolTip(tip(f"{measure.heading}\n{tr(measure.meaning)}"))
    tint = (
        theme.grid if not colour or (colour == "green" and summary.score_doubt) else theme.code_tints[colour]
    )
    made.setStyleSheet(f"QLabel {{ background: {tint}; border-radius: 3px; padding: 1px 4px; }}")
    return made


def _measure_label(name: str) -> QLabel:
    made = label(tr(CATALOGUE[name].label))
    made.setToolTip(tip(tr(CATALOGUE[name].meaning)))
    return made


def _grid() -> QGridLayout:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setHorizontalSpacing(8)
    grid.setVerticalSpacing(3)
    return grid


def _tight_column(*items: QWidget | QLayout) -> QLayout:
    layout = column(*items)
    layout.setSpacing(4)
    return layout
