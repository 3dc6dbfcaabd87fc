import datetime as dt
from decimal import Decimal

import pytest

from core.basics.errors import Refused
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.crif.layout import is_crif
from solvwatch.files.crif.margin import crif_margin
from solvwatch.files.crif.rows import read_crif
from solvwatch.files.reading.events import Reading
from solvwatch.files.sources.source import Source

DATE = dt.date(2026, 3, 2)
HEADER = "TradeID,PortfolioID,ProductClass,RiskType,AmountCurrency,Amount,AmountUSD,EndDate,IMModel"


def trade(id="t", kind="Rates", notional="1000", pv="0", end="2027-03-02", set="s", more=""):
    return "".join(
        f"\n{id},{set},{kind},{risk},USD,{amount},{amount},{end},Schedule{more}"
        for risk, amount in (("Notional", notional), ("PV", pv))
    )


def margin_of(text, currency="USD", encoding="utf-8"):
    source = Source("crif.csv", text.encode(encoding))
    assert is_crif(source)
    return crif_margin(read_crif([source], DATE, ReadOptions()).rows, DATE, currency, None)


def amounts(text, **options):
    return {s.id: (str(s.collect), str(s.post)) for s in margin_of(text, **options).netting_sets}


@pytest.mark.parametrize(
    ("kind", "end", "pct"),
    [
        ("Rates", "2026-01-01", 1),
        ("Rates", "01/03/2028", 1),
        ("Rates", "03/03/2028", 2),
        ("Rates", "20310303", 4),
        ("Credit", "2027-01-01", 2),
        ("Credit", "2029-01-01", 5),
        ("credit", "2032-01-01", 10),
        ("FX", "", 6),
        ("RatesFX", "", 6),
        ("Equity", "", 15),
        ("Commodity", "", 15),
        ("Other", "", 15),
    ],
)
def test_each_product_class_takes_its_rate_of_annex_a_on_the_absolute_notional(kind, end, pct):
    assert amounts(HEADER + trade(kind=kind, notional="-1e+02", end=end)) == {"s": (f"{pct}.00",) * 2}


@pytest.mark.parametrize(("delimiter", "encoding"), [(",", "utf-8-sig"), ("\t", "utf-16"), (";", "cp1252")])
def test_netting_sets_stay_apart_however_the_file_is_saved(delimiter, encoding):
    header = HEADER.replace("EndDate", "end_date").replace("IMModel", "im_model").upper()
    text = header + trade("a", pv="100") + trade("b", pv="-50") + trade("c", pv="-70", set="ü")
    found = amounts(text.replace(",", delimiter).replace("\n", "\r\n"), encoding=encoding)
    assert found == {"s": ("14.00", "8.00"), "ü": ("10.00", "10.00")}


def test_only_the_result_is_rounded():
    assert amounts(HEADER + trade("a", notional="0.2499") + trade("b", notional="0.2499"))["s"][0] == "0.00"


def test_simm_rows_are_passed_over_with_a_note():
    source = Source("crif.csv", (HEADER + trade() + "\nx,s,RatesFX,Risk_FX,USD,5,5,,SIMM").encode())
    crif = read_crif([source], DATE, ReadOptions())
    assert len(crif.rows) == 2
    assert "1 row(s) of SIMM" in crif.notes[0].text


def test_each_side_takes_the_regulation_that_asks_most():
    text = HEADER + ",CollectRegulations,PostRegulations"
    text += trade("a", more=',"ESA,CFTC",ESA') + trade("b", notional="3000", more=",CFTC,[]")
    (found,) = margin_of(text).netting_sets
    assert (found.collect, found.schedule_collect.regulation, found.post) == (40, "CFTC", 10)


def test_the_file_implies_the_rate_of_a_currency_that_it_holds():
    euros = "\ne,s,FX,Notional,EUR,100,125,,Schedule\ne,s,FX,PV,EUR,0,0,,Schedule"
    found = margin_of(HEADER + trade() + euros, "EUR")
    assert found.netting_sets[0].collect == Decimal(6 + 8)
    assert [warning.subject for warning in found.warnings] == ["implied_rate:EUR"]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (trade().rpartition("\n")[0], "row 2: trade .t. has no PV row"),
        ("\n" + trade().rpartition("\n")[2], "has no Notional row"),
        (trade() * 2, "row 4: repeats crif.csv, row 2"),
        (trade(end=""), "row 2, column EndDate: missing"),
        (trade(end="12/31/2027"), "does not have the day first"),
        (trade(kind="Weather"), "column ProductClass"),
        (trade(pv=""), "row 3, column Amount"),
        (trade().replace("USD,1000,1000", "CHF,1000,"), "no rate from CHF to USD"),
        ("", "no schedule rows"),
    ],
)
def test_what_is_missing_or_faulty_is_refused_by_name(rows, cause):
    with pytest.raises(Refused, match=cause):
        margin_of(HEADER + rows)


def test_a_crif_is_refused_by_name_where_events_are_expected():
    with pytest.raises(Refused, match="this is a CRIF file"):
        list(Reading([Source("x.csv", (HEADER + trade()).encode())]))
