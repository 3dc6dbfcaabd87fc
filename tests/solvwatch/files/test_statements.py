"""Statements and fills over several files and several sends."""

import io
import zipfile
from decimal import Decimal
from itertools import permutations
from types import SimpleNamespace

import pytest

from core.basics.errors import Refused
from core.book.book import Book
from core.events import Intake
from solvwatch.files.common.standing import standing_in
from solvwatch.files.reading.events import Reading
from solvwatch.files.sources.source import Source
from tests.solvwatch.files.bank_files import options, sample, standing
from tests.solvwatch.files.test_fix import message

IBAN = "DE89370400440532013000"  # the example of ISO 13616's registry
OTHER = "DE02120300000000202051"


class Sends:
    """A book that takes one send after another."""

    def __init__(self, mapping=""):
        self.mapping, self.book, self.intake, self.events = mapping, Book(), Intake(), []

    def entities(self):
        return ["e"]

    def standing(self, entity, about, ids):
        return standing_in(SimpleNamespace(book=self.book), about, ids)

    def send(self, *contents):
        raw = [each.encode() if isinstance(each, str) else each for each in contents]
        reading = Reading([Source(f"f{n}", each) for n, each in enumerate(raw)], options(self.mapping), self)
        self.new = [event for event in list(reading.events()) if self.intake.admit(event)]
        self.book.apply(self.new)
        self.events += self.new
        self.notes = "\n".join(map(str, reading.notes))
        return self

    @property
    def amounts(self):
        return {id: position.amount for id, position in standing(self.events, "position").items()}

    @property
    def quantities(self):
        return {id: trade.quantity for id, trade in standing(self.events, "trade").items()}


