from pathlib import Path
from urllib.parse import urlsplit

import pytest
from redis import AuthenticationError, Redis

from streams.basics.errors import Unavailable
from streams.embedded import embedded_redis, valkey


def write(directory: Path, values: dict[str, str]) -> None:
    with embedded_redis(directory) as url, Redis.from_url(url) as redis:
        redis.mset(values)


def append_only_file(directory: Path) -> Path:
    return next(directory.glob("appendonlydir/*.incr.aof"))


def test_each_write_is_synced_and_nothing_is_evicted(tmp_path):
    wanted = {"appendonly": "yes", "appendfsync": "always", "maxmemory-policy": "noeviction"}
    with embedded_redis(tmp_path) as url, Redis.from_url(url, decode_responses=True) as redis:
        assert redis.config_get(*wanted) == wanted


def test_a_client_without_the_password_is_refused(tmp_path):
    with (
        embedded_redis(tmp_path) as url,
        Redis("127.0.0.1", urlsplit(url).port, retry=None) as stranger,
        pytest.raises(AuthenticationError),
    ):
        stranger.get("book")


def test_the_password_is_new_at_each_start_and_in_no_file(tmp_path):
    with embedded_redis(tmp_path) as first:
        pass
    with embedded_redis(tmp_path) as second:
        password = urlsplit(second).password
        assert password != urlsplit(first).password
        assert not any(
            password.encode() in file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()
        )


def test_the_url_is_handed_over_only_when_loading_has_finished(tmp_path, monkeypatch):
    with embedded_redis(tmp_path) as url, Redis.from_url(url) as redis:
        redis.eval("for i = 1, 3000 do redis.call('SET', i, i) end", 0)
    monkeypatch.setattr(valkey, "_CONFIG", valkey._CONFIG + "key-load-delay 100\n")
    with embedded_redis(tmp_path) as url, Redis.from_url(url, retry=None) as redis:
        assert redis.dbsize() == 3000


@pytest.mark.parametrize(
    "tail",
    [b"*3\r\n$3\r\nSET\r\n$4\r\nbo", b"*1\r\n$5\r\nMULTI\r\n*3\r\n$3\r\nSET\r\n$4\r\nbook\r\n$4\r\nhalf\r\n"],
    ids=["command", "transaction"],
)
def test_a_write_torn_by_a_crash_is_dropped_whole(tmp_path, tail):
    write(tmp_path, {"book": "kept"})
    with append_only_file(tmp_path).open("ab") as file:
        file.write(tail)
    with embedded_redis(tmp_path) as url, Redis.from_url(url) as redis:
        assert redis.get("book") == b"kept"


def test_damaged_data_stops_the_start_and_is_left_as_it_is(tmp_path):
    write(tmp_path, {"book": "kept"})
    file = append_only_file(tmp_path)
    damaged = b"damage\r\n" + file.read_bytes()
    file.write_bytes(damaged)
    with pytest.raises(Unavailable, match="are damaged"), embedded_redis(tmp_path):
        pass
    assert file.read_bytes() == damaged


def test_leaving_shuts_the_server_down_in_order(tmp_path):
    write(tmp_path, {"book": "kept"})
    assert "ready to exit" in (tmp_path / "valkey.log").read_text()
