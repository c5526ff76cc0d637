"""A pytest plug-in that picks the tests worth running on Windows Python.

A test meets paths, encodings, locks and processes through files, and makes files in tmp_path.
"""

import _winapi
from pathlib import Path

import highspy
import pytest

_NOT_THERE = {"running_office", "shared"}  # LibreOffice, and the reference data
_OF_FILES = {"install", "cli", "file", "test_click_process"}  # folders and modules that are about files and processes

del _winapi.CopyFile2  # Wine 8 crashes in it. Without it, shutil copies the plain way.
# Tests have HiGHS read our model files back. On Windows it takes a path only in the system's code page.
_read_model = highspy.Highs.readModel
highspy.Highs.readModel = lambda highs, path: _read_model(highs, path.encode("mbcs"))


def _is_wanted(test):
    if any(marker.args and marker.args[0] is True for marker in test.iter_markers("skipif")):
        return False
    if test.path.parent == Path(__file__).parent:
        return True
    used = set(test.fixturenames)
    return "tmp_path" in used and not used & _NOT_THERE and bool({test.path.parent.name, test.path.stem} & _OF_FILES)


def pytest_collection_modifyitems(config, items):
    wanted = {test: _is_wanted(test) for test in items}
    config.hook.pytest_deselected(items=[test for test in items if not wanted[test]])
    items[:] = filter(wanted.get, items)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.path.parent == Path(__file__).parent:
        report.outcome = "failed"
    return report
