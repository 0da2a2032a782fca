"""Where the tests find their data."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
INPUTS = ROOT / "tests" / "inputs"
SAMPLES = ROOT / "tests" / "samples"
#: The public recordings (`data/`) and their right answers (`reference/`), which are not in the repository.
SHARED = Path(os.environ.get("HRVTOOLBOX_SHARED", ROOT.parent / "shared"))
DATA = SHARED / "data"
REFERENCE = SHARED / "reference"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the public recordings are absent")
