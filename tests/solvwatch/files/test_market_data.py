import datetime as dt
import zipfile
from decimal import Decimal

import pytest

from core.basics.errors import Refused
from solvwatch.files.common.options import DecimalMark, ReadOptions
from solvwatch.files.reading.events import read_events
from tests.support.places import ROOT

SAMPLES = ROOT.parent / "shared" / "samples"
USD = "BBEX3.D.USD.EUR.BB.AC.000"
DAILY = "Date, USD, GBP, \n27 March 2026, 1.1500, 0.86720, \n"
HISTORY = (
    "Date,USD,CYP,GBP,\n2026-03-30,1.16,N/A,0.87,\n"
    "2026-03-27,1.15,N/A,0.8672,\n2007-12-31,N/A,0.585274,N/A,\n"
)
XML = """<gesmes:Envelope xmlns:gesmes="http://www.gesmes.org/xml/2002-08-01"
 xmlns="http://www.ecb.int/vocabulary/2002-08-01/eurofxref"><Cube>
<Cube time="2026-03-27"><Cube currency="USD" rate="1.15"/><Cube currency="GBP" rate="0.8672"/></Cube>
</Cube></gesmes:Envelope>"""
GERMAN = f""""";{USD};{USD}_FLAGS
"";Euro-Referenzkurs der EZB / 1 EUR = ... USD / Vereinigte Staaten;
Dimension;Eins;
Einheit;USD;
2026-03-27;1,1500;
2026-03-28;.;Kein Wert vorhanden
"";Bemerkung: ein Hinweis, der hier endet.
"""
ENGLISH = f""",{USD},{USD}_FLAGS
,Euro reference rate / EUR 1 = USD ... / United States,
unit,USD,
unit multiplier,one,
last update,2026-03-28 15:56:50,
2026-03-27,1.1500,
2026-03-28,,
"""
OLD = ";BBK01.WT5636;BBK01.WT5636_FLAGS\n;Euro-Referenzkurs der EZB / 1 EUR = ... USD;\n2026-03-27;1,15;\n"
SDMX = (
    f"DATAFLOW;TIME_PERIOD;OBS_VALUE;BBK_ID;BBK_UNIT;BBK_UNIT_MULT\n"
    f"BBK:BBEX3(1.0);2026-03-27;1.15;{USD};USD;0\n"
)
ECB_SDMX = "KEY,FREQ,TIME_PERIOD,OBS_VALUE\nEXR.D.USD.EUR.SP00.A,D,2026-03-27,1.15\n"
PORTAL = '"DATE","TIME PERIOD","US dollar/Euro (EXR.D.USD.EUR.SP00.A)"\n"2026-03-27","27 Mar 2026","1.1500"\n'
COUNTRIES = (
    "iso3,country,previous,current\nDEU,Germany,-,-\nSGP,Singapore,1,0\nXKV,Kosovo,6,6\nNAM,Namibia,6,\n"
)
CLASSIFIED = {"DE": {}, "SG": {"oecd": 0}, "XK": {"oecd": 6}, "NA": {}}


@pytest.fixture
def read(tmp_path):
    def events(*texts, name="download", **options):
        files = [tmp_path / f"{name}-{letter}" for letter in "abcdefghij"[: len(texts)]]
        for file, text in zip(files, texts, strict=True):
            file.write_text(text, encoding="utf-8")
        return list(read_events(*files, options=ReadOptions(entity="e", **options)))

    return events


def rates(events):
    return {(str(event.date), name): str(rate) for event in events for name, rate in event.rates.items()}


def sample(name):
    if not (SAMPLES / name).exists():
        pytest.skip("the public samples are absent")
    return list(read_events(SAMPLES / name, options=ReadOptions(entity="e")))


@pytest.mark.parametrize(
    "text",
    [
        DAILY,
        DAILY.replace(" March ", "\xa0March\xa0"),
        XML,
        "Kurse\n\nDatum;usd;gbp\n27.03.2026;1,15;0,8672\n;;\n",
    ],
)
def test_a_day_of_the_ecb_reads_the_same_in_each_form(read, text):
    assert rates(read(text)) == {("2026-03-27", "USD"): "1.15", ("2026-03-27", "GBP"): "0.8672"}


@pytest.mark.parametrize(
    "text", [GERMAN, GERMAN.replace("_FLAGS", "_FLAGS;Notiz"), ENGLISH, OLD, SDMX, ECB_SDMX, PORTAL]
)
def test_a_time_series_reads_the_same_in_each_layout(read, text):
    assert rates(read(text)) == {("2026-03-27", "USD"): "1.15"}


