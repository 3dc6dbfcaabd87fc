"""§ 22(6) for deposits with a German bank, which otherwise weigh 100 %."""

import pytest

from tests.support.books import Books


@pytest.mark.parametrize(
    ("terms", "weight_pct"),
    [
        ({}, 20),
        ({"on_demand": True}, 20),
        ({"on_demand": False}, 100),
        ({"on_demand": False, "notice_days": 0}, 20),
        ({"on_demand": False, "notice_days": 92}, 20),
        ({"notice_days": 93}, 100),
        ({"on_demand": True, "notice_days": 93}, 100),
        ({"notice_days": 30, "maturity_date": "2030-01-02"}, 100),
        ({"on_demand": False, "maturity_date": "2026-04-01"}, 20),
    ],
)
def test_the_term_of_a_deposit_sets_its_weight(terms, weight_pct):
    books = Books().counterparty("bank", "institution")
    assert (
        books.position("d", "deposit", 1250, counterparty="bank", **terms).close().rows["0200"] == weight_pct
    )
