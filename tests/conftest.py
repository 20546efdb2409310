import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def unavailable():
    """Skip a test for want of a program; in CI, which installs them all, fail."""
    return pytest.fail if os.environ.get("CI") else pytest.skip
