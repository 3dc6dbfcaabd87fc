import json

import pytest

from core.basics.errors import Refused
from solvwatch.access.callers import Role
from solvwatch.access.keyring import Keyring
from solvwatch.access.token_file import create_token, revoke_token
from tests.support.service import solvwatch


def test_a_token_is_created_listed_and_revoked(tmp_path):
    file = tmp_path / "tokens.json"
    options = ("--role", "read", "--role", "release", "--entity", "nord-eg")
    token = solvwatch("token", "Erika Muster", *options, tokens_file=file).stdout.strip()
    keyring = Keyring(file=file)
    assert keyring.holder_of(token).name == "Erika Muster"
    assert file.stat().st_mode & 0o777 == 0o600
    listed = json.loads(solvwatch("token", "--list", "--json", tokens_file=file).stdout)
    assert listed == [{"name": "Erika Muster", "roles": ["read", "release"], "entities": ["nord-eg"]}]
    assert solvwatch("token", "Erika Muster", "--revoke", "--file", file).returncode == 0
    assert (keyring.holder_of(token), keyring.is_in_use) == (None, True)


@pytest.mark.parametrize("name", ["ERIKA", "erika ", "", "a\nb"])
def test_a_name_is_plain_and_holds_one_token(tmp_path, name):
    create_token(tmp_path / "tokens.json", "erika", [Role.RELEASE], [])
    with pytest.raises(Refused, match=r"already|printable"):
        create_token(tmp_path / "tokens.json", name, [Role.RELEASE], [])


def test_a_broken_file_is_neither_overwritten_nor_started_with(tmp_path):
    file = tmp_path / "tokens.json"
    file.write_text("{oops")
    for use in (lambda: revoke_token(file, "erika"), lambda: Keyring(file=file)):
        with pytest.raises(Refused, match="is broken"):
            use()
    assert file.read_text() == "{oops"


def test_two_person_release_does_not_start_with_one_person(tmp_path):
    file = tmp_path / "tokens.json"
    create_token(file, "erika", [Role.RELEASE], [])
    create_token(file, "ledger", [Role.WRITE], [])
    run = solvwatch("serve", "--data-dir", tmp_path, "--port", 0, tokens_file=file, two_person_release=True)
    assert run.returncode == 2
    assert "needs two named tokens" in run.stderr
