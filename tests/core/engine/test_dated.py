import datetime as dt

import pytest

from core.engine.dated import Dated, Figure

RAISED = Dated(Figure(8, dt.date(2011, 12, 31), "new"), Figure(4, dt.date(2007, 1, 1), "old"))


@pytest.mark.parametrize(
    ("date", "value", "paragraph"),
    [("2006-12-31", 4, "old"), ("2011-12-30", 4, "old"), ("2011-12-31", 8, "new"), ("2030-01-01", 8, "new")],
)
def test_a_figure_holds_from_its_date_until_the_next_begins(date, value, paragraph):
    figure = RAISED.on(dt.date.fromisoformat(date))
    assert (figure.value, figure.paragraph) == (value, paragraph)
