"""Run the command line inside the test's own process."""

import contextlib
import io
from dataclasses import dataclass

import pandas as pd

from hrvtoolbox.cli import main


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def table(self):
        return pd.read_csv(io.StringIO(self.out))


def run(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as end:
            return Outcome(end.code or 0, out.getvalue(), err.getvalue())
