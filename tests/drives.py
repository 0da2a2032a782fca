"""Generated drives on disk, with their table of sections."""

import numpy as np
import pandas as pd

from hrvtoolbox.simulate.drive import simulate_drive


def write_drives(folder, count, rest_min=6, drive_min=8):
    """Write `driver0.txt` and so on into `folder`; give their paths and the path of `sections.csv`."""
    paths, rows = [], []
    for seed in range(count):
        drive = simulate_drive(seed, rest_min=rest_min, drive_min=drive_min)
        paths.append(folder / f"driver{seed}.txt")
        np.savetxt(paths[-1], drive.rr_ms, fmt="%d")
        rows += [(paths[-1].stem, each.label, each.start_s, each.end_s) for each in drive.header.sections]
    table = folder / "sections.csv"
    pd.DataFrame(rows, columns=["recording", "label", "start_s", "end_s"]).to_csv(table, index=False)
    return paths, table
