from decimal import Decimal

import pytest

from core.basics.errors import Refused
from tests.solvwatch.files.bank_files import close, event, load, sample, standing

BANK = '[camt.banks.TESTDEFF]\nid = "bank"\nsector = "institution"\ncountry = "DE"\n'


def statement(amount="1000.00", sign="CRDT", currency="EUR", code="CLBD", created="20:00", page=""):
    return f"""<Stmt>{page}<CreDtTm>2026-03-02T{created}:00+01:00</CreDtTm>
    <Acct><Id><IBAN>DE02100100</IBAN></Id><Svcr><FinInstnId><BICFI>TESTDEFFXXX</BICFI></FinInstnId></Svcr></Acct>
    <Bal><Tp><CdOrPrtry><Cd>{code}</Cd></CdOrPrtry></Tp><Amt Ccy="{currency}">{amount}</Amt>
    <CdtDbtInd>{sign}</CdtDbtInd><Dt><Dt>2026-03-02</Dt></Dt></Bal></Stmt>"""


def document(*statements, kind="053.001.08"):
    namespace = f"urn:iso:std:iso:20022:tech:xsd:camt.{kind}"
    return f'<Document xmlns="{namespace}">\n<BkToCstmrStmt>{"".join(statements)}</BkToCstmrStmt></Document>'


def amounts(events):
    return {id: position.amount for id, position in standing(events, "position").items()}


def test_the_public_statement_loads_without_a_mapping_and_its_bank_is_a_gap(tmp_path):
    events = load(tmp_path, sample("camt053_v02.xml"))
    assert amounts(events) == {"DE14740618130000033626": Decimal("23.06")}
    assert "GENODEF1PFK" in str(close(events, "2013-12-27").gaps)


def test_any_prefix_reads_and_each_currency_is_a_position_with_its_sign(tmp_path):
    plain = document(statement(sign="DBIT"), statement("5.50", currency="USD"), kind="053.001.13")
    prefixed = plain.replace("<", "<c:").replace("<c:/", "</c:").replace("xmlns", "xmlns:c")
    assert amounts(load(tmp_path, prefixed)) == {"DE02100100": -1000, "DE02100100/USD": Decimal("5.50")}


@pytest.mark.parametrize("close_time", ["24:00", "18:00"])
def test_the_balance_counts_at_its_close_and_supersedes_the_settlements_of_its_day(tmp_path, close_time):
    mapping = f'[camt]\nclose_time = "{close_time}"\n{BANK}[camt.accounts."DE02 1001 00"]\nposition = "giro"'
    events = [
        *load(tmp_path, document(statement()), mapping=mapping),
        event(type="entity", name="E", close_time=close_time),
        event(
            type="trade",
            id="T",
            product="security",
            counterparty="bank",
            side="buy",
            instrument="X",
            quantity=1,
            price=500,
            trade_date="2026-03-02",
            settlement_date="2026-03-02",
            account="giro",
        ),
        event(type="settlement", id="S", trade="T", leg="both", at="2026-03-02T17:59:59+01:00"),
    ]
    # 1,000 on demand at an institution: 20 % of it, and 8 % of that.
    assert Decimal(close(events, "2026-03-02").requirement) == 16
    assert Decimal(close(events, "2026-03-01").requirement) == 0


def test_a_reissued_statement_wins_in_either_order(tmp_path):
    first, second = document(statement()), document(statement("7", created="21:00"))
    for files in ([first, second, first], [second, first]):
        assert amounts(load(tmp_path, *files)) == {"DE02100100": 7}


def test_only_the_last_page_closes_a_statement(tmp_path):
    page = "<StmtPgntn><LastPgInd>{}</LastPgInd></StmtPgntn>".format
    pages = statement("1", page=page("false"), created="23:00"), statement("2", page=page("true"))
    assert amounts(load(tmp_path, document(*pages))) == {"DE02100100": 2}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (document(statement(code="CLAV")), "line 2: account 'DE02100100' has no closing booked balance"),
        (document(statement("1.000,00")), "Bal/Amt: '1.000,00'"),
        (document(statement(sign="X")), "neither CRDT nor DBIT"),
        (document(kind="086.001.02"), "camt.086 is not supported"),
        ('<!DOCTYPE d [<!ENTITY a "1">]>' + document(statement("&a;")), "entities"),
    ],
)
def test_a_bad_statement_is_refused_by_name(tmp_path, text, cause):
    with pytest.raises(Refused, match=cause):
        load(tmp_path, text)


def test_two_currencies_cannot_share_a_position_and_a_misspelt_key_is_named(tmp_path):
    text = document(statement(), statement(currency="USD"))
    with pytest.raises(Refused, match="both mapped to position 'giro'"):
        load(tmp_path, text, mapping='[camt.accounts.DE02100100]\nposition = "giro"')
    with pytest.raises(Refused, match="postion: unknown key"):
        load(tmp_path, text, mapping='[camt.accounts.DE02100100]\npostion = "giro"')
