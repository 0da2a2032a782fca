"""A first look at a file, from which each format says whether the file is one of its own."""

from dataclasses import dataclass
from pathlib import Path

HEAD_BYTES = 65536


@dataclass(frozen=True)
class Probe:
    path: Path
    size: int
    #: The first `HEAD_BYTES` of the file.
    head: bytes
