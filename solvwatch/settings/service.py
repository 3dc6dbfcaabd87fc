"""What `serve` and the commands that call it are told."""

from pathlib import Path
from typing import Self

from pydantic import Field, FilePath, SecretStr, model_validator

from solvwatch.settings.environment import PREFIX, Environment
from solvwatch.settings.servers import ServerSettings
from solvwatch.settings.values import LogLevel, Mailbox, Recipients, Seconds, SecretUrl, SmtpSecurity, Token


class AccessSettings(Environment):
    """What the service and the commands that call it both need."""

    api_token: Token | None = None


class Settings(AccessSettings, ServerSettings):
    tokens_file: Path | None = None
    history_days: int = Field(default=45, ge=0, le=36_500)
    close_grace: float = Field(default=60, ge=0, le=86_400, allow_inf_nan=False)
    hold_seconds: float = Field(default=86_400, ge=0, le=30 * 86_400, allow_inf_nan=False)
    two_person_release: bool = False
    release_reminder: Seconds = 900
    release_escalation: Seconds = 3600
    lag_limit: Seconds = 300
    close_overdue: Seconds = 900
    delivery_overdue: Seconds = 900
    clock_settling: Seconds = 3600
    filing_reminder: Seconds = 86_400
    ecb_poll: bool = False
    ecb_url: SecretUrl | None = None
    ecb_interval: Seconds = 900
    log_level: LogLevel = "info"
    webhook_url: SecretUrl | None = None
    webhook_secret: SecretStr | None = None
    webhook_ca_file: FilePath | None = None
    teams_url: SecretUrl | None = None
    slack_url: SecretUrl | None = None
    smtp_host: str | None = None
    smtp_port: int | None = Field(default=None, ge=1, le=65_535)
    smtp_security: SmtpSecurity = "starttls"
    smtp_username: str | None = None
    smtp_password: SecretStr | None = None
    smtp_ca_file: FilePath | None = None
    smtp_oauth_token_url: SecretUrl | None = None
    smtp_oauth_client_id: str | None = None
    smtp_oauth_client_secret: SecretStr | None = None
    smtp_oauth_scope: str = "https://outlook.office365.com/.default"
    smtp_sender: Mailbox | None = None
    mail_bafin: Recipients = ()
    mail_bundesbank: Recipients = ()
    mail_internal: Recipients = ()
    mail_to_office: bool = False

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
