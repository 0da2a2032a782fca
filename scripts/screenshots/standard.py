"""The pictures of docs/standard-measures.md."""

from collections.abc import Iterator

from .stage import Stage


def scenes(stage: Stage) -> Iterator[str]:
    stage.open("Spectrum", "Bands")
    yield "spectrum"
    stage.open("Time domain", "Norms")
    yield "norms"
