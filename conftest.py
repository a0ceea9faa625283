"""Seeded Hypothesis profiles, and a count of the generated cases that really ran.

`ci` is the default; `--hypothesis-profile long` is the long run. Both draw the same cases every
time, unless `--hypothesis-seed N` asks for others.
"""

import re

import pytest
from hypothesis import HealthCheck, settings

EXAMPLES = {"ci": 60, "long": 2000}


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    for name, examples in EXAMPLES.items():
        settings.register_profile(
            name,
            max_examples=examples,
            derandomize=config.getoption("--hypothesis-seed") is None,
            database=None,
            deadline=None,
            suppress_health_check=[HealthCheck.too_slow],
        )
    settings.load_profile("ci")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if call.when == "call":
        counts = re.findall(r"(\d+) passing", getattr(item, "hypothesis_statistics", ""))
        report.generated_cases = sum(map(int, counts))
    return report


def pytest_terminal_summary(terminalreporter):
    counts = [getattr(r, "generated_cases", 0) for r in terminalreporter.getreports("passed")]
    if any(counts):
        properties = sum(map(bool, counts))
        terminalreporter.write_line(f"{sum(counts)} generated cases passed {properties} properties")
