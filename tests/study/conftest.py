import pytest
from build import box
from studied import flat_slab, grid

import ifcslab


@pytest.fixture(scope="session")
def columns():
    """Uneven bays, so that no result vanishes by symmetry. C5 stands at (5000, 4400)."""
    return grid((0, 5000, 11000), (0, 4400, 9400)) | {(5000, 4400): (600, 400)}


@pytest.fixture(scope="session")
def model(columns):
    return flat_slab(columns, openings=[box(1500, 6500, 2500, 7500)])


@pytest.fixture(scope="session")
def study(model):
    return ifcslab.open_floor(model.file)
