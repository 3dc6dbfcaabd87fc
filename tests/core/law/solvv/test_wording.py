"""Which dates the text of December 2012 is known to be the law for."""

import pytest

from tests.support.banks import bank
from tests.support.books import Books


def said(books, date):
    return [each.message for each in books.close(date).warnings if each.code == "later_wording"]


@pytest.mark.parametrize(
    ("date", "equity_risk", "stressed_var"),
    [
        ("2007-01-02", True, True),
        ("2010-12-30", True, True),
        ("2011-12-30", True, False),
        ("2011-12-31", False, False),
        ("2012-12-31", False, False),
    ],
)
def test_an_earlier_date_is_warned_of_with_only_what_is_known_to_have_differed(
    date, equity_risk, stressed_var
):
    (message,) = said(bank(200_000, at=f"{date}T08:00:00+01:00"), date)
    assert date in message
    assert "Dezember 2012" in message.german
    assert ("4 %" in message, "stressed value at risk" in message) == (equity_risk, stressed_var)


def test_neither_a_bank_in_2013_nor_a_cooperative_is_warned():
    assert said(bank(200_000, at="2013-01-01T08:00:00+01:00"), "2013-01-01") == []
    assert said(Books(at="2010-06-30T08:00:00+01:00"), "2010-06-30") == []


def test_other_warnings_do_not_crowd_it_out(monkeypatch):
    monkeypatch.setattr("core.engine.findings.MAX_LISTED", 2)
    books = bank(200_000, at="2010-06-30T08:00:00+01:00", ordered_requirement=1)
    assert {each.code for each in books.close("2010-06-30").warnings} == {"repealed", "later_wording", "more"}
