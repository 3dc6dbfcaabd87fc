"""Which program serves a directory."""

import shutil

import pytest
from redis import Redis

from streams.basics.errors import Unavailable
from streams.embedded import embedded_redis, programs
from streams.embedded.binaries import tansu_binary, valkey_binary
from streams.embedded.programs import Release

SYSTEM_REDIS = shutil.which("redis-server")


@pytest.fixture
def path(tmp_path, monkeypatch):
    """The only folder on the PATH."""
    (folder := tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", str(folder))
    return folder


def announce(program, version):
    program.write_text(f"#!/bin/sh\necho '{version}'\n")
    program.chmod(0o700)


def visit(directory):
    """The server's program, and how often the directory was served."""
    with embedded_redis(directory) as url, Redis.from_url(url) as redis:
        visits = redis.incr("visits")
        redis.bgrewriteaof()
        return redis.info()["executable"], visits


def test_the_path_comes_before_the_packages_and_valkey_before_redis(path):
    assert (programs.store_program().path, programs.broker_program()) == (valkey_binary(), tansu_binary())
    announce(path / "redis-server", "Redis server v=8.2.2 sha=00000000:0")
    assert programs.store_program().path == path / "redis-server"
    (path / "valkey-server").symlink_to(valkey_binary())
    (path / "tansu").symlink_to(tansu_binary())
    assert programs.store_program().path == path / "valkey-server"
    assert programs.broker_program() == path / "tansu"


def test_a_program_that_is_too_old_or_broken_is_passed_over(path):
    announce(path / "redis-server", "Redis server v=6.0.16 sha=00000000:0")
    announce(path / "tansu", "tansu 0.4.1")
    (path / "valkey-server").touch(0o700)
    assert (programs.store_program().path, programs.broker_program()) == (valkey_binary(), tansu_binary())


def test_a_directory_of_the_first_release_stays_with_valkey(path, tmp_path):
    visit(tmp_path / "data")
    (tmp_path / "data" / "written-by").unlink()
    announce(path / "redis-server", "Redis server v=7.0.15 sha=00000000:0")
    assert visit(tmp_path / "data") == (str(valkey_binary()), 2)


@pytest.mark.skipif(not SYSTEM_REDIS, reason="needs redis-server")
def test_a_directory_is_served_by_the_systems_redis_each_time(path, tmp_path):
    (path / "redis-server").symlink_to(SYSTEM_REDIS)
    assert [visit(tmp_path / "data") for _ in range(2)] == [(str(path / "redis-server"), n) for n in (1, 2)]


def test_data_that_no_program_reads_is_refused_by_name(path, tmp_path):
    visit(tmp_path / "data")
    (tmp_path / "data" / "written-by").write_text("Redis 8.2\n")
    with pytest.raises(Unavailable, match=r"written by Redis 8\.2.*Put redis-server"):
        visit(tmp_path / "data")


@pytest.mark.parametrize(
    ("reader", "writer", "reads"),
    [
        (("Valkey", (9, 1)), ("Redis", (7, 2)), True),
        (("Valkey", (9, 1)), ("Redis", (7, 4)), False),
        (("Valkey", (8, 1)), ("Valkey", (9, 1)), False),
        (("Redis", (8, 2)), ("Redis", (7, 0)), True),
        (("Redis", (10, 0)), ("Valkey", (9, 1)), False),
    ],
)
def test_the_formats_part_after_redis_7_2(reader, writer, reads):
    assert Release(*reader).reads(Release(*writer)) == reads
