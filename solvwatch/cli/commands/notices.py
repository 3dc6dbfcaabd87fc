from collections.abc import Iterator
from typing import Annotated

import typer

from alerts.basics.deliveries import Delivery, DeliveryState
from alerts.policy.holds import why_held
from alerts.policy.release import INWARD_CHANNEL
from core.basics.dates import BERLIN
from core.basics.language import Phrase
from solvwatch.api.published import (
    PublishedBacktestNotice,
    PublishedBankNotice,
    PublishedNotice,
    describe_release,
    read_notice,
)
from solvwatch.basics.entities import entity_path
from solvwatch.cli.answers.filings import say_filings
from solvwatch.cli.answers.results import say_failed_tests
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import euros, say, say_json, say_table


def notices(
    entity: Entity = None,
    backtest: Annotated[bool, typer.Option("--backtest", help="List the back-test notices instead.")] = False,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """List the notices, and whether each authority has the letter.

    They are those of § 6, or for a bank of SolvV § 7.
    """
    client = connect(url)
    entity = client.entity(entity)
    answer = client.get(f"{entity_path(entity)}/{'backtest-notices' if backtest else 'notices'}")
    if as_json:
        say_json(answer)
    elif not answer:
        say(f"{entity} has no {'back-test ' if backtest else ''}notices.")
    elif backtest:
        for exception in map(PublishedBacktestNotice.model_validate, answer):
            _say_backtest_notice(exception)
    else:
        for notice in map(read_notice, answer):
            _say_notice(notice)


def _say_notice(notice: PublishedNotice) -> None:
    kind = f"{notice.kind} (provisional)" if notice.provisional else notice.kind
    say(f"{notice.date}  {kind}  shortfall {euros(notice.shortfall)}  {notice.id}")
    if isinstance(notice, PublishedBankNotice):
        say_failed_tests(notice.failed_tests)
    if notice.restatement:
        changed = ", ".join(each.field for each in notice.restatement.differences)
        say(f"  changed: {changed}; late events: {notice.restatement.late_event_count:,}")
    _say_deliveries(notice)


def _say_backtest_notice(notice: PublishedBacktestNotice) -> None:
    kind = f"{notice.kind} ({notice.restatement})" if notice.restatement else notice.kind
    say(f"{notice.date}  {kind}  {notice.id}")
    for each in notice.exceptions:
        say(f"  {each.label}: loss {euros(each.loss)}, limit {euros(each.limit)}")
    _say_deliveries(notice)


def _say_deliveries(notice: PublishedNotice | PublishedBacktestNotice) -> None:
    if notice.cancelled:
        say(
            "  " + Phrase("cancelled; no letter left, and none is needed: {why}", why=notice.cancelled.reason)
        )
        return
    if notice.hold and not notice.hold.ended_at:
        held = Phrase(
            "HELD for a check until {until:%Y-%m-%d %H:%M}, or until `solvwatch confirm {id}`: {why}",
            until=notice.hold.until.astimezone(BERLIN),
            id=notice.id,
            why=why_held([notice.hold]),
        )
        say("  " + held, "yellow")
    if notice.release:
        say("  " + describe_release(notice.release))
    say_filings(notice.filed)
    say_table((row for delivery in notice.deliveries for row in _rows(delivery)), align="<<<")


def _rows(delivery: Delivery) -> Iterator[tuple[str, str, str]]:
    yield "", delivery.channel, _progress(delivery)
    for receipt in delivery.recipients:
        yield "", "", f"{receipt.address}: {receipt.state}"


def _progress(delivery: Delivery) -> str:
    if delivery.state is DeliveryState.FAILED:
        following = ", another follows" if delivery.next_attempt_at else ""
        return f"attempt {delivery.attempts} FAILED{following}: {delivery.error}"
    if delivery.state is DeliveryState.REFUSED:
        return f"REFUSED for good: {delivery.error}"
    if delivery.state is DeliveryState.DELIVERED and delivery.channel == INWARD_CHANNEL:
        return Phrase("delivered (to the folder, which no authority sees)")
    return delivery.state
