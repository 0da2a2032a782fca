"""Describe each beat by how it differs, in shape and in timing, from the patient's dominant beat."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints, Mask
from ...beats.detection.running import running_quantile
from .groups import group_shapes, likeness, norms
from .leads import RATE_HZ, Leads, windows

#: A beat's window and its parts, in samples at 128 Hz.
_BEFORE, _AFTER = 40, 48
_P_WAVE, _QRS, _T_WAVE = slice(6, 31), slice(28, 55), slice(55, 85)
#: Ends before even a very wide complex begins.
_EARLY_P_WAVE = slice(4, 27)
_CENTRING_REACH = 14
_ALIKE = 0.9
_NEARBY = 31
_ROOM_FOR_P_S = 0.6
_TINY = 1e-6
_FOREIGN_MS, _FOREIGN_WIDTH, _SAME_P_WAVE = 110.0, 1.5, 0.7
#: Artefacts are wide too, but never so many of them so alike.
_FEWEST_FOREIGN, _FOREIGN_FIT = 10, 0.97
_FAINT = 0.2
#: Columns of `_differences`.
_SIZE, _STEEPNESS = 1, 2


@dataclass(frozen=True, eq=False)
class DescribedBeats:
    """What is known of some beats before they have a class. Every array has one row a beat."""

    features: Floats
    #: The QRS complexes of all leads end to end, each lead weighted by its worth.
    outline: Floats
    #: The groups of one shape among these beats.
    group: Ints
    p_wave: Floats
    #: Of the beat's group; see `_width_ms`.
    width_ms: Floats
    #: Far wider than the dominant beat and without its P wave: ventricular, even if on time.
    is_foreign: Mask
    #: Far lower and blunter than the dominant beat: a P wave that the detector took for a beat.
    is_faint: Mask


def describe_beats(leads: Leads, time_s: Floats, rr_s: Floats) -> DescribedBeats:
    """`rr_s` is the interval before each beat, and NaN after a gap."""
    places = leads.places(time_s)
    near = np.rint(places).astype(np.int64)
    size = np.median(np.ptp(windows(leads.trace, near, 10, 10), axis=2), axis=1, keepdims=True)
    trace = leads.trace / np.where(size > 0, size, 1)
    present = ~leads.lost[:, near]
    worth = _lead_worth(windows(trace, near, _BEFORE, _AFTER)) * present.mean(axis=1) + _TINY
    worth = (worth / worth.sum()).astype(np.float32)
    waves = _centred_waves(trace, places, worth)
    qrs = _without_mean(waves[..., _QRS])
    outline = np.hstack(list(qrs * np.sqrt(worth)[:, None, None]))
    group = group_shapes(outline, _ALIKE)
    members = (group == np.arange(group.max() + 1)[:, None]).astype(np.float32)
    averaging = members / members.sum(axis=1, keepdims=True)
    typical = averaging @ waves

    timing = _timing(rr_s)
    width_ms = worth @ _width_ms(typical)
    share = members.mean(axis=1)
    dominant = _dominant_beats(averaging @ outline, share, width_ms, averaging @ timing[:, 0])[group]
    usual_ms = np.median(width_ms[group][dominant])
    template = np.median(
        waves[:, np.flatnonzero(dominant)[:: dominant.sum() // 64 + 1]], axis=1, keepdims=True
    )

    residue = _without_mean(waves - typical[:, group])
    noise = norms(residue[..., :28]) + norms(residue[..., _T_WAVE])
    noise_nearby = np.array([running_quantile(row, 5) for row in noise])
    weight = (present + _TINY) / (noise + noise_nearby + 0.25) ** 2
    weight /= weight.sum(axis=0)

    own = _differences(waves, template)
    shape = np.einsum("lb,lbf->bf", weight, own)
    usual = np.column_stack([_nearby(column, dominant) for column in shape.T])
    clearest = own[weight.argmax(axis=0), np.arange(time_s.size), :4]
    p_stretch = _detrended(waves[..., _P_WAVE])
    p_unit = p_stretch / (norms(p_stretch)[..., None] + _TINY)
    p_features = _p_waves(p_stretch, p_unit, dominant, weight)
    p_wave = _p_wave_steadiness(p_unit, dominant & (rr_s > _ROOM_FOR_P_S))
    early_waves, usual_early_wave = (_detrended(one[..., _EARLY_P_WAVE]) for one in (typical, template))
    same_p_wave = worth @ _cosine(early_waves, usual_early_wave)
    noisiness = np.log((weight * noise).sum(axis=0) + 0.02)
    fit = _cosine(outline, (averaging @ outline)[group])
    unlike = shape[:, 0] - usual[:, 0]
    columns = [
        timing,
        _timing_among(rr_s, dominant),
        shape,
        shape - usual,
        clearest,
        np.einsum("l,lgf->gf", worth, _differences(typical, template))[group],
        (averaging @ np.column_stack([timing[:, :2], np.abs(timing[:, 5]), p_features[:, 0], noisiness]))[
            group
        ],
        np.log(share[group]),
        _conduction(p_unit, averaging, members.sum(axis=1))[group],
        same_p_wave[group],
        _log_ratio(worth @ norms(early_waves), worth @ norms(usual_early_wave))[group],
        (averaging @ (_shifted(group, -1) == group))[group],
        np.log(width_ms[group] / 100),
        np.full(time_s.size, np.log(usual_ms / 100)),
        _unlikeness(fit),
        p_features,
        noisiness,
        noisiness - running_quantile(noisiness, _NEARBY),
        np.log((weight * noise_nearby).sum(axis=0) + 0.02),
        *(_shifted(values, step) for values in (unlike, p_features[:, 0]) for step in (-1, 1)),
        *(_unlikeness(_cosine(outline, _shifted(outline, step))) for step in (-1, 1)),
    ]
    is_foreign = (width_ms > max(_FOREIGN_MS, _FOREIGN_WIDTH * usual_ms)) & (same_p_wave < _SAME_P_WAVE)
    is_foreign &= members @ (fit > _FOREIGN_FIT) >= np.maximum(_FEWEST_FOREIGN, members.sum(axis=1) / 2)
    is_faint = (shape[:, _STEEPNESS] < np.log(_FAINT)) & (shape[:, _STEEPNESS] < shape[:, _SIZE] - 0.1)
    features = np.column_stack(columns)
    return DescribedBeats(features, outline, group, p_wave, width_ms[group], is_foreign[group], is_faint)


def _lead_worth(waves: Floats) -> Floats:
    """High for a lead whose beats are like one of the two before them, and so owe little to noise."""
    waves = _without_mean(waves)
    change = np.minimum(*(norms(waves - np.roll(waves, step, axis=1)) for step in (1, 2)))
    return (norms(waves).mean(axis=1) > 0.1) / (np.quantile(change, 0.6, axis=1) + 0.3) ** 2


def _centred_waves(trace: Floats, places: Floats, worth: Floats) -> Floats:
    """Each beat's window, centred on the steep part of its complex: the detector's tip may be R or S."""
    steepness = (worth @ np.gradient(trace, axis=1) ** 2)[None]
    offsets = np.arange(-_CENTRING_REACH, _CENTRING_REACH + 1)
    for _ in range(2):
        near = np.rint(places).astype(np.int64)
        power = (
            windows(steepness, near, _CENTRING_REACH, _CENTRING_REACH)[0] * np.hanning(offsets.size + 8)[4:-4]
        )
        places = near + power @ offsets / (power.sum(axis=1) + _TINY)
    whole = np.floor(places).astype(np.int64)
    waves = windows(trace, whole, _BEFORE, _AFTER + 1)
    return waves[..., :-1] + np.diff(waves) * (places - whole).astype(np.float32)[:, None]


def _width_ms(waves: Floats) -> Floats:
    """The time in which a complex makes the middle 80 % of its steep strokes."""
    slope = np.abs(np.diff(waves[..., _BEFORE - 16 : _BEFORE + 17]))
    travel = np.cumsum(np.maximum(slope - 0.1 * slope.max(axis=-1, keepdims=True), 0) + _TINY, axis=-1)
    travel /= travel[..., -1:]
    steps = np.diff(travel, prepend=0) + _TINY
    first, last = (np.clip((share - travel) / steps + 1, 0, 1).sum(axis=-1) for share in (0.1, 0.9))
    return (last - first + 1) * 1000 / RATE_HZ


def _dominant_beats(outlines: Floats, share: Floats, width_ms: Floats, earliness: Floats) -> Mask:
    """The groups of the patient's usual shape: common, narrow and not early, so not the V beats of bigeminy."""
    kin = likeness(outlines, outlines) > _ALIKE
    merit = np.log(share) + np.log(kin @ share) - 5 * np.log(width_ms) + 6 * np.minimum(earliness, 0)
    return kin[np.where(share >= 0.1 * share.max(), merit, -np.inf).argmax()]


