"""1,000 units priced 100, 102, 100 change by +2,000 and -2,000. The standard deviation is 2,000 and the
charge 7.5 × 2,000 = 15,000, so the limit of § 67(5) is 15,000 / √10 = 4,743.4164…
"""

import pytest

from alerts.channels.folder import FolderChannel
from core.assessment.full import Replay
from core.law.wusolvv.calculation import REGIME
from tests.support.books import Books, euros
from tests.support.monitors import date, eventually

ENTITY = "test-eg"
FRIDAY, FRIDAY_NOON = "2026-02-27", "2026-02-27T12:00:00+01:00"


def holding(price, currency="EUR", observation_days=2):
    books = Books(observation_days=observation_days)
    books.position("p", "other_market", "0", portfolio="power", instrument="base", quantity="1000")
    for day, earlier in ((24, "100"), (25, "102"), (26, "100")):
        books.price("base", earlier, f"2026-02-{day}", currency=currency)
    return books.price("base", price, FRIDAY, at=FRIDAY_NOON, currency=currency)


def outcome(books, before="2026-02-26", day=FRIDAY):
    replay = Replay(ENTITY, books.parsed(), date(before))
    return REGIME.backtest(REGIME.baseline(replay.close_of(date(before))), replay.close_of(date(day)))


@pytest.mark.parametrize(("price", "count"), [("95.2565836", 0), ("95.2565835", 1), ("150", 0)])
def test_only_a_loss_above_the_unrounded_limit_is_an_exception(price, count):
    assert len(outcome(holding(price)).exceptions) == count


def test_yesterdays_holdings_count_even_if_they_were_sold_today():
    (found,) = outcome(holding("90").add("removal", of="position", id="p", at=FRIDAY_NOON)).exceptions
    assert (found.previous_value, found.value, found.loss) == (100_000, 90_000, 10_000)
    assert (found.previous_charge, found.limit, found.excess) == (15_000, euros("4743.42"), euros("5256.58"))


def test_each_value_is_converted_at_its_own_days_rate_and_a_rate_alone_starts_no_test():
    books = holding("100", "USD").rates("2026-02-26", USD="1").rates(FRIDAY, USD="1.25")
    assert [found.loss for found in outcome(books).exceptions] == [20_000]
    assert outcome(books.rates("2026-02-28", USD="2"), FRIDAY, "2026-02-28").exceptions == []


def test_a_portfolio_without_a_charge_is_listed_as_untested():
    found = outcome(holding("1", observation_days=3))
    assert (found.exceptions, found.untested) == ([], ["power"])


async def test_an_exception_is_notified_once_and_each_restatement_says_what_it_did(site, tmp_path):
    books = holding("90").position("houses", "property", "20000000")
    async with site.monitor(channels=[FolderChannel(tmp_path / "letters")]) as monitor:
        await monitor.submit(books.news())
        for day in (FRIDAY, "2026-02-28", "2026-03-01", FRIDAY):
            await monitor.seal(ENTITY, date(day))
        assert [notice.kind for notice, _ in await monitor.notices(ENTITY)] == ["breach"]
        assert len(await monitor.backtest_notices(ENTITY)) == 1
        for revision, price in enumerate(("91", "99", "80"), 1):
            await monitor.submit(books.price("base", price, FRIDAY, at=FRIDAY_NOON, revision=revision).news())
            await monitor.seal(ENTITY, date(FRIDAY))
        notices = [notice for notice, _ in await monitor.backtest_notices(ENTITY)]
        assert [(each.restatement, [found.loss for found in each.exceptions]) for each in notices] == [
            (None, [10_000]),
            ("altered", [9_000]),
            ("removed", []),
            ("added", [20_000]),
        ]
        await eventually((tmp_path / "letters" / f"{notices[-1].id}.json").exists)
    first, altered, removed, added = (
        " ".join((tmp_path / "letters" / f"{each.id}-bundesbank.txt").read_text("utf-8").split())
        for each in notices
    )
    assert "base von 100,00 EUR auf 90,00 EUR (Wertänderung -10.000,00 EUR)" in first
    assert "Überschreitung der Grenze 5.256,58 EUR" in first
    assert "Ergänzende Angaben des Vorstands" in first
    assert "Berichtigung der Unterrichtung" in altered and notices[0].id in altered
    assert "keine Ausnahme" in removed
    assert "an unserer Rücknahme" in added
