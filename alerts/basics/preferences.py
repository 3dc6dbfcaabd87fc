"""What an entity sets for itself: who gets its mail, and when it wants to be warned."""

import datetime as dt
from decimal import Decimal

from core.engine.result import Value


class Preferences(Value):
    """Null stands for the monitor's variable of the same name."""

    mail_bafin: list[str] | None = None
    mail_bundesbank: list[str] | None = None
    mail_internal: list[str] | None = None
    mail_to_office: bool | None = None
    warning_levels_pct: list[Decimal] = []  # noqa: RUF012

    @property
    def recipients(self) -> dict[str, list[str]]:
        """By the name of the channel."""
        own = {
            "mail-bafin": self.mail_bafin,
            "mail-bundesbank": self.mail_bundesbank,
            "mail-internal": self.mail_internal,
        }
        return {channel: addresses for channel, addresses in own.items() if addresses is not None}


class PreferenceChange(Value):
    number: int
    by: str | None
    at: dt.datetime
    preferences: Preferences
    """All of them, as they stood after the change."""
