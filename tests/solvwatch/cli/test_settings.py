import json
import os
import subprocess
import sys

import pytest

from core.basics.errors import Refused
from solvwatch.service.channels import configured_channels
from solvwatch.settings import Settings, from_environment
from tests.support.service import environment

MAIL = {"smtp_host": "127.0.0.1", "smtp_sender": "a@coop.example", "mail_bafin": "b@bafin.example"}
OAUTH = MAIL | {
    "smtp_oauth_token_url": "https://login.test/token",
    "smtp_oauth_client_id": "app",
    "smtp_oauth_client_secret": "hush-client",
}


@pytest.fixture
def settings_from(monkeypatch):
    def read(**variables):
        monkeypatch.setattr(os, "environ", environment(**variables))
        return from_environment(Settings)

    return read


def test_an_empty_variable_is_unset_and_the_folder_is_the_only_default_channel(settings_from, tmp_path):
    settings = settings_from(kafka="", close_grace="", webhook_url="", mail_bafin="", api_token="")
    assert (settings.kafka, settings.close_grace, settings.api_token) == (None, 60, None)
    assert [channel.name for channel in configured_channels(settings, tmp_path)] == ["folder"]


def test_recipients_are_separated_by_commas_and_mail_is_encrypted_by_default(settings_from):
    settings = settings_from(**MAIL, mail_internal="x@coop.example, y@coop.example,")
    assert settings.mail_internal == ("x@coop.example", "y@coop.example")
    assert settings.smtp_security == "starttls"


def test_chats_and_oauth_are_set_up_and_their_credentials_count_as_secrets(settings_from, tmp_path):
    chats = {"teams_url": "https://teams.test/hush", "slack_url": "https://slack.test/hush"}
    settings = settings_from(**OAUTH, **chats, smtp_username="mailbox@coop.example")
    assert [channel.name for channel in configured_channels(settings, tmp_path)][-2:] == ["teams", "slack"]
    assert {"hush-client", *chats.values()} <= set(settings.secrets())


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"mail_bafin": "b@bafin.example"}, "SOLVWATCH_MAIL_BAFIN is set, but SOLVWATCH_SMTP_HOST is not"),
        ({"smtp_host": "127.0.0.1"}, "SMTP_SENDER is not.*names a recipient"),
        ({"webhook_secret": "hush"}, "SOLVWATCH_WEBHOOK_URL is not"),
        ({"webhook_url": "hooks.example/hush"}, "SOLVWATCH_WEBHOOK_URL: expected a URL"),
        ({"redis": "hush@localhost"}, "SOLVWATCH_REDIS: expected a URL"),
        ({"kafka": "localhost"}, "SOLVWATCH_KAFKA: expected host:port"),
        ({"close_grace": "-1"}, "SOLVWATCH_CLOSE_GRACE"),
        ({"close_grace": "nan"}, "SOLVWATCH_CLOSE_GRACE"),
        ({"log_level": "loud"}, "SOLVWATCH_LOG_LEVEL"),
        ({"api_token": "hush hush"}, "SOLVWATCH_API_TOKEN"),
        ({"api_token_file": "hush"}, "SOLVWATCH_API_TOKEN_FILE: cannot read"),
        ({"api_token_file": __file__}, "SOLVWATCH_API_TOKEN_FILE: .* on one line"),
        ({"api_token": "hush", "api_token_file": __file__}, "not both"),
        ({"kafka_password": "hush"}, "KAFKA_PASSWORD is set, but SOLVWATCH_KAFKA_SECURITY is PLAINTEXT"),
        ({"kafka": "localhost:9092", "kafka_security": "sasl_ssl"}, "KAFKA_USERNAME is not set"),
        ({"redis": "redis://:hush@localhost", "redis_ca_file": __file__}, "rediss://"),
        ({"lag_limit": "0"}, "SOLVWATCH_LAG_LIMIT"),
        (MAIL | {"smtp_password": "hush"}, "SOLVWATCH_SMTP_USERNAME is not"),
        (MAIL | {"mail_internal": "x@coop.example;y@coop.example"}, "SOLVWATCH_MAIL_INTERNAL"),
        (MAIL | {"smtp_ca_file": __file__}, "SOLVWATCH_SMTP_CA_FILE"),
        ({"webhook_url": "http://127.0.0.1/hush", "webhook_ca_file": __file__}, "SOLVWATCH_WEBHOOK_CA_FILE"),
        ({"teams_url": "hush"}, "SOLVWATCH_TEAMS_URL: expected a URL"),
        (MAIL | {"smtp_oauth_client_secret": "hush"}, "SOLVWATCH_SMTP_OAUTH_TOKEN_URL is not"),
        (OAUTH | {"smtp_oauth_token_url": "http://login.test/hush"}, "OAUTH_TOKEN_URL: .* https://"),
        (OAUTH | {"smtp_username": "a", "smtp_password": "hush"}, "a password or OAuth 2, not both"),
    ],
)
def test_a_bad_setting_is_refused_by_name_without_quoting_a_secret(
    settings_from, tmp_path, variables, message
):
    with pytest.raises(Refused, match=message) as refusal:
        configured_channels(settings_from(**variables), tmp_path)
    assert "hush" not in str(refusal.value)


def test_a_secret_that_a_library_logs_is_blanked():
    script = """
import logging
from solvwatch.basics.logs import configure_logs
from solvwatch.settings import Settings
configure_logs("info", Settings().secrets())
logging.getLogger("library").error("cannot use %s", "hush-1", exc_info=ValueError("hush-2"))
"""
    variables = environment(api_token="hush-1", redis="redis://:hush-2@127.0.0.1/0")
    run = subprocess.run([sys.executable, "-c", script], env=variables, capture_output=True, text=True)
    entry = json.loads(run.stderr)
    assert (entry["event"], entry["exception"]) == ("cannot use [secret]", "ValueError: [secret]")