def camt(
    opening, closing, number=IBAN, sequence=None, hour=22, day=31, bank="TESTDEFF", kind=53, code="CLBD"
):
    body, part = {52: ("AcctRpt", "Rpt"), 53: ("Stmt", "Stmt"), 54: ("DbtCdtNtfctn", "Ntfctn")}[kind]
    balances = "".join(
        f'<Bal><Tp><CdOrPrtry><Cd>{type}</Cd></CdOrPrtry></Tp><Amt Ccy="EUR">{amount}</Amt>'
        f"<CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2026-03-{day}</Dt></Dt></Bal>"
        for type, amount in (("OPBD", opening), (code, closing))
        if amount is not None
    )
    account = f"<IBAN>{number}</IBAN>" if number[0].isalpha() else f"<Othr><Id>{number}</Id></Othr>"
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.0{kind}.001.08"><BkToCstmr{body}><{part}>
{f"<ElctrncSeqNb>{sequence}</ElctrncSeqNb>" if sequence else ""}
<CreDtTm>2026-03-{day}T{hour}:00:00+02:00</CreDtTm>
<Acct><Id>{account}</Id><Svcr><FinInstnId><BICFI>{bank}</BICFI></FinInstnId></Svcr></Acct>
{balances}</{part}></BkToCstmr{body}></Document>
"""


def mt940(opening, closing, count="0", number="37040044/532013000", day=31, marks="FF"):
    return (
        f":20:STARTUMS\r\n:25:{number}\r\n:28C:{count}\r\n:60{marks[0]}:C2603{day}EUR{opening},\r\n"
        f":62{marks[1]}:C2603{day}EUR{closing},\r\n-\r\n"
    )


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


DAYS = {
    "chain": [camt(1, 2), camt(2, 3), camt(3, 9)],
    "chain against time": [camt(1, 2, hour=23), camt(2, 3, hour=21), camt(3, 9, hour=20)],
    "sequence against time": [camt(None, 2, sequence=9, hour=23), camt(None, 9, sequence=10)],
    "chain through one balance twice": [mt940(1, 2), mt940(2, 1), mt940(1, 9)],
    "back to the day before": [mt940(1, 9, day=30), mt940(9, 2), mt940(2, 9)],
    "pages": [mt940(1, 2, "7/1", marks="FM"), mt940(2, 9, "7/2", marks="MF")],
    "two formats": [camt(1, 2, sequence=70), mt940(2, 9, "3")],
    "reissue": [camt(9, 2, hour=20), camt(9, 9, hour=21)],
    "report and statement": [camt(1, 2, kind=52, hour=23), camt(1, 9)],
}


@pytest.mark.parametrize("files", DAYS.values(), ids=DAYS)
def test_the_latest_statement_counts_in_any_order(files):
    for order in permutations(files):
        sends = Sends().send(*order)
        assert (sends.amounts, sends.notes) == ({IBAN: 9}, "")
        assert not sends.send(*files).new


@pytest.mark.parametrize(
    "files",
    [
        [camt(1, 2, sequence=9, hour=23), camt(2, 3, sequence=10), camt(3, 9, sequence=11, hour=21)],
        [mt940(1, 2, "9/1"), mt940(2, 9, "10/1")],
    ],
    ids=["camt", "MT940"],
)
def test_sequence_numbers_decide_across_sends_and_sending_again_changes_nothing(files):
    for order in permutations(files):
        sends = Sends()
        for file in (*order, *order):
            sends.send(file)
        assert sends.amounts == {IBAN: 9}


def test_a_statement_that_follows_the_held_balance_replaces_it_and_doubt_is_refused():
    sends = Sends().send(camt(1, 2)).send(camt(2, 3))
    assert sends.amounts == {IBAN: 3}
    assert not sends.send(camt(2, 3)).new
    with pytest.raises(Refused, match="send all statements of that day together"):
        sends.send(camt(3, 9))
    assert sends.send(camt(1, 2), camt(2, 3), camt(3, 9)).amounts == {IBAN: 9}
    with pytest.raises(Refused, match="tell which is later"):
        Sends().send(camt(1, 2), camt(5, 6))


def test_a_broken_chain_is_said_within_a_day_between_days_and_between_sends():
    assert "opens with 5" in Sends().send(camt(1, 2, sequence=1), camt(5, 1, sequence=3)).notes
    assert "opens with 5" in Sends().send(camt(1, 2, day=30), camt(5, 6)).notes
    assert "does not follow the 2.00" in Sends().send(camt(1, 2, day=30)).send(camt(5, 6)).notes
    assert not Sends().send(camt(1, 2, day=30)).send(camt(2, 6)).notes


def test_two_accounts_of_one_ledger_position_are_its_parts_also_when_sent_apart():
    mapping = "".join(f'[camt.accounts.{number}]\nposition = "2740"\n' for number in (IBAN, OTHER))
    sends = Sends(mapping).send(mt940(1, 2)).send(camt(1, 5, OTHER))
    assert sends.amounts == {f"2740/{IBAN}": 2, f"2740/{OTHER}": 5}
    assert {event.details for event in sends.events} == {"2740"}


def test_one_account_number_at_two_banks_is_two_positions_together_or_apart():
    here, there = camt(1, 2, "4711", bank="BBBBDEFF"), camt(1, 5, "4711", bank="AAAADEFF")
    assert sorted(Sends().send(here, there).amounts.values()) == [2, 5]
    sends = Sends().send(here).send(there)
    assert sends.amounts == {"4711": 2, "4711@AAAADEFF": 5}
    assert not sends.send(there, here).new


def test_zips_and_joined_documents_read_like_their_parts():
    joined = camt(1, 2) + "\ufeff" + camt(2, 9) + camt(0, 5, OTHER, kind=52)
    assert Sends().send(joined).amounts == {IBAN: 9, OTHER: 5}
    inner = zipped(a=mt940(0, 5, number=OTHER))
    rates = "Date,USD\n2026-03-31,1.25\n"
    sends = Sends().send(zipped(b=camt(1, 9), c=inner, d=b"%PDF-1.7", e=camt(1, 2, kind=54), f=rates))
    assert (sends.amounts, len(sends.new)) == ({IBAN: 9, OTHER: 5}, 3)
    assert "f0/d: this PDF" in sends.notes
    assert "f0/e: this camt.054" in sends.notes
    with pytest.raises(Refused, match="f0/b: not well-formed"):
        Sends().send(zipped(a=camt(1, 2), b=camt(2, 9)[:-40]))


def test_a_report_counts_from_its_own_time():
    [position] = Sends().send(camt(1, 2, kind=52, hour=11, code="ITBD")).events
    assert (position.amount, f"{position.at:%FT%T%z}") == (2, "2026-03-31T09:00:00+0000")


@pytest.mark.parametrize(
    "text",
    [
        "{1:F01TESTDEFFAXXX0000000000}{2:O9401200260331TESTDEFFAXXX0000N}{4:\r\n" + mt940(1, 9)[:-2] + "}",
        mt940(1, 9).replace("\r\n", "@@"),
        mt940(1, 9, number=f"COBADEFFXXX/{IBAN}"),
        mt940(1, 9, number="37040044/0532013000EUR"),
        mt940(1, 9).replace(":62F", ":86:M\x81ller\r\n:62F").encode("latin-1"),
    ],
    ids=range(5),
)
def test_an_mt940_reads_in_its_dialects(text):
    assert Sends().send(text).amounts == {IBAN: 9}


def test_the_public_mt940_gives_each_accounts_final_balance():
    sends = Sends().send(sample("mt940_sepa.sta"))
    assert (len(sends.amounts), sends.notes) == (20, "")
    assert sends.amounts["50880050/0194785000888"] == Decimal("-5113593.52")
    assert list(Sends().send(sample("camt053_two_statements.xml")).amounts.values()) == [20]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (camt(1, 2, kind=54), "camt.054 lists entries"),
        (camt(1, 2) + camt(1, 2, kind=54), "line 8: a camt.054"),
        (camt(1, 2, kind=52, code="CLAV"), "camt.052 has no booked balance"),
        (mt940(1, "1.000"), "is not a balance"),
        (mt940(1, 2, day=32), "is not a balance"),
        (mt940(1, 2345)[:-8], "is not a balance"),
        (mt940(1, 2).partition(":62F")[0], "cut off"),
        (mt940(1, 2) + ":20:X\n:25:1/2\n:34F:EUR0,\n", "line 7: an MT942"),
    ],
    ids=range(8),
)
def test_what_states_no_sound_balance_is_refused_by_name(text, cause):
    with pytest.raises(Refused, match=cause):
        Sends().send(text)


def on(day, changes):
    return message(changes).replace("20260402", f"202604{day:02}")


FIRST, SECOND = on(1, "32=100"), on(2, "32=300")


def test_an_exec_id_of_another_day_is_another_trade_together_or_apart():
    both = {"E1": 100, "E1@2026-04-02": 300}
    assert Sends().send(SECOND + FIRST).quantities == Sends().send(SECOND, FIRST).quantities == both
    sends = Sends().send(FIRST).send(SECOND)
    assert sends.quantities == both
    assert [sends.send(log).new for log in (SECOND, FIRST, FIRST + SECOND)] == [[], [], []]


def test_the_trade_that_is_held_keeps_its_id_when_an_earlier_day_arrives():
    sends = Sends().send(SECOND)
    assert [event.event_id for event in sends.new] == ["fix:fill:E1"]
    assert sends.send(FIRST + SECOND).quantities == {"E1": 300, "E1@2026-04-01": 100}


@pytest.mark.parametrize("apart", [False, True])
def test_an_amendment_reaches_the_trade_of_its_trade_date_or_else_the_latest(apart):
    logs = [FIRST, SECOND, on(3, "17=C 19=E1 150=G 32=30"), on(7, "17=C 19=E1 150=H 75=20260401")]
    sends = Sends()
    for log in logs * 2 if apart else ["".join(logs)] * 2:
        sends.send(log)
    assert sends.quantities == {"E1@2026-04-02": 30}
