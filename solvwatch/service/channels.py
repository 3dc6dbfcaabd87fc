"""The channels that the settings ask for. The monitor adds the Kafka topic itself."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from pydantic import SecretStr, ValidationError

from alerts.channels import Channel
from alerts.channels.chat import slack_channel, teams_channel
from alerts.channels.folder import FolderChannel
from alerts.channels.http import trusting
from alerts.channels.mail import SmtpServer, all_mail_channels
from alerts.channels.oauth import OAuthClient
from alerts.channels.webhook import WebhookChannel
from core.basics.errors import Refused
from solvwatch.settings import Settings, refusal_of, revealed

_USUAL_SMTP_PORT = {"starttls": 587, "tls": 465, "none": 25}


def configured_channels(settings: Settings, notices_folder: Path) -> list[Channel]:
    try:
        trusting(settings.webhook_ca_file)
    except OSError:
        raise Refused("SOLVWATCH_WEBHOOK_CA_FILE: expected a readable file of PEM certificates") from None
    webhook = partial(
        WebhookChannel, secret=revealed(settings.webhook_secret), ca_file=settings.webhook_ca_file
    )
    return [
        FolderChannel(notices_folder),
        *_posting(webhook, settings.webhook_url, "SOLVWATCH_WEBHOOK_URL"),
        *_mail(settings),
        *_posting(teams_channel, settings.teams_url, "SOLVWATCH_TEAMS_URL"),
        *_posting(slack_channel, settings.slack_url, "SOLVWATCH_SLACK_URL"),
    ]


def _posting(channel_to: Callable[[str], Channel], url: SecretStr | None, variable: str) -> list[Channel]:
    try:
        return [channel_to(url.get_secret_value())] if url else []
    except ValueError as error:
        raise Refused(f"{variable}: {error}") from None


def _oauth(settings: Settings) -> OAuthClient | None:
    if not (settings.smtp_oauth_token_url and settings.smtp_oauth_client_secret):
        return None
    try:
        return OAuthClient(
            token_url=settings.smtp_oauth_token_url.get_secret_value(),
            client_id=settings.smtp_oauth_client_id or "",
            client_secret=settings.smtp_oauth_client_secret,
            scope=settings.smtp_oauth_scope,
        )
    except ValidationError as invalid:
        raise refusal_of(invalid, field_prefix="smtp_oauth_") from None


def _mail(settings: Settings) -> list[Channel]:
    if settings.smtp_host is None or settings.smtp_sender is None:
        return []
    oauth = _oauth(settings)
    try:
        server = SmtpServer(
            host=settings.smtp_host,
            port=settings.smtp_port or _USUAL_SMTP_PORT[settings.smtp_security],
            security=settings.smtp_security,
            sender=settings.smtp_sender,
            username=settings.smtp_username,
            password=settings.smtp_password,
            ca_file=settings.smtp_ca_file,
            oauth=oauth,
        )
        recipients = settings.mail_bafin, settings.mail_bundesbank, settings.mail_internal
        return [*all_mail_channels(server, *recipients)]
    except ValidationError as invalid:
        raise refusal_of(invalid, field_prefix="smtp_") from None
    except OSError:
        raise Refused("SOLVWATCH_SMTP_CA_FILE: expected a readable file of PEM certificates") from None
    except ValueError as error:
        raise Refused(f"SOLVWATCH_MAIL_*: {error}") from None
