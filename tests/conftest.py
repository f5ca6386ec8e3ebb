import pytest
from hypothesis import settings

from bench._common import CORPORA

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpora():
    if not CORPORA.is_dir():
        pytest.skip(f"the problem sets are not in {CORPORA}; GAPROVE_CORPORA names their folder")
    return CORPORA
