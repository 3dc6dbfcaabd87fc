"""What `serve` and the commands that call it are told."""

from pathlib import Path
from typing import Self

from pydantic import Field, FilePath, SecretStr, model_validator

from solvwatch.settings.environment import PREFIX, Environment
from solvwatch.settings.servers import ServerSettings
from solvwatch.settings.values import LogLevel, Mailbox, Recipients, Seconds, SecretUrl, SmtpSecurity, Token


class AccessSettings(Environment):
    """What the service and the commands that call it both need."""

    api_token: Token | None = Field(
        default=None, description="One unnamed token that reads and writes all entities."
    )


class Settings(AccessSettings, ServerSettings):
    tokens_file: Path | None = Field(default=None, description="The file of named tokens.")
    history_days: int = Field(
        default=45,
        ge=0,
        le=36_500,
        description="Older history is held by the archive alone; 0 keeps all of it in Redis.",
    )
    close_grace: float = Field(
        default=60,
        ge=0,
        le=86_400,
        allow_inf_nan=False,
        description="Seconds from the cut-off to the seal, for events still on their way; at most 86,400.",
    )
    hold_seconds: float = Field(
        default=86_400,
        ge=0,
        le=30 * 86_400,
        allow_inf_nan=False,
        description="Seconds until a held notice leaves by itself; 0 holds nothing.",
    )
    two_person_release: bool = Field(
        default=False,
        description="A notice leaves for the authorities only once two people have released it. Needs two "
        "named tokens with the role `release`.",
    )
    release_reminder: Seconds = Field(
        default=900, description="Seconds that a notice waits for release before a reminder."
    )
    release_escalation: Seconds = Field(
        default=3600, description="Seconds that it waits before the escalation."
    )
    lag_limit: Seconds = Field(default=300, description="Seconds of lag behind the topic before an alert.")
    close_overdue: Seconds = Field(
        default=900, description="Seconds after the grace period before an unsealed day raises an alert."
    )
    delivery_overdue: Seconds = Field(
        default=900, description="Seconds before an undelivered notice raises an alert."
    )
    clock_settling: Seconds = Field(
        default=3600, description="Seconds that a clock in doubt must run on before it is believed."
    )
    filing_reminder: Seconds = Field(
        default=86_400, description="Seconds between two reminders of an unfiled notice."
    )
    ecb_poll: bool = Field(default=False, description="Fetch the ECB's reference rates for every entity.")
    ecb_url: SecretUrl | None = Field(
        default=None, description="Another address than that of the ECB's daily XML file, such as a mirror."
    )
    ecb_interval: Seconds = Field(default=900, description="Seconds between two fetches.")
    log_level: LogLevel = Field(default="info", description="The least level that is logged.")
    webhook_url: SecretUrl | None = Field(default=None, description="Gets each notice and alert as JSON.")
    webhook_secret: SecretStr | None = Field(
        default=None, description="The key of the webhook's HMAC signature."
    )
    webhook_ca_file: FilePath | None = Field(
        default=None, description="PEM certificates to verify the webhook against; by default the system's."
    )
    teams_url: SecretUrl | None = Field(
        default=None, description="A Teams workflow that gets each internal alert."
    )
    slack_url: SecretUrl | None = Field(
        default=None, description="A Slack webhook that gets each internal alert."
    )
    smtp_host: str | None = Field(
        default=None, description="The mail server; needs a sender and at least one recipient."
    )
    smtp_port: int | None = Field(
        default=None,
        ge=1,
        le=65_535,
        description="By default 587 for `starttls`, 465 for `tls` and 25 for `none`.",
    )
    smtp_security: SmtpSecurity = Field(default="starttls", description="How the mail server is reached.")
    smtp_username: str | None = Field(default=None, description="Needs the password, or OAuth 2.")
    smtp_password: SecretStr | None = Field(default=None, description="Needs the username.")
    smtp_ca_file: FilePath | None = Field(
        default=None,
        description="PEM certificates to verify the mail server against; by default the system's.",
    )
    smtp_oauth_token_url: SecretUrl | None = Field(
        default=None, description="For OAuth 2 in place of the password; needs the client's id and secret."
    )
    smtp_oauth_client_id: str | None = Field(default=None, description="The OAuth 2 client's id.")
    smtp_oauth_client_secret: SecretStr | None = Field(
        default=None, description="The OAuth 2 client's secret."
    )
    smtp_oauth_scope: str = Field(
        default="https://outlook.office365.com/.default", description="The scope of the token."
    )
    smtp_sender: Mailbox | None = Field(default=None, description="The From address.")
    mail_bafin: Recipients = Field(
        default=(), description="Recipients of BaFin's letter, separated by commas."
    )
    mail_bundesbank: Recipients = Field(
        default=(), description="Recipients of the Bundesbank's letter, separated by commas."
    )
    mail_internal: Recipients = Field(
        default=(), description="Recipients of the internal alerts, separated by commas."
    )
    mail_to_office: bool = Field(
        default=False,
        description="The letters' recipients are the board's office, so mail files nothing. An entity can "
        "set this and its recipients for itself.",
    )

    @model_validator(mode="after")
    def _refuse_half_a_channel(self) -> Self:
        """A channel that is half set up would look configured and deliver nothing."""
        needs = [
            ("webhook_secret", "webhook_url"),
            ("mail_bafin", "smtp_host"),
            ("mail_bundesbank", "smtp_host"),
            ("mail_internal", "smtp_host"),
            ("smtp_host", "smtp_sender"),
            ("smtp_username", "smtp_host"),
            *([] if self.smtp_oauth_token_url else [("smtp_username", "smtp_password")]),
            ("smtp_password", "smtp_username"),
            ("smtp_oauth_token_url", "smtp_host"),
            ("smtp_oauth_token_url", "smtp_oauth_client_id"),
            ("smtp_oauth_token_url", "smtp_oauth_client_secret"),
            ("smtp_oauth_client_id", "smtp_oauth_token_url"),
            ("smtp_oauth_client_secret", "smtp_oauth_token_url"),
        ]
        faults = self._lacking(needs)
        if self.smtp_host and not (self.mail_bafin or self.mail_bundesbank or self.mail_internal):
            faults.append(f"{PREFIX}SMTP_HOST is set, but no {PREFIX}MAIL_* variable names a recipient")
        if faults:
            raise ValueError("; ".join(faults))
        return self
