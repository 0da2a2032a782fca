"""The picture of docs/files.md."""

from collections.abc import Iterator

from hrvtoolbox.simulate.day import simulate_day
from hrvtoolbox_ui.dialogs.import_preview import ImportPreview

from .stage import Stage


def scenes(stage: Stage) -> Iterator[str]:
    paths = [stage.scratch / f"visit_{visit}.csv" for visit in (1, 2, 3)]
    for seed, path in enumerate(paths):
        rr_ms = simulate_day(seed=seed).rr_ms[:4000]
        rows = (f"{beat};{rr:.0f};{rr + beat % 7 - 3:.0f}\n" for beat, rr in enumerate(rr_ms, 1))
        path.write_text("Beat;Chest strap;Wrist band\n" + "".join(rows), encoding="utf-8")
    stage.session.add_paths([str(path) for path in paths])
    stage.settle()
    dialog = ImportPreview(stage.session, stage.session.entry(str(paths[0])), stage.window)
    dialog.show()
    stage.settle()
    dialog.rows.cellClicked.emit(0, 1)
    stage.subject = dialog
    yield "import-preview"
