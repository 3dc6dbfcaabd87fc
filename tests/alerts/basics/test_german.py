import datetime as dt
from decimal import Decimal

import pytest

from alerts.basics import german


@pytest.mark.parametrize(
    ("amount", "written"),
    [
        ("0.01", "0,01 EUR"),
        ("-0.00", "0,00 EUR"),
        ("-1234.5", "-1.234,50 EUR"),
        ("0.125", "0,13 EUR"),
        ("90071992547409.93", "90.071.992.547.409,93 EUR"),
    ],
)
def test_amounts_have_points_between_thousands_and_a_decimal_comma(amount, written):
    assert german.euros(Decimal(amount)) == written


def test_a_missing_figure_is_unknown():
    assert german.euros(None) == german.percent(None) == "unbekannt"


@pytest.mark.parametrize(
    ("day", "cutoff", "written"),
    [
        ("2026-03-28", "2026-03-28T23:00Z", "24:00 Uhr MEZ"),
        ("2026-03-29", "2026-03-29T22:00Z", "24:00 Uhr MESZ"),
        ("2026-10-25", "2026-10-25T00:30Z", "02:30 Uhr MESZ"),
        ("2026-12-01", "2026-12-01T17:00:30Z", "18:00:30 Uhr MEZ"),
    ],
)
def test_a_cutoff_is_written_in_berlin_time(day, cutoff, written):
    assert german.time_on(dt.date.fromisoformat(day), dt.datetime.fromisoformat(cutoff)) == written
