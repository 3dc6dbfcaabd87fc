"""The shapes of `alerts.basics.messages.published`, for the API's documentation and its callers."""

import datetime as dt
from decimal import Decimal
from typing import Any

from pydantic import ConfigDict

from alerts.basics.deliveries import Delivery
from alerts.basics.messages import (
    BacktestFacts,
    Cancellation,
    EarlierNotice,
    Filed,
    Hold,
    InternalAlert,
    NoticeState,
    Release,
    ReleaseState,
    ShortfallKind,
    TakenBack,
)
from core.basics.language import Phrase
from core.engine.result import CapitalTest, Institution, Restatement, Value


class PublishedNotice(Value):
    """A § 6 notice. The webhook and the alerts topic get the same object."""

    model_config = ConfigDict(extra="allow")

    id: str
    entity: str
    date: dt.date
    kind: ShortfallKind
    shortfall: Decimal
    provisional: bool
    revision: int
    issued_at: dt.datetime
    refers_to: EarlierNotice | None
    replaces: str | None = None
    state: NoticeState = NoticeState.ISSUED
    release: Release | None
    hold: Hold | None = None
    cancelled: Cancellation | None = None
    filed: Filed = Filed()
    filings_taken_back: list[TakenBack] = []  # noqa: RUF012
    measures: str | None = None
    together: list[str] = []  # noqa: RUF012
    institution: Institution
    cutoff: dt.datetime
    own_funds: Decimal | None
    requirement: Decimal
    ratio_pct: Decimal | None
    restatement: Restatement | None
    """What the close changed against its revision before, and why."""
    deliveries: list[Delivery]


class PublishedBankNotice(PublishedNotice):
    """A notice under SolvV § 7."""

    failed_tests: list[CapitalTest]
    """Their shortfalls add up to `shortfall`."""


def read_notice(fields: dict[str, Any]) -> PublishedBankNotice | PublishedNotice:
    return (PublishedBankNotice if "failed_tests" in fields else PublishedNotice).model_validate(fields)


class PublishedBacktestNotice(BacktestFacts):
    """A § 67(5) notice. The webhook and the alerts topic get the same object."""

    model_config = ConfigDict(extra="allow")

    institution: Institution
    cutoff: dt.datetime
    close_restatement: Restatement | None
    deliveries: list[Delivery]


class PublishedAlert(InternalAlert):
    """An early warning for the institution's own people, never for an authority."""

    model_config = ConfigDict(extra="allow")

    deliveries: list[Delivery]


def describe_release(release: Release) -> str:
    names = Phrase.joined(Phrase(" and "), (each.by for each in release.signatures))
    if release.state is ReleaseState.RELEASED:
        return Phrase("released by {names}", names=names)
    return (
        Phrase("released by {names}, WAITING for a second person", names=names)
        if names
        else Phrase("WAITING for release by two people")
    )
