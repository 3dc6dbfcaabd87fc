"""Each recovery is followed from its message alone."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.support.cases import case_lines
from tests.support.service import eventually, served, solvwatch

CLOSE = "/v1/entities/nord-eg/closes/2026-04-02"


@pytest.fixture(scope="module")
def stopped(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recovery") / "data"
    with served(folder) as service:
        lines = case_lines("cooperative")
        service.post("/v1/events", b"\n".join(lines[:5]))
        service.post("/v1/events", b"\n".join(lines[5:]))
        close = service.post(CLOSE)
    return folder, close


@pytest.fixture
def data(stopped, tmp_path):
    return Path(shutil.copytree(stopped[0], tmp_path / "my data"))


def assert_serves_the_close(data, stopped):
    with served(data) as service:
        eventually(lambda: service.http.get("/readyz").status_code == 200)
        assert service.get(CLOSE) == stopped[1]


def test_a_damaged_append_only_file_names_the_command_that_mends_it(data, stopped):
    (file,) = (data / "redis").rglob("*.incr.aof")
    with file.open("r+b") as damaged:
        damaged.seek(file.read_bytes().index(b"*1\r\n$5\r\nMULTI", 1000))
        damaged.write(b"garbage")
    failed = solvwatch("serve", "--data-dir", data, "--port", 0)
    assert failed.returncode == 1

    mended = solvwatch(*shlex.split(re.search("`solvwatch ([^`]+)`", failed.stderr)[1]))
    assert mended.returncode == 0, mended.stderr
    assert list((data / "redis-set-aside-1").rglob(file.name))
    assert_serves_the_close(data, stopped)


def test_a_truncated_archive_is_no_backup_and_is_written_again_from_redis(data, stopped, tmp_path):
    (segment,) = (data / "archive").glob("*/*.jsonl")
    segment.write_bytes(segment.read_bytes()[:-40])
    failed = solvwatch("backup", tmp_path / "copy", "--data-dir", data)
    assert (failed.returncode, (tmp_path / "copy" / "archive").exists()) == (1, False)
    assert solvwatch("rebuild", "--set-aside", "--data-dir", data).returncode == 1
    assert not (data / "redis-set-aside-1").exists()

    shutil.move(re.search("move (.+) out of the archive", failed.stderr)[1], tmp_path / "damaged")
    assert_serves_the_close(data, stopped)
    assert solvwatch("backup", tmp_path / "copy", "--data-dir", data).returncode == 0
    assert solvwatch("rebuild", "--data-dir", tmp_path / "copy").returncode == 0
