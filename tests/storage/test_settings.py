"""The data folder, wherever it is put."""

import errno
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from grader.storage import database
from grader.storage.settings import Settings


@pytest.mark.parametrize("name", ["José's data", "100%25 #1"])
def test_the_database_is_made_in_the_folder_whatever_its_name(tmp_path, name):
    engine = database.connect(
        Settings.from_environment({"GRADER_DATA_DIR": str(tmp_path / name)}).database_url
    )
    engine.connect().close()
    engine.dispose()
    assert (tmp_path / name / "grader.sqlite3").exists()


def secret_key(folder):
    return Settings.from_environment({"GRADER_DATA_DIR": str(folder)}).secret_key


def test_processes_that_start_together_share_one_secret_key(tmp_path):
    with ThreadPoolExecutor(8) as starting:
        (key,) = set(starting.map(secret_key, [tmp_path] * 8))
    assert (len(key), [path.name for path in tmp_path.iterdir()]) == (64, ["secret-key"])


def test_the_secret_key_is_kept_on_a_disk_that_has_no_links(tmp_path, monkeypatch):
    def link(*_):
        raise OSError(errno.ENOTSUP, "Operation not supported")

    monkeypatch.setattr(os, "link", link)
    assert secret_key(tmp_path) == secret_key(tmp_path) == (tmp_path / "secret-key").read_text()
