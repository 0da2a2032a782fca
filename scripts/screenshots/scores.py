"""The pictures of docs/scores.md."""

from collections.abc import Iterator

from .stage import Stage


def scenes(stage: Stage) -> Iterator[str]:
    stage.open("Gaussians")
    yield "gaussians"
    stage.open("Score", "Weights")
    yield "score-weights"
    stage.open("Score", "Thresholds")
    yield "score-thresholds"
