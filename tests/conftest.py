import os

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ["HRVTOOLBOX_DEBUG"] = "1"

import pytest
from hypothesis import HealthCheck, settings

from hrvtoolbox.simulate.day import simulate_day

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=25,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keep the cache, logs, autosaves and preferences of each test to itself."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("HRVTOOLBOX_HOME", str(home))
    return home


@pytest.fixture(scope="session")
def day():
    """One simulated 24-hour recording."""
    return simulate_day(seed=1)
