import datetime as dt

from tests.support.books import Books, subjects


def books(prices, quantity=100, **options):
    made = Books(**{"observation_days": len(prices) - 1} | options)
    for back, price in enumerate(reversed(prices)):
        made.price("power", price, date=str(dt.date(2026, 3, 2) - dt.timedelta(days=back)))
    return made.position("p", "other_market", None, instrument="power", portfolio="energy", quantity=quantity)


def test_the_charge_is_7_5_standard_deviations_plus_the_largest_ten_day_change():
    # Changes of +300 and -100 in turn: mean 100, deviation 200, and 1,000 over the ten days.
    assert books([10, 13, 12, 15, 14, 17, 16, 19, 18, 21, 20]).row("0340") == 1500 + 1000


def test_fewer_than_ten_changes_have_no_cumulated_change():
    assert books([10, 11, 10], quantity=-100).row("0340") == 750


def test_positions_in_one_instrument_net_and_older_prices_do_not_count():
    made = books([99, 10, 11, 10], observation_days=2)
    made.position("hedge", "other_market", None, instrument="power", portfolio="energy", quantity=-60)
    assert made.row("0340") == 300


def test_a_missing_period_or_too_short_a_history_is_a_gap():
    assert subjects(books([10, 11], observation_days=None).close().gaps) == ["observation_days"]
    assert subjects(books([10, 11], observation_days=2).close().gaps) == ["portfolio:energy"]
