import pytest

from formal.tests.checker.running import BUILT, Driver, Python


@pytest.fixture(scope="session")
def capcheck():
    if not (BUILT / "capcheck_driver").exists():
        pytest.fail("capcheck is not built: run `lake build` in formal/", pytrace=False)
    driver = Driver()
    yield driver
    driver.close()


@pytest.fixture(scope="session")
def python(tmp_path_factory):
    return Python(tmp_path_factory.mktemp("python"))
