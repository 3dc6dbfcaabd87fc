import datetime as dt
from dataclasses import replace
from decimal import Decimal
from io import BytesIO

from pypdf import PdfReader

from alerts.basics.duties import Duty
from alerts.basics.messages import Filed, Filing
from alerts.policy.notices import notice_due
from core.assessment.full import Replay
from core.basics.dates import BERLIN, ONE_DAY
from core.engine.result import Close, Institution, Restatement
from core.law.kwg.measure import THRESHOLDS
from solvwatch.reports.yearly.as_pdf import yearly_pdf
from solvwatch.reports.yearly.content import compose
from solvwatch.reports.yearly.parts import Grid
from solvwatch.reports.yearly.year import Seal, Year
from tests.support.books import Books

DAYS = [dt.date(2026, 1, 1) + ONE_DAY * each for each in range(365)]
# Own funds are 1,000,000 and a building weighs 100 %, so the ratios are 10 % and 5 %.
SOUND = Books().position("house", "property", "10000000").close()
SHORT = Books().position("house", "property", "20000000").close()
PATCHY = Books().position("house", "property", "10000000").without("operating_year").close()
LATE = Restatement(differences=[], late_events=[], late_event_count=1)


def sealed(result, day, revision=1, **more):
    cutoff = dt.datetime.combine(day + ONE_DAY, dt.time(), BERLIN)
    fields = {"date": day, "revision": revision, "cutoff": cutoff, "sealed_at": cutoff}
    fields |= {"business_day": day.weekday() < 5, "institution": Institution(name="Test eG")}
    return Close(**dict(result) | fields | {"restatement": LATE if revision > 1 else None} | more)


def year_of(closes, void=(), **more):
    revisions = {}
    for close in sorted(closes, key=lambda close: (close.date, close.revision)):
        revisions.setdefault(close.date, []).append(close)
    counting = {day: found[-1] for day, found in revisions.items() if day not in void}
    now = dt.datetime(2027, 2, 1, tzinfo=BERLIN)
    seal = Seal(7, "ab" * 32, is_current=True)
    year = Year("test-eg", 2026, now, now.date(), None, revisions, counting, None, [], [], [], [], [], seal)
    return replace(year, **more)


def lines(year):
    found = []
    for part in compose(year).parts:
        if isinstance(part, Grid):
            found += [" | ".join(row.cells) for row in part.rows]
        elif isinstance(part, str):
            found.append(part)
    return found


def pages(year):
    return [
        " ".join(page.extract_text().split()) for page in PdfReader(BytesIO(yearly_pdf(compose(year)))).pages
    ]


def test_a_whole_year_is_set_against_the_one_before():
    year = year_of([sealed(SOUND, day) for day in DAYS], year_before=sealed(SHORT, dt.date(2025, 12, 31)))
    said = lines(year)
    assert "Eigenkapital: eingehalten an 365 von 365 Tagen." in said
    assert "0140 | Adressrisiken und Abwicklungsrisiken | 800.000,00 | 1.600.000,00 | -800.000,00" in said
    assert "28.02.2026 | 1.000.000,00 | 800.000,00 | 0,00 | 0,00 | 10,00 | eingehalten" in said
    assert compose(year).cautions == {}


def test_days_without_evidence_are_never_compliant():
    closes = [sealed(PATCHY if day.month == 4 else SOUND, day) for day in DAYS if 3 <= day.month <= 5]
    year = year_of(closes, void=[dt.date(2026, 5, 31)], today=dt.date(2026, 6, 3))
    said = lines(year)
    assert "Eigenkapital: eingehalten an 61 von 153 Tagen; kein Nachweis an 92 Tagen." in said
    assert "unvollständig | 30 | 01.04. bis 30.04.2026" in said
    assert "nicht festgeschrieben | 61 | 01.01. bis 28.02.2026, 01.06. bis 02.06.2026" in said
    assert "30.04.2026 | 1.000.000,00 | 800.000,00 | unbekannt | 0,00 | 10,00 | unvollständig" in said
    assert "31.05.2026 | – | – | – | – | – | Abschluss ungültig" in said
    assert any(line.startswith("Für den 31.12.2026 gilt kein Tagesabschluss") for line in said)
    assert all("ZWISCHENSTAND · NUR TEILWEISE ÜBERWACHT" in page for page in pages(year))


