"""Fixtures for the site's tests live in tests/fixtures; this file loads them."""

import gc
import os
import random
from types import SimpleNamespace

import pytest

# The matrices are tiny, so BLAS's threads would only spin. Child processes inherit this.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Collection makes a million objects and hardly any garbage.
gc.set_threshold(50_000)

pytest_plugins = [
    "tests.fixtures.services",
    "tests.fixtures.site",
    "tests.fixtures.browser",
    "tests.fixtures.lti",
    "tests.fixtures.lms_pages",
]

_SLOW = (
    "access",
    "api",
    "browser",
    "firefox",
    "nothing_lost",
    "operations",
    "properties",
    "site",
    "passback",
)


def _fail_if_skipped(report):
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("CI", "").lower() == "true":
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in CI. {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_if_skipped((yield))


@pytest.fixture(autouse=True)
def same_numbers(monkeypatch):
    """Students get the same numbers in every run, so that no test fails on a rare draw."""
    seeds = SimpleNamespace(randbits=random.Random(0).getrandbits)
    monkeypatch.setattr("grader.course.submissions.variants.secrets", seeds)


def pytest_collection_finish():
    gc.freeze()  # or every full collection would walk all that is imported


def pytest_collection_modifyitems(items):
    """The slowest files go first, so that the run does not end on one core."""
    items.sort(key=lambda item: not any(word in item.path.name for word in _SLOW))
