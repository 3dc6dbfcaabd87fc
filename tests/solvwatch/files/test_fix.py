import datetime as dt
from decimal import Decimal
from itertools import permutations

import pytest

from core.basics.errors import Refused
from core.events import parse_event
from solvwatch.files.common.records import Record
from solvwatch.files.formats import fix
from solvwatch.files.sources.source import Source
from tests.solvwatch.files.bank_files import close, load, options, sample, standing


def message(changes="", hour=10, tail=""):
    time = f"20260402-{hour}:00:00"
    plain = (
        f"35=8 49=BROKER 56=US 52={time} 60={time} 17=E1 150=F 54=1 55=SAP 15=EUR 32=100 31=10 64=20260408"
    )
    fields = dict(field.split("=") for field in f"{plain} {changes}".split())
    body = [*(f"{tag}={value}" for tag, value in fields.items() if value), *tail.split()]
    return f"8=FIX.4.4|9=0|{'|'.join(body)}|10=000|\n"


FILL = message()
CORRECTION = message("17=E2 19=E1 150=G 32=90", 11)
SECOND_CORRECTION = message("17=E3 19=E2 150=G 32=80", 12)
CANCEL = message("17=E4 19=E3 150=H", 13)


def quantities(events):
    return {id: trade.quantity for id, trade in standing(events, "trade").items()}


def test_the_public_fill_loads_without_a_mapping_for_its_last_quantity(tmp_path):
    [trade] = load(tmp_path, sample("execution_report_partial_fill.fix"))
    assert (trade.side, trade.instrument, trade.quantity, trade.currency) == ("buy", "MSFT", 3500, "USD")
    assert (trade.price, trade.counterparty) == (Decimal("113.35"), "BRK2")
    assert "USD" in str(close([trade], "2018-09-20").gaps)


@pytest.mark.parametrize("separator", ["|", "\x01", "^A"])
def test_each_fill_of_a_log_is_one_trade_and_orders_and_resends_add_none(tmp_path, separator):
    resend = message("43=Y 122=20260402-10:00:00 52=20260402-15:00:00")
    lines = [message("35=0"), message("17=N 150=0 32=0"), FILL, message("17=E5 32=40 14=140"), resend]
    log = "".join(f"2026-04-02 10:00:00 INFO <in> {line}" for line in lines).replace("|", separator)
    assert quantities(load(tmp_path, log)) == {"E1": 100, "E5": 40}


@pytest.mark.parametrize("order", list(permutations([FILL, CORRECTION, SECOND_CORRECTION])), ids=range(6))
def test_a_chain_of_corrections_keeps_the_first_id_in_any_order(tmp_path, order):
    assert quantities(load(tmp_path, "".join(order))) == {"E1": 80}
    assert quantities(load(tmp_path, CANCEL + "".join(order))) == {}


def test_a_later_file_corrects_or_cancels_a_fill(tmp_path):
    cancel = message("17=E4 19=E1 150=H", 13)
    assert quantities(load(tmp_path, FILL) + load(tmp_path, CORRECTION + SECOND_CORRECTION)) == {"E1": 80}
    assert quantities(load(tmp_path, cancel, CORRECTION, FILL)) == {}


def test_logs_that_are_prepared_together_follow_a_chain_through_all_of_them():
    sources = [Source("log", text.encode()) for text in (SECOND_CORRECTION, FILL, CORRECTION)]
    together = fix.prepare(sources, options())
    records = [each for source in sources for each in fix.read(source, together) if isinstance(each, Record)]
    assert quantities([parse_event(record.json) for record in records]) == {"E1": 80}


def test_an_amendment_of_a_correction_loaded_earlier_collides_with_it_unless_it_is_mapped(tmp_path):
    earlier = load(tmp_path, FILL + CORRECTION)
    assert {each.event_id for each in earlier} & {each.event_id for each in load(tmp_path, SECOND_CORRECTION)}
    later = load(tmp_path, SECOND_CORRECTION, mapping='[fix.refers_to]\nE2 = "E1"')
    assert quantities(earlier + later) == {"E1": 80}


def test_a_trade_capture_report_is_read_from_our_side_and_replaced_by_reference(tmp_path):
    sides = "552=2 54=1 453=1 448=THEM 452=1 54=2 453=1 448=COOP 452=1"
    new = message("35=AE 54= 150= 571=R1 487=0", tail=sides)
    replaced = message("35=AE 54= 150= 571=R2 572=R1 487=2 423=1 31=99.125", 11, sides)
    trade = standing(load(tmp_path, replaced + new, mapping='[fix]\nown = ["COOP"]'), "trade")["R1"]
    assert (trade.side, trade.counterparty, trade.price) == ("sell", "THEM", Decimal("0.99125"))
    with pytest.raises(Refused, match="which side is ours"):
        load(tmp_path, new)


def test_a_capture_report_that_repeats_a_fill_is_the_same_trade(tmp_path):
    assert quantities(load(tmp_path, FILL + message("35=AE 571=R1"))) == {"E1": 100}


def test_an_fx_trade_is_in_the_dealt_currency(tmp_path):
    mapping = '[fix.accounts]\nEUR = "giro"\nUSD = "dollars"'
    [trade] = load(tmp_path, message("55=EUR/USD 15=USD 32=1250 31=1.25"), mapping=mapping)
    assert (trade.product, trade.instrument, trade.currency) == ("fx", "USD", "EUR")
    assert (trade.quantity * trade.price, trade.position, trade.account) == (1000, "dollars", "giro")


def test_mapped_settlement_days_skip_easter_and_supersede_an_undated_reading(tmp_path):
    undated = message("64=")
    events = load(tmp_path, undated, mapping="[fix]\nsettlement_days = 2") + load(tmp_path, undated)
    assert standing(events, "trade")["E1"].settlement_date == dt.date(2026, 4, 8)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (message("15="), r"line 2: Currency \(15\) is missing"),
        (message("167=FUT"), r"SecurityType \(167\) 'FUT' is not supported"),
        (message("423=9"), r"PriceType \(423\) '9'"),
        (message("167=CORP"), "missing for a bond"),
        (message("55=EUR/USD 64=20261201"), "fx forward"),
        (message("32=1,5"), r"LastQty \(32\)"),
        (message("150=G"), r"ExecRefID \(19\) is missing"),
        (message("17=A 19=B 150=G") + message("17=B 19=A 150=G"), "circle"),
        (FILL[:-20], "cut off"),
        (FILL[10:], "cut off"),
    ],
    ids=range(10),
)
def test_what_cannot_be_read_is_refused_by_name(tmp_path, text, cause):
    with pytest.raises(Refused, match=cause):
        load(tmp_path, message("17=E0") + text)
