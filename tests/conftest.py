import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def models():
    """The folder of real models, which are other people's files and stay outside the project."""
    folder = ROOT.parent / "shared" / "models"
    if not folder.is_dir():
        if os.environ.get("CI") == "true":
            pytest.fail(f"the real models are missing from {folder}")
        pytest.skip("the real models are not here")
    return folder