def _differences(waves: Floats, template: Floats) -> Floats:
    """How each wave differs from the template, by lead, wave and feature."""
    qrs, usual = _without_mean(waves[..., _QRS]), _without_mean(template[..., _QRS])
    shifted = (_without_mean(template[..., _QRS.start + step : _QRS.stop + step]) for step in range(-3, 4))
    best = np.max([_cosine(qrs, one) for one in shifted], axis=0)
    slope, usual_slope = np.diff(qrs), np.diff(usual)
    t_wave, usual_t_wave = _without_mean(waves[..., _T_WAVE]), _without_mean(template[..., _T_WAVE])
    whole, usual_whole = _without_mean(waves[..., _QRS.start :]), _without_mean(template[..., _QRS.start :])
    columns = [
        _unlikeness(best),
        _log_ratio(norms(qrs), norms(usual)),
        _log_ratio(norms(slope), norms(usual_slope)),
        _unlikeness(_cosine(whole, usual_whole)),
        _log_ratio(_width_ms(waves), _width_ms(template)),
        _unlikeness(_cosine(slope, usual_slope)),
        _log_ratio(norms(np.diff(slope)), norms(np.diff(usual_slope))),
        _log_ratio(norms(qrs - usual), norms(usual)),
        _log_ratio(norms(qrs[..., :10] - usual[..., :10]), norms(usual)),
        _log_ratio(norms(t_wave - usual_t_wave), norms(usual)),
        _log_ratio(norms(t_wave), norms(usual_t_wave)),
    ]
    return np.stack(columns, axis=-1)


