"""Seeded Hypothesis profiles, and a count of the cases that really ran.

`ci` is the default; `--hypothesis-profile long` is the long run. Both draw the same cases every
time, unless `--hypothesis-seed N` asks for others.
"""

import re

import pytest
from hypothesis import HealthCheck, Phase, settings

PROFILES = {
    "ci": {"max_examples": 60},
    "long": {"max_examples": 2000},
    "mutation": {"max_examples": 60, "phases": [Phase.explicit, Phase.generate]},
}


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    for name, particular in PROFILES.items():
        settings.register_profile(
            name,
            settings.get_profile("default"),
            derandomize=config.getoption("--hypothesis-seed") is None,
            database=None,
            deadline=None,
            suppress_health_check=[HealthCheck.too_slow],
            **particular,
        )
    settings.load_profile("ci")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if call.when == "call":
        counts = re.findall(r"(\d+) passing", getattr(item, "hypothesis_statistics", ""))
        report.user_properties.append(("generated", sum(map(int, counts))))
    return report


def pytest_terminal_summary(terminalreporter):
    """An exhaustive test gives its count with `record_property("enumerated", count)`."""
    for kind in ("generated", "enumerated"):
        passed = terminalreporter.getreports("passed")
        counts = [dict(report.user_properties).get(kind, 0) for report in passed]
        if any(counts):
            tests = sum(map(bool, counts))
            terminalreporter.write_line(f"{sum(counts):,} {kind} cases passed in {tests} tests")