def test_a_breach_that_was_restated_or_voided_still_appears():
    mended, hidden, void = DAYS[4], DAYS[5], DAYS[6]
    closes = [sealed(SHORT, day) for day in (mended, hidden, void)]
    said = lines(year_of([*closes, sealed(SOUND, mended, 2), sealed(PATCHY, hidden, 2)], void=[void]))
    assert "05.01.2026 | 1 | 600.000,00 | 5,00 | durch Berichtigung entfallen" in said
    assert "06.01.2026 | 1 | 600.000,00 | 5,00 | geltende Fassung unvollständig; nicht widerlegt" in said
    assert "07.01.2026 | 1 | 600.000,00 | 5,00 | Abschluss für ungültig erklärt" in said
    assert any("in einer früheren Fassung unterschritten an 3 Tagen" in line for line in said)
    assert any("800.000,00 | Eigenkapital: von „unterschritten“ zu „eingehalten“" in line for line in said)
    assert any("ungültigen Fassung: 5,00 %, erstmals am 05.01.2026" in line for line in said)


def test_a_year_of_daily_breaches_stays_short_and_says_what_was_not_filed():
    closes = [sealed(SHORT, day) for day in DAYS]
    notices = [notice_due(close, [], None, close.cutoff) for close in closes[:-1]]
    for place, notice in enumerate(notices[:31]):
        filing = Filing(at=notice.issued_at, by="Anna", how="post")
        notices[place] = notice.model_copy(update={"filed": Filed(bafin=filing, bundesbank=filing)})
    year = year_of(closes, notices=notices)
    said, filed = lines(year), "eingereicht 02.01. bis 01.02.2026, bis zu 1 Tag nach dem Stichtag"
    unfiled = "nicht als eingereicht vermerkt"
    assert "01.01. bis 31.12.2026 | 365 | 600.000,00 | 5,00 | unterschritten" in said
    assert f"01.01. bis 31.01.2026 | Anzeige | 31 | {filed} | {filed}" in said
    assert f"01.02. bis 30.12.2026 | Anzeige | 333 | {unfiled} | {unfiled}" in said
    assert "Geschäftstage mit Unterschreitung, aber ohne geltende Anzeige: 31.12.2026." in said
    assert len(pages(year)) <= 4


def test_liquidity_counts_only_where_it_was_sealed_without_gaps():
    def liquid(day, ratio, **more):
        figures = {"ratio": ratio, "200.1": 100 * Decimal(ratio), "400.1": 100, **more}
        return sealed(
            SOUND, day, measures={"liquidity": {name: Decimal(each) for name, each in figures.items()}}
        )

    closes = [sealed(SOUND, DAYS[0]), liquid(DAYS[1], "1.5"), liquid(DAYS[2], "2", gaps=1)]
    said = lines(year_of([*closes, liquid(DAYS[3], "0.9", shortfall=10)], today=DAYS[4]))
    assert (
        "Liquidität: eingehalten an 1 von 4 Tagen; unterschritten an einem Tag; kein Nachweis an 2 Tagen."
        in said
    )
    assert "04.01.2026 | 1 | 10,00 | 0,90 | unterschritten" in said
    assert "nicht berechnet | 1 | 01.01.2026" in said


def test_a_threshold_crossed_before_the_year_and_a_late_report_are_named():
    books = Books(kwg_thresholds=True)  # its capital is below EUR 5 million
    thresholds = THRESHOLDS.of(Replay(books.entity, books.parsed(), DAYS[-1]).close_of(DAYS[-1]))
    late = Duty(
        id="lv",
        kind="lv",
        title="LV 1",
        date=DAYS[30],
        due=dt.date(2026, 2, 20),
        state="filed",
        authorities=["bundesbank"],
        filed=Filed(bundesbank=Filing(at=dt.datetime(2026, 2, 21, tzinfo=BERLIN), by="Anna", how="post")),
        filings_taken_back=[],
    )
    said = lines(year_of([sealed(SOUND, DAYS[-1])], thresholds=thresholds, duties=[late]))
    assert any(line.startswith("Am 31.12.2026: ") and "Nr. 9" in line for line in said)
    assert "31.01.2026 | LV 1 | 20.02.2026 | Bundesbank 21.02.2026 | eingereicht, nach Fristablauf" in said


def test_a_name_stays_text_and_an_archive_that_lags_is_named():
    name = '<b>Bau</b> & <img src="logo.png"/> eG'
    close = sealed(SOUND, DAYS[0], institution=Institution(name=name))
    text = " ".join(pages(year_of([close], seal=Seal(7, "ab" * 32, is_current=False))))
    assert name in text and "Das Archiv ist im Rückstand" in text and "weder geprüft noch bestätigt" in text
