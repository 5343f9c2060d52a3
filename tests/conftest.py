import os

import pytest
from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def data_dir(tmp_path, monkeypatch):
    """No test ever touches the user's own data folder."""
    monkeypatch.setenv("NAVTEXDESK_DATA", str(tmp_path / "data"))
    return tmp_path / "data"
