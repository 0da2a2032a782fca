import os
import shutil

import pytest

import hrvtoolbox
from hrvtoolbox.batch import measuring
from hrvtoolbox.batch.cache import Cache, cache_folder


@pytest.fixture
def computed(monkeypatch):
    """The names of the files that were really analysed."""
    names, original = [], measuring.measure_source

    def counting(source, *rest):
        names.append(os.path.split(source.path)[1])
        return original(source, *rest)

    monkeypatch.setattr(measuring, "measure_source", counting)
    return names


def analyze(paths, **options):
    return hrvtoolbox.analyze(paths, jobs=1, **options)


def test_a_second_run_does_only_what_is_missing(holter_folder, computed):
    analyze(holter_folder / "b.txt")
    resumed = analyze(holter_folder)
    assert computed == ["b.txt", "a.txt", "c.txt"]
    assert resumed.equals(analyze(holter_folder, cache=False))


def test_without_the_cache_nothing_is_kept(holter_folder):
    analyze(holter_folder / "a.txt", cache=False)
    assert not cache_folder().exists()


def test_a_weight_rescores_from_the_cache_but_a_window_recomputes(holter_folder, computed):
    file = holter_folder / "a.txt"
    before = analyze(file)
    shifted = analyze(file, settings={"score.gauss.constant": -0.5})
    assert computed == ["a.txt"]
    assert shifted["score_gauss"][0] == pytest.approx(before["score_gauss"][0] - 0.5)
    analyze(file, settings={"gaussian.window_min": 5})
    assert computed == ["a.txt"] * 2


def test_changed_content_of_the_same_size_and_date_is_analysed_again(tmp_path):
    file = tmp_path / "rr.txt"
    for value in (800, 900):
        file.write_text(f"{value}\n" * 100)
        os.utime(file, (1, 1))
        assert analyze(file)["mean_nn_ms"][0] == value


def test_a_copy_elsewhere_is_found_in_the_cache(holter_folder, tmp_path, computed):
    analyze([holter_folder / "a.txt", shutil.copy(holter_folder / "a.txt", tmp_path)])
    assert computed == ["a.txt"]


def test_a_damaged_result_is_computed_again(holter_folder):
    before = analyze(holter_folder / "a.txt")
    [stored] = cache_folder().iterdir()
    stored.write_bytes(stored.read_bytes().replace(b'"sdnn_ms":', b'"sdnn_ms":9'))
    assert analyze(holter_folder / "a.txt").equals(before)


def test_a_cache_that_cannot_be_written_does_no_harm(holter_folder, private_home):
    (private_home / "cache").write_text("a file stands where the folder should be")
    assert analyze(holter_folder / "a.txt")["n_intervals"][0] > 10_000


def test_names_stay_out_of_the_cache_yet_reach_the_table(holter_folder):
    analyze(holter_folder)
    assert not any(b"Kowalska" in path.read_bytes() for path in cache_folder().iterdir())
    assert analyze(holter_folder, names=True)["patient"].tolist() == ["Kowalska"] * 3


def test_trimming_drops_what_was_used_longest_ago(tmp_path):
    for age, name in enumerate(["newest", "middle", "oldest"]):
        (tmp_path / name).write_bytes(bytes(100))
        os.utime(tmp_path / name, (1000 - age, 1000 - age))
    Cache(tmp_path, "").trim(max_bytes=250)
    assert {path.name for path in tmp_path.iterdir()} == {"newest", "middle"}
