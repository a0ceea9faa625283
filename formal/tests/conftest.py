"""Comparisons of the Python with the Lean. They need `lake build`, so `.ci/formal` runs them.

CAPCENTER_FORMAL_CASES sets how many cases each generated comparison draws.
"""

import os

import pytest
from hypothesis import settings

from formal.tests.driver import EXECUTABLE, Driver


@pytest.hookimpl(trylast=True)
def pytest_configure():
    if cases := os.environ.get("CAPCENTER_FORMAL_CASES"):
        settings.register_profile("formal", settings(), max_examples=int(cases))
        settings.load_profile("formal")


@pytest.fixture(scope="session")
def lean():
    if not EXECUTABLE.exists():
        pytest.fail("the driver is not built: run `lake build` in formal/", pytrace=False)
    driver = Driver()
    yield driver
    driver.close()