def test_rates_take_effect_at_four_in_berlin_in_winter_and_summer_whatever_at_says(read):
    events = read(HISTORY, at=dt.datetime(2026, 1, 1, tzinfo=dt.UTC))
    assert [f"{event.at:%F %R}" for event in events] == [
        "2026-03-30 14:00",
        "2026-03-27 15:00",
        "2007-12-31 15:00",
    ]
    assert events[2].rates == {"CYP": Decimal("0.585274")}


def test_the_same_rates_from_several_files_do_not_conflict(read):
    assert rates(read(DAILY, HISTORY, XML, GERMAN, ENGLISH, SDMX)) == rates(read(HISTORY))


def test_a_zipped_history_reads_like_the_plain_one(read, tmp_path):
    with zipfile.ZipFile(tmp_path / "history.zip", "w") as archive:
        archive.writestr("eurofxref-hist.csv", HISTORY)
    assert list(read_events(tmp_path / "history.zip", options=ReadOptions(entity="e"))) == read(HISTORY)


def test_several_series_are_read_and_the_decimal_option_leaves_them_alone(read):
    text = f",{USD},{USD}_FLAGS,{USD.replace('USD', 'CZK')}\n2026-03-27,.,No value available,24.241\n"
    assert rates(read(text, decimal=DecimalMark.COMMA)) == {("2026-03-27", "CZK"): "24.241"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GERMAN.replace(USD, "BBEX3.M.USD.EUR.BB.AC.A02"), "BBEX3.M.USD.EUR.BB.AC.A02 .* not a daily euro"),
        (GERMAN.replace("USD.EUR.BB", "USD.DEM.AA"), "USD.DEM.AA.* not a daily euro"),
        (GERMAN.replace("Eins", "Tausend"), "multiplier is 'Tausend'"),
        (ENGLISH.replace("unit,USD", "unit,EUR"), "its unit is 'EUR'"),
        (OLD.replace("WT", "WU"), "BBK01.WU5636 .* not a daily euro"),
        (ECB_SDMX.replace("EXR.D", "EXR.M"), "EXR.M.USD.EUR.SP00.A is not a daily euro"),
        (ENGLISH.replace("1.1500", "1,1500"), "line 6: a flag holds a number"),
        (GERMAN.replace("2026-03-27", "2026-03"), "line 5, column A: '2026-03' is not a day"),
        (GERMAN.replace("1,1500", "."), "holds no rate"),
        (DAILY.replace("1.1500", "0"), "line 2, column USD: 0 is not a rate above zero"),
        (DAILY.replace("GBP", "QQQ"), "column C: 'QQQ' is not an ISO 4217"),
        (DAILY.replace("27 March 2026", "01/02/2026"), "day or the month first"),
        (HISTORY + "2007-12-28,1.4", "line 5: the row has fewer cells"),
        ("Date;USD;GBP;CZK\n2026-03-27;1,15;0,86;24.241\n", "column CZK: '24.241'"),
        (XML.replace("0.8672", "x"), "line 3, column GBP: 'x'"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + XML, "document type"),
        (COUNTRIES.replace("1,0", "1,8"), "line 3, column D: '8' is not a category"),
        (COUNTRIES.replace("DEU", "QQQ"), "line 2, column A: 'QQQ'"),
        (COUNTRIES + "TUR,Turkey,5", "line 6: the row's cells"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place_and_cause(read, text, cause):
    with pytest.raises(Refused, match=cause):
        read(text)


def test_a_dash_or_a_blank_is_unclassified_and_zero_is_a_category(read):
    assert {event.id: event.classifications for event in read(COUNTRIES)} == CLASSIFIED


def test_the_oecds_own_layout_gives_the_current_category(read):
    (event,) = read(
        "nb;Country Code ISO Alpha 3;Country Name (1);Classification;;Notes\n"
        ";;;Previous;Current Prevailing;\n1;ARM;Armenia;6;5;\n(1) A footnote.;;;;;\n"
    )
    assert (event.id, event.classifications) == ("AM", {"oecd": 5})


@pytest.mark.parametrize(
    ("title", "name", "at", "expected"),
    [
        (
            "Valid as of: 30 January 2026\n",
            "2025-10-17",
            dt.datetime(2026, 2, 2, 8, tzinfo=dt.UTC),
            "2026-02-02 08:00",
        ),
        ("Valid as of: 30 January 2026\n", "2025-10-17", None, "2026-01-29 23:00"),
        ("", "oecd_2025-10-17", None, "2025-10-16 22:00"),
        ("", "oecd_2026", None, "1998-12-31 23:00"),
    ],
)
def test_a_country_list_counts_from_at_or_its_title_or_its_name_or_always(read, title, name, at, expected):
    assert {f"{event.at:%F %R}" for event in read(title + COUNTRIES, name=name, at=at)} == {expected}


def test_the_published_history_agrees_with_the_other_published_files():
    history = rates(sample("eurofxref-hist.zip"))
    assert history["1999-01-04", "TRL"] == "372274"
    for name, count in [("eurofxref.csv", 29), ("eurofxref-daily.xml", 30), ("bundesbank_usd_de.csv", 5964)]:
        found = rates(sample(name))
        assert len(found) == count
        assert found.items() <= history.items()


def test_the_published_country_list_is_read_whole():
    found = {event.id: event.classifications for event in sample("oecd_country_risk_2026-01-30.csv")}
    assert (len(found), found["DE"], found["SG"], found["AM"]) == (201, {}, {"oecd": 0}, {"oecd": 5})


SDMX_BUNDESBANK = (
    "DATAFLOW;BBK_STD_FREQ;BBK_STD_CURRENCY;BBK_ERX_PARTNER_CURRENCY;BBK_ERX_SERIES_TYPE;BBK_ERX_RATE_TYPE;"
    "BBK_ERX_SUFFIX;TIME_PERIOD;OBS_VALUE\nBBK:BBEX3(1.0);D;USD;EUR;BB;AC;000;2026-03-30;1.25\n"
)
SDMX_ECB = "FREQ,CURRENCY,CURRENCY_DENOM,EXR_TYPE,EXR_SUFFIX,TIME_PERIOD,OBS_VALUE"
PORTAL = '"DATE","TIME PERIOD","US dollar/Euro (EXR.D.USD.EUR.SP00.A)"'


@pytest.mark.parametrize(
    "text",
    [
        SDMX_BUNDESBANK,
        SDMX_BUNDESBANK.replace(";000;", ";0;").replace("1.25", "1,25"),
        SDMX_BUNDESBANK * 2,
        f"STRUCTURE,STRUCTURE_ID,{SDMX_ECB}\ndataflow,ECB:EXR(1.0),D,USD,EUR,SP00,A,2026-03-30,1.25\n",
        SDMX_ECB.replace(",", ": Label,")
        + "\nD: Daily,USD: US dollar,EUR: Euro,SP00: Spot,A: Avg,2026-03-30,1.25",
        f'{PORTAL}\n"2026-03-30","30 Mar 2026","1.25"\n"2026-04-03","03 Apr 2026"\n',
        f'{PORTAL},"OBS.STATUS"\n"2026-03-30","30 Mar 2026","1.25","Normal value (A)"\n',
        '"DATE","TIME PERIOD","OBS.VALUE","SERIES KEY"\n'
        '"2026-03-30","30 Mar 2026","1.25","EXR.D.USD.EUR.SP00.A"',
        "Data Source in SDW: x\n,EXR.D.USD.EUR.SP00.A\nPeriod\\Unit:,[US dollar ]\n2026-03-30,1.25\n",
        f'{PORTAL},"Bemerkung"\n"2026-03-30","30 Mar 2026","1.25","geprüft"\n',
        "Date,USD,,Remarks\n2026-03-30,1.25,,checked\n",
    ],
    ids=range(11),
)
def test_every_layout_of_a_series_gives_the_same_rate(read, text):
    [event] = read(text)
    assert (str(event.date), event.rates) == ("2026-03-30", {"USD": Decimal("1.25")})


def test_joined_downloads_keep_their_currencies_and_a_monthly_series_is_named(read):
    dollars = f'{PORTAL}\n"2026-03-30","30 Mar 2026","1.25"\n'
    events = read(dollars + dollars.replace("USD", "CHF").replace("1.25", "0.95"))
    assert [event.rates for event in events] == [{"USD": Decimal("1.25")}, {"CHF": Decimal("0.95")}]
    with pytest.raises(Refused, match=r"BBEX3\.M\.USD.* not a daily"):
        read(SDMX_BUNDESBANK.replace(";D;", ";M;"))