def _detrended(waves: Floats) -> Floats:
    ramp = np.linspace(-1, 1, waves.shape[-1], dtype=np.float32)
    return _without_mean(waves) - (waves @ ramp)[..., None] * ramp / (ramp @ ramp)


def _conduction(p_unit: Floats, averaging: Floats, count: Floats) -> Floats:
    """How surely each group's beats follow one and the same wave, beyond what so few would by chance."""
    return np.maximum((norms(averaging @ p_unit).max(axis=0) ** 2 * count - 1) / (count + 2), 0)


def _p_waves(stretch: Floats, unit: Floats, dominant: Mask, weight: Floats) -> Floats:
    """How each beat's P wave compares with those around it, and how steady they are."""
    rows = np.flatnonzero(dominant)
    mean = _running_mean(unit, rows, _NEARBY // 2)
    steadiness = norms(mean)
    usual = np.median(stretch[:, rows[:: rows.size // 64 + 1]], axis=1, keepdims=True)
    trust = steadiness**4 * np.sqrt(weight) + _TINY
    trust /= trust.sum(axis=0)
    alike, overall, size, distance = (
        (trust * values).sum(axis=0)
        for values in (
            _cosine(stretch, mean),
            _cosine(stretch, usual),
            _log_ratio(norms(stretch), norms(usual)),
            np.log(norms(stretch - usual) + 0.01),
        )
    )
    best = steadiness.max(axis=0)
    changes = [values - _nearby(values, dominant) for values in (alike, size, distance)]
    return np.column_stack([*changes, alike, overall, best])


def _p_wave_steadiness(unit: Floats, is_clear: Mask) -> Floats:
    """From the beats whose P wave has room: after a short interval, the T wave before would pass for it."""
    rows = np.flatnonzero(is_clear)
    if not rows.size:
        return np.full(is_clear.size, np.nan)
    count = np.convolve(np.pad(is_clear, _NEARBY), np.ones(2 * _NEARBY + 1), "valid")
    steadiness = norms(_running_mean(unit, rows, _NEARBY // 2)).max(axis=0)
    return np.where(count >= _NEARBY // 2, np.minimum(steadiness, 1), np.nan)


def _running_mean(waves: Floats, rows: Ints, reach: int) -> Floats:
    """At each beat, the mean wave of the nearest beats among `rows`, `reach` of them either way."""
    totals = np.cumsum(np.pad(waves[:, rows], ((0, 0), (1, 0), (0, 0))), axis=1)
    at = np.searchsorted(rows, np.arange(waves.shape[1]))
    first, stop = np.maximum(at - reach, 0), np.minimum(at + reach + 1, rows.size)
    return (totals[:, stop] - totals[:, first]) / (stop - first)[:, None].astype(np.float32)


def _timing(rr_s: Floats) -> Floats:
    """The intervals around each beat against the local mean of two, which bigeminy does not upset."""
    log_rr = _filled_log(rr_s)
    pairs = np.logaddexp(log_rr, _shifted(log_rr, 1)) - np.log(2)
    local = running_quantile(pairs, 11)
    changes = np.abs(log_rr - _shifted(log_rr, -1))
    columns = [
        *(_shifted(log_rr, step) - local for step in (0, 1, -1, 2, -2)),
        log_rr - _shifted(log_rr, -1),
        _shifted(log_rr, 1) - log_rr,
        pairs - local,
        log_rr,
        local - running_quantile(pairs, 121),
        *(np.log(running_quantile(changes, _NEARBY, quantile) + 0.01) for quantile in (0.25, 0.5, 0.75)),
    ]
    return np.column_stack(columns)


def _timing_among(rr_s: Floats, dominant: Mask) -> Floats:
    """Each interval against those between dominant beats: before it, after it, and in units of their scatter."""
    log_rr = _filled_log(rr_s)
    between = dominant & _shifted(dominant, -1)
    early = log_rr - _nearby(log_rr, between)
    scatter = _nearby(np.abs(early), between) + 0.01
    recent = running_quantile(log_rr, 5)
    columns = [
        early,
        _shifted(early, 1),
        np.arcsinh(early / scatter),
        np.arcsinh((log_rr - _shifted(log_rr, -1)) / scatter),
        np.arcsinh((_shifted(log_rr, 1) - log_rr) / scatter),
        np.log(scatter),
        log_rr - _shifted(recent, -3),
        log_rr - _shifted(recent, 4),
        log_rr - running_quantile(log_rr, 61, 0.75),
    ]
    return np.column_stack(columns)


def _filled_log(rr_s: Floats) -> Floats:
    known = np.flatnonzero(np.isfinite(rr_s))
    if not known.size:
        return np.zeros(rr_s.size)
    return np.interp(np.arange(rr_s.size), known, np.log(np.clip(rr_s[known], 0.15, 3)))


def _nearby(values: Floats, among: Mask) -> Floats:
    """At each beat, the median over the nearest of the marked beats."""
    rows = np.flatnonzero(among | ~among.any())
    return np.interp(np.arange(values.size), rows, running_quantile(values[rows], _NEARBY))


def _shifted(values: NDArray[Any], step: int) -> NDArray[Any]:
    """For each beat, the value of the one `step` beats later."""
    return values.take(np.arange(len(values)) + step, axis=0, mode="clip")


def _without_mean(waves: Floats) -> Floats:
    return waves - np.einsum("...k->...", waves)[..., None] / waves.shape[-1]


def _cosine(one: Floats, other: Floats) -> Floats:
    return np.einsum("...k,...k->...", one, other) / (norms(one) * norms(other) + _TINY)


def _unlikeness(cosine: Floats) -> Floats:
    return np.log(1.005 - cosine)


def _log_ratio(one: Floats, other: Floats) -> Floats:
    return np.log((one + 0.02) / (other + 0.02))
