"""From what the user named to the list of files to work on."""

import os
from collections.abc import Iterable
from itertools import groupby

from .. import formats
from ..analysis import Source

#: Files, folders (searched in depth) or a study's entries; one of them or several.
Paths = str | os.PathLike[str] | Source | Iterable[str | os.PathLike[str] | Source]


def sources_of(paths: Paths) -> list[Source]:
    """Every file that `paths` stands for, in order."""
    items = [paths] if isinstance(paths, str | os.PathLike | Source) else list(paths)
    sources: list[Source] = []
    for ready, run in groupby(items, key=lambda item: isinstance(item, Source)):
        if ready:
            sources += [item for item in run if isinstance(item, Source)]
        else:
            names = [os.fspath(item) for item in run if not isinstance(item, Source)]
            sources += [Source(found.path, found.named) for found in formats.find_files(names)]
    return sources
