import pytest

from formal.tests.checker.running import BUILT, Driver


@pytest.fixture(scope="session")
def capcheck():
    if not (BUILT / "capcheck_driver").exists():
        pytest.fail("capcheck is not built: run `lake build` in formal/", pytrace=False)
    driver = Driver()
    yield driver
    driver.close()
