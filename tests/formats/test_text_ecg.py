from datetime import datetime, timedelta

import numpy as np
import pytest

from hrvtoolbox.errors import AmbiguousTableError, ReadError
from hrvtoolbox.formats import read
from hrvtoolbox.formats.ecg_channels import find_channel
from hrvtoolbox.formats.text import text_file
from hrvtoolbox.profile.settings.input import InputSettings
from tests.damaged_copies import check_damaged_copies

TIME_S = np.arange(5000) / 250
#: A peak of 1 mV and 40 ms, every 0.8 s.
SIGNAL = np.round(np.exp(-(((TIME_S % 0.8 - 0.4) / 0.012) ** 2)) + 0.05 * np.sin(TIME_S), 3)


def written(tmp_path, lines):
    (tmp_path / "ecg.csv").write_text("\n".join(map(str, lines)) + "\n")
    return tmp_path / "ecg.csv"


def strap_file(tmp_path, signal):
    """Polar Sensor Logger at 130.6 Hz. Samples without signal are left out, as when the phone loses the strap."""
    lines = ["Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]"]
    for sample in np.flatnonzero(~np.isnan(signal)).tolist():
        time_s = sample / 130.6
        clock = (datetime(2021, 5, 16, 8) + timedelta(seconds=time_s)).isoformat(timespec="milliseconds")
        sensor_ns = 6 * 10**17 + round(time_s * 1e9)
        lines.append(f"{clock};{sensor_ns};{time_s * 1000:.2f};{round(signal[sample] * 1000)}")
    (tmp_path / "ECG.txt").write_text("\n".join(lines) + "\n", newline="\r\n")
    return tmp_path / "ECG.txt"


def test_samples_that_look_like_intervals_are_not_read_as_such(tmp_path):
    path = written(tmp_path, np.round(1024 + 200 * SIGNAL).astype(int))
    with pytest.raises(AmbiguousTableError, match="sampling rate"):
        read(path)
    assert read(path, InputSettings(sampling_rate=250)).duration_s == 20


@pytest.mark.parametrize("title", ["Sample Rate,250 hertz", "# Sampling Rate (Hz):= 250.00"])
def test_the_rate_may_stand_above_the_samples(tmp_path, title):
    path = written(tmp_path, [title, "", *SIGNAL])
    assert (read(path).rate_hz, read(path, InputSettings(sampling_rate=500)).rate_hz) == (250, 500)


def test_leads_units_and_rate_come_from_the_table(tmp_path):
    rows = (f"{t * 1000:.0f},{v * 1000:.0f},{-v}" for t, v in zip(TIME_S, SIGNAL, strict=True))
    ecg = read(written(tmp_path, ["time (ms),Lead I (uV),V5 [mV]", *rows]))
    assert (ecg.rate_hz, ecg.channels) == (250, ("Lead I (uV)", "V5 [mV]"))
    assert [find_channel(ecg.channels, name) for name in ("lead i", "V5", "V")] == [0, 1, None]
    assert ecg.samples(0, 0, 5000) == pytest.approx(SIGNAL, abs=1e-6)
    assert ecg.samples(1, 90, 110) == pytest.approx(-SIGNAL[90:110], abs=1e-6)
    assert np.isnan(ecg.samples(0, -2, 5002)).tolist() == [True] * 2 + [False] * 5000 + [True] * 2


def test_stamps_in_whole_seconds_give_the_rate(tmp_path):
    rows = (f"08:00:{int(t + 0.3):02},{v}" for t, v in zip(TIME_S, SIGNAL, strict=True))
    ecg = read(written(tmp_path, ["time,ecg", *rows]))
    assert (ecg.rate_hz, ecg.n_samples) == (250, 5000)


@pytest.mark.parametrize("block_bytes", [text_file.BLOCK_BYTES, 50_000], ids=["whole", "in blocks"])
def test_the_sensor_s_stamps_give_the_true_rate_and_the_dropouts(tmp_path, monkeypatch, block_bytes):
    monkeypatch.setattr(text_file, "BLOCK_BYTES", block_bytes)
    signal = SIGNAL.copy()
    signal[2000:2073] = np.nan
    ecg = read(strap_file(tmp_path, signal))
    assert ecg.rate_hz == pytest.approx(130.6, abs=1e-3)
    assert ecg.header.start == datetime(2021, 5, 16, 8)
    assert ecg.samples(0, 0, ecg.n_samples) == pytest.approx(signal, abs=1e-6, nan_ok=True)


def test_an_ecg_past_the_limit_is_refused(tmp_path):
    times = TIME_S + 15 * 86400 * (TIME_S > 15)
    with pytest.raises(ReadError, match="14 days"):
        read(written(tmp_path, ["t,ecg", *(f"{t:.3f},{v}" for t, v in zip(times, SIGNAL, strict=True))]))


def test_damage_gives_our_own_error_or_an_ecg(tmp_path):
    check_damaged_copies(strap_file(tmp_path, SIGNAL[:600]), range(20))
