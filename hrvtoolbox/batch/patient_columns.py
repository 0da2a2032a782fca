"""Add the patient to a finished table: age, sex, findings and centiles. No recording is read for it."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from ..analysis import Result, Source
from ..arrays import Floats
from ..formats.remarks import LABELLED_DANGER
from ..messages import NO_MESSAGE, Message, about, as_message, joined
from ..patients.case import Case, detrends_all
from ..patients.findings import Finding, finding_level, findings
from ..patients.norms import (
    AUTONOMIC_INDICES,
    NORMED,
    SEX_CODES,
    Norms,
    centile_column,
    centile_of,
    norms_of,
    z_scores,
)
from ..patients.record import PatientRecord, split_start
from ..profile import Profile
from ..recording import Sex
from ..system.number_text import column_numbers

#: These have a centile whatever the families.
_ALWAYS = ("sdnn_ms", "rmssd_ms")


def patient_of(source: Source, result: Result) -> PatientRecord:
    """All that is known of the patient: what the user has said, and else what the file says."""
    return _filled_in(source.record, result.age, result.sex, result.pacemaker, result.start, result.patient)


@lru_cache(maxsize=4096)
def _filled_in(
    record: PatientRecord, age: float | None, sex: Sex, pacemaker: bool, start: str, name: str
) -> PatientRecord:
    """A record with the file's facts where it has none. Each redraw of a large study asks for all of them."""
    day = split_start(record.start)[0]
    return PatientRecord(
        age=age if record.age is None else record.age,
        sex=record.sex or sex,
        pacemaker=pacemaker if record.pacemaker is None else record.pacemaker,
        start=record.start if day and not start.startswith(str(day)) else start or record.start,
        name=record.name or name,
    )


def case_of(source: Source, result: Result, profile: Profile) -> Case:
    """What norms and findings are made from."""
    patient, has_failed = patient_of(source, result), result.status in ("error", "skipped")
    failure = (joined(result.problems) or Message("No beat can be read.")) if has_failed else NO_MESSAGE
    return Case(
        result.values,
        patient.age,
        patient.sex,
        bool(patient.pacemaker),
        failure,
        detrends_all(profile.spectrum),
        _labelled_danger(result),
    )


def _labelled_danger(result: Result) -> Message:
    for problem in map(as_message, result.problems):
        if problem.identifier == LABELLED_DANGER:
            return problem
    return NO_MESSAGE


def findings_of(source: Source, result: Result, profile: Profile) -> tuple[Finding, ...]:
    """A recording's findings, the worst first. The table, the summary and the report all show these."""
    return findings(case_of(source, result, profile), norms_of(profile))


def add_patient_columns(
    table: pd.DataFrame, sources: Sequence[Source], results: Sequence[Result], profile: Profile
) -> pd.DataFrame:
    """A scored table with the record and the findings after `start`, and the centiles before `missing`."""
    norms = norms_of(profile)
    cases = [case_of(source, result, profile) for source, result in zip(sources, results, strict=True)]
    judged = [_judged(case, norms) for case in cases]
    # A file that is no recording, or that waits for its turn, has no level at all.
    shown = [
        ("", NO_MESSAGE) if r.status == "skipped" else one for r, one in zip(results, judged, strict=True)
    ]
    ages = np.array([case.age for case in cases], dtype=float)
    front = {
        "age": ages,
        "sex": pd.Series([case.sex for case in cases], dtype=object),
        "finding_level": pd.Series([one[0] for one in shown], dtype=object),
        "findings": pd.Series([one[1] for one in shown], dtype=object),
    }
    has_centiles = np.array([not one[2] for one in judged], dtype=bool)
    z = _z_scores(table, cases, np.where(has_centiles, ages, np.nan), norms)
    back = {centile_column(column): np.array(list(map(centile_of, z[column].tolist()))) for column in z}
    if norms.kind == "rest":
        back |= {
            name: np.mean([sign * z[column] for column, sign in signs.items()], axis=0)
            for name, signs in AUTONOMIC_INDICES.items()
            if signs.keys() <= z.keys()
        }
    lacking = _lacking_curves(z, norms)
    names = ", ".join(back)
    missing = [
        own if case.failure else _with_reason(own, names, one[2], lacking)
        for own, case, one in zip(table["missing"].tolist(), cases, judged, strict=True)
    ]
    after_start, at_missing = list(table).index("start") + 1, list(table).index("missing")
    parts = (
        table.iloc[:, :after_start],
        pd.DataFrame(front),
        table.iloc[:, after_start:at_missing],
        pd.DataFrame({**back, "missing": pd.Series(missing, dtype=object)}),
        table.iloc[:, at_missing + 1 :],
    )
    return pd.concat(parts, axis=1)


@lru_cache(maxsize=4096)
def _judged(case: Case, norms: Norms) -> tuple[str, Message, Message]:
    """The level, the findings as one text, and why there are no centiles."""
    found = findings(case, norms)
    return finding_level(found), joined(finding.sentence for finding in found), norms.why_none(case)


def _z_scores(table: pd.DataFrame, cases: Sequence[Case], ages: Floats, norms: Norms) -> dict[str, Floats]:
    sex_codes, z = np.array([SEX_CODES[case.sex] for case in cases]), {}
    for column in NORMED[norms.kind]:
        if column in table or column in _ALWAYS:
            values = (
                column_numbers(table, column) if column in table else np.array([c[column] for c in cases])
            )
            curve = norms.curve(column)
            z[column] = z_scores(curve, values, ages, sex_codes) if curve else np.full(len(cases), np.nan)
    return z


def _lacking_curves(z: dict[str, Floats], norms: Norms) -> Message:
    columns: dict[Message, list[str]] = {}
    for column in z:
        if reason := norms.why_no_curve(column):
            columns.setdefault(reason, []).append(centile_column(column))
    return joined(about(", ".join(names), reason) for reason, names in columns.items())


@lru_cache(maxsize=256)
def _with_reason(missing: Message, columns: str, reason: Message, lacking: Message) -> Message:
    return joined([missing, about(columns, reason) if reason else lacking])
