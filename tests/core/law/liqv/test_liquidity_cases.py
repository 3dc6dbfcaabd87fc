import datetime as dt
import json

import pytest

from core.answers.explanation.answers import explain
from core.answers.explanation.models import About, Question
from core.assessment.live import LiveAssessment
from core.engine.lines import Totals
from core.events import parse_event
from core.law.liqv.form import LV1, MEANS, OBLIGATIONS, details_of
from core.law.liqv.measure import LIQUIDITY
from tests.support.cases import CASES
from tests.support.liquid_books import LiquidBooks, day_of
from tests.support.random_liquidity import RandomLiquidBooks

NOON = dt.datetime(2026, 3, 2, 12, tzinfo=dt.UTC)


@pytest.mark.parametrize("name", ["liquidity-1", "liquidity-2"])
def test_the_cases_match_in_every_cell(name):
    folder = CASES / "liquidity"
    events = [*map(parse_event, (folder / f"{name}.jsonl").read_bytes().splitlines())]
    for expected in json.loads((folder / f"{name}.expected.json").read_bytes()):
        found = LIQUIDITY.of(day_of(events, expected["date"])).model_dump(mode="json")
        assert {key: found[key] for key in expected} == expected


def test_the_totals_hold_each_detail_row_once():
    added = [*details_of(MEANS), *details_of(OBLIGATIONS)]
    assert sorted(added) == sorted(row.number for row in LV1 if row.is_detail and not row.within)


@pytest.mark.parametrize("seed", range(3))
def test_the_incremental_liquidity_equals_the_full_recompute_after_every_event(seed):
    books = RandomLiquidBooks(seed)
    live = LiveAssessment(books.entity, NOON)
    live.add(books.parsed())
    for _ in range(70):
        live.add([books.random_event()])
        assert live.totals_of(LIQUIDITY).sums == LIQUIDITY.totals(live.day).sums, books.events[-1]
    assert live.measured(LIQUIDITY) == LIQUIDITY.of(books.day("2026-03-02"))


@pytest.mark.parametrize("seed", range(3))
def test_only_the_ageing_rows_change_with_the_date(seed):
    books = RandomLiquidBooks(seed)
    for _ in range(60):
        books.random_event()
    today, later = books.day("2026-03-02"), books.day("2026-04-15")
    totals = LIQUIDITY.totals(today)
    for day, sign in ((today, -1), (later, 1)):
        totals.merge(Totals(LIQUIDITY.lines(day, LIQUIDITY.ageing(today, later.date))), sign)
    assert totals.sums == LIQUIDITY.totals(later).sums


def test_cells_sums_and_ratios_are_explained_by_their_lines():
    books = LiquidBooks(ordered_liquidity_ratio="2.5", special_liquidity_ratio="1.1")
    books.add("rent", id="flats", amount=100, next_date="2026-04-03").debt("savers", "savings_deposit", 2000)
    books.position("offer", "commitment", 100, counterparty="tenant", expected_drawdown=100)
    day = books.day()

    def explained(about, id):
        return explain(day, Question(about=about, id=id, measure="liquidity"))

    expected = {
        "100.2": 200,
        "400.1": 212,
        "400.4": 48,
        "LV2.340.3": 484,
        "shortfall": 430,
        "observation.2": 12.5,
    }
    for name, figure in expected.items():
        answer = explained(About.ROW, name)
        assert answer.value == sum(line.contribution for line in answer.lines) == figure
    assert str(explained(About.ROW, "ratio").value) == "0.47"
    assert str(explained(About.ROW, "LV2.360.1").value) == "1.1"
    (savings,) = explained(About.POSITION, "savers").lines
    assert (savings.row, savings.paragraph, savings.contribution) == ("290.1", "LiqV § 4(1) no. 3", 200)
    assert explained(About.POSITION, "provision").lines[0].reason == "no obligation: no payment falls due"
