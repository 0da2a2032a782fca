"""The histogram of a score, which follows a changed weight without being built again."""

from hrvtoolbox.figures.score_study import refill_score_histogram, score_histogram_chart
from hrvtoolbox.language import tr
from hrvtoolbox.score import score_histogram
from hrvtoolbox.score.inputs import numbers

from ...session import Session
from ...widgets.figure_view import FigureView


class ScoreHistogramView(FigureView):
    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("Histogram of the scores"))
        self._column = ""

    def show_score(self, column: str) -> None:
        self._histogram = score_histogram(numbers(self.session.table, column))
        if self.chart and self.canvas and column == self._column:
            refill_score_histogram(self.chart, self._histogram)
            self.canvas.draw_idle()
        else:
            self._column = column
            self.show_chart(lambda theme: score_histogram_chart(self._histogram, column, theme))
