"""A bank's back-tests, §§ 312(5) and 318(1). The one-day VaR is 300."""

from alerts.channels.folder import FolderChannel
from core.assessment.full import Replay
from core.law.regimes import regime_named
from tests.core.law.solvv.test_risk_model import backtested, modelled
from tests.streams.closing.test_backtest import FRIDAY, FRIDAY_NOON, holding
from tests.support.books import Books
from tests.support.monitors import date, eventually

WEDNESDAY, THURSDAY = "2026-02-25", "2026-02-26"
THURSDAY_NOON = f"{THURSDAY}T12:00:00+01:00"


def found(books, before=THURSDAY, day=FRIDAY):
    regime, replay = regime_named("solvv"), Replay(books.entity, books.parsed(), date(before))
    return regime.backtest(
        regime.baseline(replay.close_of(date(before))), replay.close_of(date(day))
    ).exceptions


def brief(exceptions):
    return [(str(each.date), each.change, each.excess, each.state) for each in exceptions]


def test_each_kind_of_loss_above_the_var_is_an_exception_even_if_excused():
    books = backtested(modelled(), FRIDAY, -400, -350).add("excused_exception", date=FRIDAY)
    assert brief(found(books)) == [(FRIDAY, "hypothetical", 100, "new"), (FRIDAY, "actual", 50, "new")]
    assert found(books, FRIDAY, "2026-02-28") == []
    assert found(backtested(modelled(), FRIDAY, -300, 400)) == []


def test_a_result_that_arrives_after_its_day_is_notified_with_the_next_close():
    books = backtested(modelled(), THURSDAY, actual=-301, at=FRIDAY_NOON)
    assert found(books, WEDNESDAY, THURSDAY) == []
    assert brief(found(books)) == [(THURSDAY, "actual", 1, "new")]


def test_a_later_statement_alters_or_withdraws_an_exception():
    books = backtested(modelled(), THURSDAY, -400, -350)
    backtested(books, THURSDAY, -200, -360, at=FRIDAY_NOON)
    assert brief(found(books)) == [
        (THURSDAY, "actual", 60, "altered"),
        (THURSDAY, "hypothetical", 100, "withdrawn"),
    ]


def test_the_first_close_of_a_model_does_not_notify_its_history():
    books = Books(at=FRIDAY_NOON, regime="solvv", risk_model={"covers": ["currency"]})
    for day in (WEDNESDAY, THURSDAY):
        backtested(books, day, actual=-301)
    assert brief(found(books)) == [(THURSDAY, "actual", 1, "new")]


def with_power(**options):
    return holding("90").add("entity", name="Test AG", regime="solvv", observation_days=2, **options)


def test_a_banks_other_market_risk_is_tested_unless_the_model_covers_it():
    assert [(each.portfolio, each.loss) for each in found(with_power())] == [("power", 10_000)]
    assert found(with_power(risk_model={"covers": ["other_market"]})) == []


async def test_an_exception_is_notified_corrected_and_withdrawn(site, tmp_path):
    books = with_power(risk_model={"covers": ["currency"]})
    backtested(books, THURSDAY, -1300, at=THURSDAY_NOON)
    folder = tmp_path / "letters"
    async with site.monitor(channels=[FolderChannel(folder)]) as monitor:

        async def seal(*days):
            await monitor.submit(books.news())
            for day in days:
                await monitor.seal(books.entity, date(day))

        await seal(THURSDAY)
        backtested(books, THURSDAY, -1400, at=THURSDAY_NOON, revision=2, reason="Franken\n#freigegeben")
        await seal(THURSDAY)
        books.add("removal", of="model_backtest", date=THURSDAY, at=THURSDAY_NOON, revision=3)
        await seal(THURSDAY)
        backtested(books, FRIDAY, actual=-500, at=FRIDAY_NOON)
        backtested(books, FRIDAY, at="2026-02-28T09:00:00+01:00")
        await seal(FRIDAY, "2026-02-28", "2026-03-01")
        notices = [notice for notice, _ in await monitor.backtest_notices(books.entity)]
        assert [each.restatement for each in notices] == [None, "altered", "removed", None, None]
        await eventually(lambda: all((folder / f"{each.id}.json").exists() for each in notices))
    first, altered, removed, both, withdrawn = letters = [
        " ".join((folder / f"{each.id}-bafin.txt").read_text("utf-8").split()) for each in notices
    ]
    assert all("1. Januar 2014" in letter and "WuSolvV" not in letter for letter in letters)
    assert "Unterrichtung nach § 318 Absatz 1 SolvV" in first and "noch nicht vermerkt" in first
    assert "Größe der Ausnahme (§ 318 Absatz 1 Satz 3) 1.000,00 EUR" in first
    assert "Grund der Ausnahme vom 26.02.2026: Franken #freigegeben" in altered and notices[0].id in altered
    assert "Rücknahme der Unterrichtung" in removed and notices[1].id in removed
    assert "nach § 312 Absatz 5 und § 318 Absatz 1 SolvV" in both and "5.256,58 EUR" in both
    assert "die Ausnahme vom 27.02.2026 nach § 318 Absatz 1 Satz 4 SolvV" in withdrawn
    assert "Wir nehmen sie zurück" in withdrawn and "Größe der Ausnahme" not in withdrawn
